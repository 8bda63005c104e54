// Choosing a variant, a scheme and its parameters, from whatever the oracle offers.
/** @import { Scheme, Variant } from "./answers" */
/** @import { Offer } from "./variants.js" */
import { el, fill, labelled, select, textInput } from "./dom.js";
import { parameterName } from "./format.js";
import { parametersIn, schemeFor, variantControl, variantName } from "./variants.js";

/** @param {Scheme} scheme */
export function schemeSummary({ source, summary }) {
  const words = [source, summary].filter(Boolean).join(": ");
  return words && `${words}.`;
}

/** @param {Scheme} scheme */
function assumptions({ assumes }) {
  const ranges = Object.entries(assumes ?? {}).map(([kind, [low, high]]) => {
    const range =
      low && high ? `from ${low} to ${high}` : low ? `at least ${low}` : `at most ${high}`;
    return `${kind} ${range}${kind === "size" ? " of the capacity" : ""}`;
  });
  return ranges.length > 0 ? ` At its defaults it assumes ${ranges.join(", ")}.` : "";
}

/** A scheme's formula is that of its own variant. @param {Scheme} scheme @param {Variant} played */
function promise(scheme, played) {
  const { guarantee, in_expectation, simple_only, claims_only, variant } = scheme;
  if (!guarantee)
    return `${claims_only ? "A run tells what it claims." : "No guarantee."}${assumptions(scheme)}`;
  const ratio = `${in_expectation ? "Expected ratio" : "Ratio"} at most`;
  const where = simple_only ? ", where values are proportional to sizes" : "";
  const own =
    played === variant ? "" : `, in the ${variantName(variant)}; a run tells its claim here`;
  return `${ratio} ${guarantee.replaceAll("epsilon", "ε")}${where}${own}.${assumptions(scheme)}`;
}

export const USUAL_SEED = 1;

/** @param {string | null} [first] */
export function seedControl(first) {
  const input = textInput(first ?? `${USUAL_SEED}`, {
    type: "number",
    required: true,
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
  });
  const node = labelled("Seed", input, "It settles the coins of a scheme that flips any.");
  return { node, read: () => Number(input.value) };
}

/** @typedef {{variant: Variant, scheme: string, params: Record<string, string>}} Choice */

/** @param {Offer} offer @param {Choice} first what is chosen at the start, if it is on offer */
export function schemeForm(offer, first) {
  const variant = variantControl(first.variant, () => showOffer(menu.value));
  const menu = select([]);
  const chosen = () => schemeFor(offer, variant.read(), menu.value);
  const about = el("span");
  const row = el("div", { class: "row" });
  /** What was typed for a name stays when the scheme changes. */
  const typed = new Map(Object.entries(first.params));
  /** @type {[string, HTMLInputElement][]} */
  let inputs = [];

  function showScheme() {
    const scheme = chosen();
    inputs = [];
    fill(about, `${schemeSummary(scheme)} ${promise(scheme, variant.read())}`);
    fill(row);
    for (const { name, help, range, default: fallback } of parametersIn(scheme, variant.read())) {
      const input = textInput(typed.get(name) ?? fallback, { required: true });
      input.addEventListener("input", () => typed.set(name, input.value));
      inputs.push([name, input]);
      const hint = [help, range && `in ${range.replace("inf", "∞")}`].filter(Boolean).join(", ");
      row.append(labelled(parameterName(name), input, hint));
    }
  }
  /** @param {string} wanted */
  function showOffer(wanted) {
    fill(menu, ...offer(variant.read()).map(({ name }) => el("option", { value: name }, name)));
    menu.value = schemeFor(offer, variant.read(), wanted).name;
    showScheme();
  }
  // Whoever hears of either event must read the new scheme with its own parameters.
  for (const event of ["input", "change"]) menu.addEventListener(event, showScheme);
  showOffer(first.scheme);

  return {
    node: el("div", { class: "stack" }, variant.node, labelled("Scheme", menu, about), row),
    chosen,
    chooseVariant: variant.choose,
    /** @returns {Choice} */
    read: () => ({
      variant: variant.read(),
      scheme: menu.value,
      params: Object.fromEntries(inputs.map(([name, input]) => [name, input.value.trim()])),
    }),
  };
}
