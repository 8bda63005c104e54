// The figures of a finished run, and what must be known to read them rightly.
/** @import { Report } from "./answers" */
/** @import { Child } from "./dom.js" */
import { el } from "./dom.js";
import {
  counted,
  decimal,
  grouped,
  isOwnPlay,
  quantity,
  ratio,
  short,
  withDecimals,
} from "./format.js";
import { Fraction } from "./fraction.js";
import { isUntrusted } from "./wrong_bits.js";

/** @param {string} name @param {Child} figure @param {string} remark */
function tile(name, figure, remark) {
  return el(
    "div",
    {},
    el("dt", {}, name),
    el("dd", {}, el("b", {}, figure), el("small", {}, remark)),
  );
}

/** @param {Report} report */
function ratioRemark({ ratio: exact, optimal, gain, upper_bound }) {
  if (exact === "inf")
    return gain === "0" ? "nothing was gained" : "the fees exceed what was packed";
  if (!optimal && gain !== "0")
    return `at most ${decimal(Fraction.parse(upper_bound).over(Fraction.parse(gain)))}`;
  return short(exact) === decimal(exact) ? "optimum over gain" : `exactly ${exact}`;
}

/** @param {Report} report */
export function verdict(report) {
  const { guarantee, guarantee_in_expectation, within_guarantee } = report;
  if (isUntrusted(report)) return "none is claimed on this tape";
  if (report.outside_assumptions) return "outside its assumptions";
  if (guarantee === null) return "no guarantee";
  if (guarantee_in_expectation) return "in expectation";
  if (within_guarantee === null) return "the bounds cannot tell";
  return within_guarantee ? "✓ met" : "✗ missed";
}

/** @param {Report} report */
const gainRemark = ({ capacity, fees_paid }) =>
  `${fees_paid ? `after fees of ${short(fees_paid)}; ` : ""}capacity ${short(capacity)}`;

/** @param {Report} report */
function bitsRemark(report) {
  const { items, bits_claimed, within_bits } = report;
  const played = `for ${counted(items, "item")}`;
  if (typeof bits_claimed !== "number" || isOwnPlay(report)) return played;
  return `${played}; at most ${grouped(bits_claimed)} claimed: ${within_bits ? "✓ met" : "✗ missed"}`;
}

/** @param {Report} report */
function caveats({ optimal, coin_flips, seed, mode, attempts, broken_rule, outside_assumptions }) {
  return [
    outside_assumptions && `Nothing is claimed here: ${outside_assumptions}.`,
    broken_rule &&
      `The decoder broke a rule, and stopped with what it had packed (${withDecimals(broken_rule)}).`,
    !optimal && "A limit stopped the solver, so the optimum is only the best that it found.",
    coin_flips > 0 && `The player flipped ${counted(coin_flips, "coin")}, from seed ${seed}.`,
    mode === "stream" &&
      "In stream mode the player holds all items, so the oracle cannot tell which it looked at.",
    attempts > 1 && `This was attempt ${attempts}, so the player may have seen items before.`,
  ];
}

/** @param {Report} report */
export function outcome(report) {
  const bound = report.optimal ? "proven" : `the optimum is at most ${short(report.upper_bound)}`;
  return el(
    "section",
    { class: "stack", "aria-label": "Outcome" },
    el(
      "dl",
      { class: "outcome" },
      tile("Ratio", el("span", { title: report.ratio }, ratio(report)), ratioRemark(report)),
      tile("Advice bits", grouped(report.advice_bits), bitsRemark(report)),
      tile("Gain", quantity(report.gain), gainRemark(report)),
      tile(report.optimal ? "Optimum" : "Best found", quantity(report.optimum), bound),
      !isOwnPlay(report) &&
        tile("Guarantee", report.guarantee ? quantity(report.guarantee) : "–", verdict(report)),
    ),
    ...caveats(report).map((words) => words && el("p", { class: "note" }, words)),
  );
}
