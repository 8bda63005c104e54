// What a scheme says of its tape, as people read it. The words are its decoder's, from the oracle.
/** @import { Field } from "./answers" */
import { decimal, grouped, parameters, short } from "./format.js";

/** A decoder puts its exact numbers between braces.
 * @param {string} text @param {(fraction: string) => string} spell */
const withNumbers = (text, spell = short) =>
  text.replace(/\{(\d+)(\/[1-9]\d*)?\}/g, (_, whole, below) =>
    below ? spell(whole + below) : grouped(BigInt(whole)),
  );

/** Such as "1/23 ≈0.043478", or "0.25". @param {string} fraction */
const bothWays = (fraction) => [...new Set([short(fraction), decimal(fraction)])].join(" ");

/** The parameters, and the numbers that follow from them.
 * @param {Record<string, string>} params @param {string} constants */
export const parametersWith = (params, constants) =>
  [parameters(params), withNumbers(constants, bothWays)].filter(Boolean).join(", ");

/** @param {Field} field */
export const fieldName = (field) => field.name ?? "unlabelled";

/** Such as "= 3", or nothing. @param {Field} field */
export const fieldValue = ({ value }) => (value === null ? "" : `= ${short(value)}`);

/** @param {Field} field */
export const fieldLabel = (field) => `${fieldName(field)} ${fieldValue(field)}`.trim();

/** @param {Field} field @param {boolean} inFull with what follows from it */
export function fieldMeaning({ name, meaning, consequence, bits, bits_read }, inFull) {
  if (bits_read < bits) return `Only ${bits_read} of its ${bits} bits were read.`;
  if (name === null) return "No encoder said what this means.";
  const free = bits === 0 && "With no other choice, that is free.";
  return withNumbers([meaning, free, inFull && consequence].filter(Boolean).join(" "));
}
