// The steps of a replay in words: the caption of the one on show, and the list of all.
/** @import { Field, Replay, Scheme, Stretch, Variant } from "./answers" */
/** @import { Action, Step } from "./replay_steps.js" */
import { el, fill } from "./dom.js";
import {
  copies,
  counted,
  grouped,
  isOwnPlay,
  quantity,
  ratio,
  short,
  withDecimals,
} from "./format.js";
import { fieldLabel, fieldMeaning } from "./labels.js";
import { verdict } from "./outcome.js";
import { eachBit } from "./tape.js";
import { isZeroOne } from "./variants.js";
import { isUntrusted } from "./wrong_bits.js";

const MOST_ACTIONS_LISTED = 4;

/** @param {Stretch[]} passed at least one */
function passing(passed) {
  const [first, last] = [passed[0].first, passed[passed.length - 1].last];
  const items =
    first === last ? `item ${grouped(first)}` : `items ${grouped(first)}–${grouped(last)}`;
  if (passed.some(({ seen }) => seen === null)) return `Decline ${items}`;
  const seen = passed.reduce((sum, stretch) => sum + (stretch.seen ?? 0), 0);
  if (seen === 0) return `Skip ${items} unseen`;
  return `Decline ${items} after a look at ${seen > last - first ? "each" : grouped(seen)}`;
}

/** @param {Step} step @param {string} [brokenRule] */
function moveWords({ passed, target }, brokenRule) {
  if (!target && brokenRule)
    return `A rule is broken, so play stops (${withDecimals(brokenRule)}).`;
  if (!target) return passed.length > 0 ? `${passing(passed)}, and finish.` : "Finish.";
  const look = `at item ${grouped(target.first)}.`;
  return passed.length > 0 ? `${passing(passed)}, and look ${look}` : `Look ${look}`;
}

/** Such as "2 copies of item 3". @param {string} count @param {number} index @param {Variant} variant */
const share = (count, index, variant) =>
  `${isZeroOne(variant) ? "" : `${copies(count)} of `}item ${grouped(index)}`;

/** @type {Record<Action["verb"], (what: string) => string>} */
const SENTENCES = {
  remove: (what) => `Remove ${what}.`,
  reserve: (what) => `Reserve ${what}.`,
  pack_reserved: (what) => `Pack ${what} from the reserve.`,
};

/** A sentence for each kind of action among these. @param {Action[]} actions @param {Variant} variant */
function doing(actions, variant) {
  const sentences = Object.entries(SENTENCES).map(([kind, sentence]) => {
    const own = actions.filter(({ verb }) => verb === kind);
    if (own.length === 0) return "";
    const items = new Set(own.map(({ index }) => index)).size;
    return sentence(
      own.length > MOST_ACTIONS_LISTED
        ? `${isZeroOne(variant) ? "" : "copies of "}${counted(items, "item")}`
        : new Intl.ListFormat("en-GB").format(
            own.map(({ index, count }) => share(count, index, variant)),
          ),
    );
  });
  return sentences.filter(Boolean).join(" ");
}

/** @param {Step} step @param {Replay} replay */
function decision(step, { run }) {
  if (step.kind === "start") return "Start with an empty knapsack.";
  if (step.kind === "end") {
    const best = `${run.optimal ? "an optimum" : "a best found"} of ${short(run.optimum)}`;
    return `A gain of ${short(run.gain)} against ${best}: ratio ${ratio(run)}.`;
  }
  if (step.kind === "move" || !step.target?.item)
    return `${moveWords(step, run.broken_rule)} ${doing(step.actions, run.variant)}`.trim();
  const [index, { packed, size }] = [step.target.first, step.target.item];
  const reserved = step.actions.find(({ verb }) => verb === "reserve");
  const main = packed === "0" && reserved;
  const words = main
    ? `Reserve ${share(main.count, index, run.variant)}`
    : packed === "0"
      ? `Decline item ${grouped(index)}`
      : `Pack ${share(packed, index, run.variant)}`;
  // The last item itself can be removed only after the end.
  const before = step.actions.filter((each) => each.verb === "remove" && each.index !== index);
  const after = step.actions.filter((each) => !before.includes(each) && each !== main);
  return `${doing(before, run.variant)} ${words}, of size ${short(size)}. ${doing(after, run.variant)}`.trim();
}

/** @param {Field} field @param {boolean} inFull with what follows from it */
export function fieldLine(field, inFull) {
  const meaning = fieldMeaning(field, inFull);
  const code = field.bits === 0 ? ["no bits"] : eachBit(field);
  return el(
    "span",
    { class: "field-line" },
    el("code", {}, ...code, field.bits > field.code.length && "…"),
    " ",
    el("b", {}, fieldLabel(field)),
    meaning && `: ${meaning}`,
    field.code !== field.written && el("i", {}, ` Wrong: the true tape has ${field.written}.`),
  );
}

/** For a step that reads nothing. @param {Step} step @param {Replay} replay
 * @param {Scheme} [scheme] */
function withoutReading({ kind, causes, target }, { run, fields }, scheme) {
  if (kind === "end") {
    const claim =
      run.guarantee && !isOwnPlay(run)
        ? ` Guarantee ${short(run.guarantee)}: ${verdict(run)}.`
        : "";
    return `${counted(run.advice_bits, "bit")} read in all.${claim}`;
  }
  if (fields.length === 0 && scheme?.advice === false && !isOwnPlay(run))
    return `No advice. The rule of ${scheme.name}: ${scheme.summary ?? "its own"}.`;
  if (fields.length === 0) return "The tape is blank, so the player is on its own.";
  if (kind === "start")
    return isUntrusted(run)
      ? "The tape is not as the oracle would write it, and the player is not told."
      : "The oracle has seen every item, and has written the tape.";
  if (causes.length === 0) return "No advice is read.";
  const naming = causes.findLast(({ named }) => named);
  if (!naming?.named) return `Nothing new since “${fieldLabel(causes[0])}”.`;
  const which = naming.named === target?.first ? "this item" : `item ${grouped(naming.named)}`;
  return `Nothing new: “${fieldLabel(naming)}” named ${which}.`;
}

/** The advice on the left, and what came of it on the right.
 * @param {Step} step @param {Replay} replay @param {Scheme} [scheme] */
function causeAndEffect(step, replay, scheme) {
  const advice = step.fields.map((field) => fieldLine(field, isUntrusted(replay.run)));
  if (advice.length === 0)
    advice.push(el("span", { class: "quiet" }, withoutReading(step, replay, scheme)));
  return [
    el("span", { class: "cause" }, ...advice),
    el("span", { class: "effect" }, decision(step, replay)),
  ];
}

/** @param {Replay} replay @param {Scheme} [scheme] */
export function caption(replay, scheme) {
  const node = el("div", { class: "caption", "aria-live": "polite" });
  return {
    node,
    show: (/** @type {Step} */ step) => fill(node, ...causeAndEffect(step, replay, scheme)),
  };
}

/** @param {Replay} replay @param {Step[]} steps @param {(position: number) => void} go
 * @param {Scheme} [scheme] */
export function stepList(replay, steps, go, scheme) {
  const rows = steps.map((step, position) =>
    el(
      "li",
      { click: () => go(position) },
      el("span", { class: "ordinal" }, `${position}`),
      ...causeAndEffect(step, replay, scheme),
      el("span", { class: "quiet number" }, "gain ", quantity(step.gain)),
    ),
  );
  return {
    node: el("ol", { class: "step-list" }, ...rows),
    /** @param {Step} step */
    show: (step) => rows.forEach((row, i) => (row.ariaCurrent = steps[i] === step ? "step" : null)),
  };
}
