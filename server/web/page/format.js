// Numbers and runs as people read them. A number that is not exact always starts with ≈.
/** @import { Run, Report } from "./answers" */
import { el } from "./dom.js";
import { Fraction } from "./fraction.js";

const LONGEST_EXACT = 13;
const MOST_PLACES = 6;
const SIGNIFICANT_DIGITS = 5;

/** @param {number | bigint} count */
export const grouped = (count) => count.toLocaleString("en");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string | bigint} count */
export const copies = (count) =>
  `${grouped(BigInt(count))} ${BigInt(count) === 1n ? "copy" : "copies"}`;

/** The number as a decimal, or null if that takes too many places. @param {Fraction} number
 * @returns {string | null} */
function terminating(number) {
  if (number.numerator < 0n) return terminating(number.times(-1n))?.replace(/^/, "-") ?? null;
  const scaled = number.times(10n ** BigInt(MOST_PLACES));
  if (scaled.denominator !== 1n) return null;
  const places = `${scaled.numerator}`.padStart(MOST_PLACES, "0").slice(-MOST_PLACES);
  return grouped(number.floor()) + `.${places}`.replace(/\.?0*$/, "");
}

/** The exponent is kept apart, as a quantity may lie far outside a double's range.
 * @param {Fraction} number */
function rounded({ numerator, denominator }) {
  const shift = 20 - (`${numerator}`.length - `${denominator}`.length);
  const power = 10n ** BigInt(Math.abs(shift));
  const digits = shift >= 0 ? (numerator * power) / denominator : numerator / (denominator * power);
  const [mantissa, power10] = Number(digits)
    .toExponential(SIGNIFICANT_DIGITS - 1)
    .split("e");
  const exponent = Number(power10) - shift;
  if (exponent < -4 || exponent >= SIGNIFICANT_DIGITS) return `≈${mantissa}e${exponent}`;
  return `≈${Number(`${mantissa}e${exponent}`).toPrecision(SIGNIFICANT_DIGITS)}`;
}

/** @param {string | Fraction} number */
const parsed = (number) => (typeof number === "string" ? Fraction.parse(number) : number);

/** A decimal, rounded if need be. @param {string | Fraction} number */
export function decimal(number) {
  const exact = terminating(parsed(number));
  return exact && exact.length <= LONGEST_EXACT ? exact : rounded(parsed(number));
}

/** A decimal or a fraction where one is short, else rounded. @param {string | Fraction} number */
export function short(number) {
  const spellings = [terminating(parsed(number)), `${number}`];
  const exact = spellings.find((text) => text && text.length <= LONGEST_EXACT);
  return exact ?? rounded(parsed(number));
}

/** A message of the oracle's, with decimals for the fractions that have short ones. @param {string} message */
export const withDecimals = (message) =>
  message.replace(/(?<=\s)\d+\/[1-9]\d*(?=[\s,]|$)/g, (fraction) => exactly(fraction));

/** Never rounded, however long. @param {string | Fraction} number */
export const exactly = (number) => terminating(parsed(number)) ?? `${number}`;

/** In short, with the exact number as its tooltip. @param {string | Fraction} number */
export const quantity = (number) => el("span", { title: `${number}` }, short(number));

/** Where the optimum is not proven, the true ratio may be larger. @param {Report} report */
export function ratio(report) {
  if (report.ratio === "inf") return "∞";
  return `${report.optimal ? "" : "≥ "}${decimal(report.ratio)}`;
}

/** @param {string} name */
export const parameterName = (name) => (name === "epsilon" ? "ε" : name);

/** @param {Record<string, string>} params */
export const parameters = (params) =>
  Object.entries(params)
    .map(([name, value]) => `${parameterName(name)} = ${value}`)
    .join(", ");

/** @param {Run} run */
export const schemeName = (run) => run.scheme ?? "own tape";

/** Whether the moves may not be put down to the scheme. @param {Run} run */
export const isOwnPlay = (run) => run.scheme !== null && Boolean(run.by_hand ?? run.own_moves);

/** @param {Run} run */
export const instanceName = (run) => run.instance_name ?? run.instance.slice(0, 12);
