// Turns the oracle's account of a run into steps, each a decision with the advice that caused it.
//
// The oracle knows which item was in hand at each read. Fields read there decide that item, up to
// one that opens the advice for later items; those decide the move on. A step that reads nothing
// follows the advice of the last move that did.
/** @import { Field, Removal, Replay, Stretch } from "./answers" */
/** @import { Entry } from "./knapsack.js" */
import { Fraction } from "./fraction.js";

/**
 * @typedef {object} Step
 * @property {"start" | "move" | "decide" | "end"} kind
 * @property {Field[]} fields read in this step
 * @property {Field[]} causes those, or the earlier ones that it follows
 * @property {Stretch[]} passed the items that a move leaves behind
 * @property {Stretch | null} target the item moved to or decided; null before and after all
 * @property {Action[]} actions made in this step
 * @property {number} settled how many stretches are decided after this step
 * @property {number} fieldsRead how many fields are read after this step
 * @property {string} gain the player's after this step
 */

/** @param {Stretch[]} arrivals @param {"packed" | "optimal"} whose @returns {Entry[]} */
export function packing(arrivals, whose) {
  return arrivals.flatMap(({ first, item }) =>
    item && item[whose] !== "0" ? { index: first, ...item, count: item[whose] } : [],
  );
}

/** @typedef {Removal & {verb: "remove" | "reserve" | "pack_reserved"}} Action */

/** All that the player did, but for packing an item as it came. @param {Replay} replay
 * @returns {Action[]} */
export function actionsOf({ removals, reserved = [], packed_reserved = [] }) {
  /** @param {Action["verb"]} verb @param {(Omit<Removal, "at_item"> & Partial<Removal>)[]} list */
  const named = (verb, list) => list.map((each) => ({ verb, at_item: each.index, ...each }));
  return [
    ...named("remove", removals),
    ...named("reserve", reserved),
    ...named("pack_reserved", packed_reserved),
  ];
}

/** What the player holds once the items up to `last` are decided.
 * @param {Replay} replay @param {number} last @returns {Entry[]} */
export function heldAfter(replay, last) {
  const changes = new Map();
  for (const { verb, at_item, index, count } of actionsOf(replay))
    if (at_item <= last && verb !== "reserve")
      changes.set(
        index,
        (changes.get(index) ?? 0n) + BigInt(count) * (verb === "remove" ? -1n : 1n),
      );
  return replay.arrivals.flatMap(({ first: index, item }) => {
    const count = item && index <= last ? BigInt(item.packed) + (changes.get(index) ?? 0n) : 0n;
    return item && count > 0n ? { index, ...item, count: `${count}` } : [];
  });
}

/** @template {Field | Action} Event @param {Event[]} events @returns {Map<number | null, Event[]>} */
function byItemInHand(events) {
  const groups = new Map();
  for (const event of events) {
    if (!groups.has(event.at_item)) groups.set(event.at_item, []);
    groups.get(event.at_item).push(event);
  }
  return groups;
}

/** How many of the fields read at an item are about it. A decoder that reads on has packed the item
 * that earlier advice named; a person may have read ahead. @param {Field[]} fields
 * @param {number} index @param {boolean} packed */
function countOwn(fields, index, packed) {
  const opening = fields.findIndex(
    (field) => (field.named ?? 0) > index || (packed && field.offset > 0 && field.opens),
  );
  return opening < 0 ? fields.length : opening;
}

/** Which of the fields read so far a step follows that reads none: one that decides on all items as
 * small as this; else those that name the next item; else the last advice.
 * @param {Pick<Step, "kind" | "target">} step @param {Field[]} read @param {Field[]} standing */
function followed({ kind, target }, read, standing) {
  const size = kind === "decide" && target?.item && Fraction.parse(target.item.size);
  const bySize =
    size && read.findLast(({ max_size }) => max_size && !size.exceeds(Fraction.parse(max_size)));
  if (bySize) return [bySize];
  const next = target && read.find(({ named = 0 }) => named >= target.first)?.named;
  if (next) return read.filter(({ named }) => named === next);
  return standing.slice(
    Math.max(
      standing.findLastIndex(({ opens }) => opens),
      0,
    ),
  );
}

/** @param {Replay} replay @returns {Step[]} */
export function replaySteps(replay) {
  const { run, arrivals, fields: tape } = replay;
  const [readAt, doneAt] = [byItemInHand(tape), byItemInHand(actionsOf(replay))];
  /** @type {Step[]} */
  const steps = [];
  /** @type {Field[]} */
  let standing = [];
  let [settled, fieldsRead] = [0, 0];

  /** @param {Step["kind"]} kind @param {Field[]} fields @param {Stretch | null} target
   * @param {{passed?: Stretch[], actions?: Action[]}} effects */
  function addStep(kind, fields, target, { passed = [], actions = [] } = {}) {
    if (fields.length > 0) standing = kind === "move" ? fields : [];
    fieldsRead += fields.length;
    const causes =
      fields.length > 0 || kind === "end"
        ? fields
        : followed({ kind, target }, tape.slice(0, fieldsRead), standing);
    const gain = kind === "end" ? run.gain : (arrivals[settled - 1]?.gain ?? "0");
    steps.push({ kind, fields, causes, passed, target, actions, settled, fieldsRead, gain });
  }

  /** @param {Field[]} fields @param {number} position of the stretch to stop at
   * @param {Action[]} actions made after the end */
  function moveTo(fields, position, actions = []) {
    const passed = arrivals.slice(settled, position);
    settled = position;
    const stopped = position === arrivals.length && run.broken_rule;
    if (fields.length + passed.length > 0 || stopped)
      addStep("move", fields, arrivals[position] ?? null, { passed, actions });
  }

  addStep("start", [], null);
  /** These are dated at the last item, even if that was skipped. @type {Action[]} */
  let afterEnd = [];
  let onward = readAt.get(0) ?? [];
  for (const [position, stretch] of arrivals.entries()) {
    const { item, first, seen } = stretch;
    const [fields, actions] = [readAt.get(first) ?? [], doneAt.get(first) ?? []];
    if (!item || (!seen && item.packed === "0" && fields.length + actions.length === 0)) continue;
    const untouched = item.packed === "0" && !actions.some(({ verb }) => verb === "reserve");
    if (first === run.items && !seen && untouched && fields.length === 0) {
      afterEnd = actions;
      continue;
    }
    moveTo(onward, position);
    const own = countOwn(fields, first, item.packed !== "0");
    onward = fields.slice(own);
    settled++;
    addStep("decide", fields.slice(0, own), stretch, { actions });
  }
  if ((arrivals.at(-1)?.last ?? 0) === run.items) moveTo(onward, arrivals.length, afterEnd);
  settled = arrivals.length;
  addStep("end", [], null);
  return steps;
}
