// The variants of the game, as the oracle's table has them, and choosing one.
/** @import { Scheme, Variant } from "./answers" */
import { el, fill, labelled, select } from "./dom.js";
import { DEFAULT_FEE, VARIANTS as TABLE } from "./tables.js";

export const VARIANTS = TABLE.map(({ name }) => name);

/** The page starts with one bit of advice, where the default scheme would read many. */
const FIRST_OFFERED = ["one-bit", "01-one-bit"];

/** @param {Variant} variant */
const rules = (variant) => TABLE[VARIANTS.indexOf(variant)];

/** @param {Variant} variant */
export const isZeroOne = (variant) => rules(variant).copies === "ONE_COPY";

/** @param {Variant} variant */
export const hasRemoval = (variant) => rules(variant).actions === "REMOVAL";

/** @param {Variant} variant */
export const hasReservation = (variant) => rules(variant).actions === "RESERVATION";

const FEE = {
  name: "fee",
  help: "the share of a copy's value that reserving it costs",
  range: "(0, 1)",
  default: DEFAULT_FEE,
};

/** The scheme's own, and the game's fee. @param {Scheme} scheme @param {Variant} variant */
export const parametersIn = (scheme, variant) => [
  ...scheme.parameters,
  ...(hasReservation(variant) ? [FEE] : []),
];

/** @param {Variant} variant */
export const variantName = (variant) => `${variant} variant`;

/** @param {Variant} variant */
export const variantRule = (variant) => rules(variant).summary;

/** @typedef {(variant: Variant) => Scheme[]} Offer the schemes to choose from in each variant */

/** @param {Scheme[]} schemes @returns {Offer} */
export const offerOf = (schemes) => (variant) =>
  schemes.filter((scheme) => scheme.variants.includes(variant));

/** The scheme of this name if it is on offer, else the variant's usual one.
 * @param {Offer} offer @param {Variant} variant @param {string} wanted */
export function schemeFor(offer, variant, wanted) {
  const schemes = offer(variant);
  const named = (/** @type {string} */ name) => schemes.find((each) => each.name === name);
  return [wanted, ...FIRST_OFFERED, rules(variant).scheme].map(named).find(Boolean) ?? schemes[0];
}

/** @param {Variant} first @param {(variant: Variant) => void} onChange */
export function variantControl(first, onChange) {
  const menu = select(VARIANTS.map((name) => [name, name]));
  menu.value = first;
  const read = () => VARIANTS[menu.selectedIndex];
  const rule = el("span");
  const explain = () => fill(rule, `The player ${variantRule(read())}.`);
  function changed() {
    explain();
    onChange(read());
  }
  // Whoever hears of either event must find the new variant with its own schemes.
  for (const event of ["input", "change"]) menu.addEventListener(event, changed);
  explain();
  /** @param {Variant} variant */
  function choose(variant) {
    menu.value = variant;
    changed();
  }
  return { node: labelled("Variant", menu, rule), read, choose };
}
