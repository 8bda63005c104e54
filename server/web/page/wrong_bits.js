// Runs on a tape that is not the encoder's: how it differs, and the orders that lead to such a run
// and back.
/** @import { Field, Order, Replay, Run } from "./answers" */
import { counted, grouped, short } from "./format.js";

const MOST_FLIPS_LISTED = 8;

/** @param {Run} run */
export const isUntrusted = (run) => Boolean(run.given_tape || run.flip || run.noise);

/** How the tape differs from the encoder's, such as "bits 0, 3 flipped". @param {Run} run */
export function tapeChanges({ scheme, given_tape, flip = [], noise }) {
  const offsets = flip.toSorted((one, other) => one - other).map(grouped);
  const listed = `${flip.length === 1 ? "bit" : "bits"} ${offsets.join(", ")}`;
  return [
    scheme && given_tape && "a given tape",
    flip.length > 0 &&
      `${flip.length > MOST_FLIPS_LISTED ? counted(flip.length, "bit") : listed} flipped`,
    noise && `noise ${short(noise)}`,
  ].filter((words) => typeof words === "string");
}

/** The scheme's own play, on the encoder's tape. @param {Run} run one with a scheme
 * @returns {Order} */
export const trueOrder = ({ instance, variant, scheme, params, seed }) => ({
  instance,
  variant,
  scheme: `${scheme}`,
  params,
  seed,
});

/** Gives the order of the same run with one more bit inverted, or inverted back. There is none
 * without a decoder, or where a given tape is too long to be told whole.
 * @param {Replay} replay @returns {((offset: number) => Order) | null} */
export function flipOrders({ run, fields, complete }) {
  const whole = complete && fields.every(({ code, bits }) => code.length === bits);
  if (!run.scheme || (run.given_tape && !whole)) return null;
  const { flip = [], noise } = run;
  const tape = run.given_tape && fields.map(({ written }) => written).join("");
  return (offset) => ({
    ...trueOrder(run),
    tape,
    noise,
    flip: flip.includes(offset) ? flip.filter((each) => each !== offset) : [...flip, offset],
  });
}
