// The addresses that can be handed on: to a replay, and to an example with a scheme and parameters.
/** @import { Scheme, Variant } from "./answers" */
/** @import { Example } from "./examples.js" */
/** @import { Choice } from "./scheme_form.js" */
/** @import { Offer } from "./variants.js" */
import { el } from "./dom.js";
import { examples } from "./examples.js";
import { parametersIn, schemeFor, VARIANTS } from "./variants.js";

/** Any other name in a link is that of a parameter. */
const OWN_NAMES = ["example", "variant", "scheme", "seed"];

/** A value of true stands as its name alone, and one that is false or missing is left out.
 * @param {string} path @param {Record<string, string | number | boolean | undefined>} values */
function address(path, values) {
  const escaped = (/** @type {string | number} */ text) =>
    encodeURIComponent(text).replaceAll("%2F", "/").replaceAll("%2C", ",");
  const query = Object.entries(values).flatMap(([name, value = false]) => {
    if (typeof value === "boolean") return value ? name : [];
    return `${escaped(name)}=${escaped(value)}`;
  });
  return `#/${path}${query.length > 0 ? "?" : ""}${query.join("&")}`;
}

/** @param {string} id
 * @param {{present?: boolean, step?: number | false, bit?: number | false}} place */
export const replayAddress = (id, place) => address(`runs/${id}`, place);

/** @param {string} instance its id, or "" @param {Variant} variant
 * @param {{example?: Example, epsilon?: string | false, seed?: number | false}} settings */
export const compareAddress = (instance, variant, { example, ...others } = {}) =>
  address(instance ? `compare/${instance}` : "compare", {
    example: example?.key,
    variant: variant !== (example?.variant ?? "unbounded") && variant,
    ...others,
  });

/** A link that lacks its #/ is put right, so that the page reads it as any other. */
export function mendAddress() {
  const [path, ...queries] = location.hash.replace(/^#\/?/, "").split("?");
  const strayQuery = path.includes("=");
  if (!location.search && !strayQuery) return;
  const query = [location.search.slice(1), strayQuery && path, ...queries].filter(Boolean);
  history.replaceState(
    null,
    "",
    `${location.pathname}#/${strayQuery ? "" : path}?${query.join("&")}`,
  );
}

/** The variant that the example was made for, if the scheme plays it.
 * @param {Example | undefined} example @param {Scheme | undefined} scheme */
const variantFor = (example, scheme) =>
  (scheme?.variants ?? VARIANTS).find((variant) => variant === example?.variant);

/** Makes the address a link to these settings. @param {string} view
 * @param {Example | undefined} example @param {{read: () => Choice, chosen: () => Scheme}} form
 * @param {number} [seed] */
export function keepLink(view, example, form, seed) {
  const { variant, scheme, params } = form.read();
  const named = Object.entries(params).filter(([name]) => !OWN_NAMES.includes(name));
  const usual = variantFor(example, form.chosen()) ?? form.chosen().variant;
  const link = address(view, {
    example: example?.key,
    variant: variant !== usual && variant,
    scheme,
    ...Object.fromEntries(named),
    seed,
  });
  if (link !== location.hash) history.replaceState(null, "", link);
}

/** A complaint, if the link has this name and it is none of those known.
 * @param {string} kind @param {string | null} name @param {string[]} known */
function unknown(kind, name, known) {
  if (name === null || known.includes(name)) return null;
  const offer = known.length > 0 ? `is not one of ${known.join(", ")}` : "is not taken";
  const words = `The link's ${kind} “${name}” ${offer}, and is left out.`;
  return el("p", { class: "problem", role: "alert" }, words);
}

/** What both kinds of link name. @param {string | null} key @param {string | null} name */
function readExampleAndVariant(key, name) {
  const keys = examples.map((each) => each.key);
  return {
    example: examples.find((each) => each.key === key),
    given: VARIANTS.find((each) => each === name),
    complaints: [unknown("example", key, keys), unknown("variant", name, VARIANTS)],
  };
}

/** @param {URLSearchParams} query @param {boolean} stored whether its path names an instance */
export function readCompareLink(query, stored) {
  const taken = [...(stored ? [] : ["example"]), "variant", "epsilon", "seed"];
  const key = stored ? null : query.get("example");
  const { example, given, complaints } = readExampleAndVariant(key, query.get("variant"));
  complaints.push(...[...query.keys()].map((name) => unknown("setting", name, taken)));
  const variant = given ?? example?.variant ?? "unbounded";
  return { example, variant, epsilons: query.get("epsilon"), complaints };
}

/** The first of a scheme's variants in which it is on offer.
 * @param {Scheme | undefined} scheme @param {Offer} offer */
const ownVariant = (scheme, offer) =>
  scheme?.variants.find((variant) => offer(variant).includes(scheme));

/** What a link asks for, and a complaint about each part that cannot be had.
 * @param {URLSearchParams} query @param {Offer} offer @param {Choice} otherwise */
export function readLink(query, offer, otherwise) {
  const [key, name] = [query.get("example"), query.get("scheme")];
  const { example, given, complaints } = readExampleAndVariant(key, query.get("variant"));
  const schemes = given ? offer(given) : [...new Set(VARIANTS.flatMap(offer))];
  const named = schemes.find((each) => each.name === name);
  const variant =
    given ?? variantFor(example, named) ?? ownVariant(named, offer) ?? otherwise.variant;
  const scheme = named ?? schemeFor(offer, variant, otherwise.scheme);
  const offered = schemes.map((each) => each.name);
  const taken = parametersIn(scheme, variant).map((each) => each.name);
  const others = [...query].filter(([each]) => !OWN_NAMES.includes(each));
  const params = Object.fromEntries(others.filter(([each]) => taken.includes(each)));
  complaints.push(unknown("scheme", name, offered));
  complaints.push(...others.map(([each]) => unknown("parameter", each, taken)));
  const choice = {
    variant,
    scheme: scheme.name,
    params: { ...(!named && otherwise.params), ...params },
  };
  return { example, choice, complaints };
}
