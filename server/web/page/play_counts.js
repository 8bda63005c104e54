// The counts that a person chooses in a game by hand: of the item in hand, and of earlier ones.
/** @import { Entry } from "./knapsack.js" */
import { button, el, fill, labelled, textInput } from "./dom.js";
import { copies, grouped } from "./format.js";

/** @typedef {{node: HTMLElement, input: HTMLInputElement, read: () => bigint, set: (count: bigint) => void}} Count */

/** A count of 0 or 1. @param {string} label @returns {Count} */
export function tickBox(label) {
  const input = el("input", { type: "checkbox" });
  return {
    node: labelled(label, input),
    input,
    read: () => BigInt(input.checked),
    set: (count) => (input.checked = count > 0n),
  };
}

/** What is no count, or is above `most`, reads as 0 and keeps its form from being sent.
 * @param {string} label @param {bigint} [most] @param {string} [holder] what has that many
 * @returns {Count} */
export function countBox(label, most, holder) {
  const input = textInput("0", { inputmode: "numeric", pattern: "[0-9]+", required: true });
  const typed = () => (/^[0-9]+$/.test(input.value) ? BigInt(input.value) : 0n);
  const excess = () =>
    most !== undefined && typed() > most ? `The ${holder} holds ${copies(most)}.` : "";
  input.addEventListener("input", () => input.setCustomValidity(excess()));
  return {
    node: labelled(label, input),
    input,
    read: () => (excess() ? 0n : typed()),
    set(count) {
      input.value = `${count}`;
      input.setCustomValidity("");
    },
  };
}

/** @typedef {{group: string, verb: string, holder: string, all: string, none: string}} Words */
/** @type {Words} */
export const REMOVING = {
  group: "Removal",
  verb: "Remove",
  holder: "knapsack",
  all: "Remove all",
  none: "There is nothing to remove.",
};
/** @type {Words} */
export const PACKING_RESERVED = {
  group: "Reserve",
  verb: "Pack",
  holder: "reserve",
  all: "Pack all that is reserved",
  none: "Nothing is reserved.",
};

/** A count for each earlier item that can be acted on.
 * @param {Words} words @param {() => void} onChange hears of the button */
export function earlierItemControls(words, onChange) {
  const node = el("div", { class: "actions removals", role: "group", "aria-label": words.group });
  /** @type {{entry: Entry, count: Count}[]} */
  let rows = [];
  const all = button(words.all, () => {
    for (const { entry, count } of rows) count.set(BigInt(entry.count));
    onChange();
  });

  /** @param {Entry} entry */
  function countFor({ index, count }) {
    if (count === "1") return tickBox(`${words.verb} item ${grouped(index)}`);
    return countBox(
      `Copies of item ${grouped(index)} to ${words.verb.toLowerCase()}`,
      BigInt(count),
      words.holder,
    );
  }
  return {
    node,
    /** Starts again from nothing chosen. @param {Entry[]} held */
    reset(held) {
      rows = held.map((entry) => ({ entry, count: countFor(entry) }));
      const empty = el("span", { class: "quiet" }, words.none);
      fill(node, ...rows.map(({ count }) => count.node), rows.length > 0 ? all : empty);
    },
    read: () =>
      rows
        .map(({ entry, count }) => ({ index: entry.index, count: `${count.read()}` }))
        .filter(({ count }) => count !== "0"),
  };
}
