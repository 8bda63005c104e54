// A knapsack, drawn as it fills and empties.
import { el, fill } from "./dom.js";
import { copies, grouped, quantity, short } from "./format.js";
import { Fraction, ZERO } from "./fraction.js";

const COLOURS = 6;
/** Below these parts of the capacity, a block has no room for its label, or a copy for its line. */
const LEAST_LABELLED = 0.06;
const LEAST_DIVIDED = 0.02;

/** @typedef {{index: number, size: string, value: string, count: string}} Entry */

/** @param {Entry[]} packing @param {"size" | "value"} what */
function total(packing, what) {
  const parts = packing.map((entry) => Fraction.parse(entry[what]).times(BigInt(entry.count)));
  return parts.reduce((sum, part) => sum.plus(part), ZERO);
}

/** @param {Entry} entry @param {Fraction} capacity @param {number} colour */
function block(entry, capacity, colour) {
  const share = total([entry], "size").shareOf(capacity);
  const title = `${copies(entry.count)} of item ${grouped(entry.index)}`;
  const label = `#${grouped(entry.index)} ×${short(entry.count)}`;
  const node = el(
    "li",
    { title, "aria-label": title },
    share >= LEAST_LABELLED && el("span", {}, label),
  );
  node.style.setProperty("--line", `var(--line-${colour % COLOURS})`);
  node.style.setProperty("--share", `${share}`);
  if (Fraction.parse(entry.size).shareOf(capacity) >= LEAST_DIVIDED)
    node.style.setProperty("--copies", entry.count);
  return node;
}

/** @param {string} title @param {Fraction} capacity
 * @param {(index: number) => number} colourOf gives an item one colour in all knapsacks */
export function knapsack(title, capacity, colourOf) {
  const blocks = el("ol", { class: "blocks" });
  const sums = el("small");
  const node = el(
    "figure",
    { class: "knapsack" },
    blocks,
    el("figcaption", {}, el("b", {}, title), sums),
  );

  /** @param {Entry} entry */
  const keyOf = ({ index, count }) => `${index} ${count}`;
  /** @type {Map<string, HTMLElement>} */
  let drawn = new Map();

  /** Blocks that are there stay, so that only a new one drops in.
   * @param {Entry[]} packing in order of arrival
   * @param {string | Fraction} gain as the oracle has it; by default the packing's value */
  function show(packing, gain = total(packing, "value")) {
    const wanted = new Map(
      packing.map((entry) => [
        keyOf(entry),
        drawn.get(keyOf(entry)) ?? block(entry, capacity, colourOf(entry.index)),
      ]),
    );
    for (const [key, old] of drawn) if (!wanted.has(key)) old.remove();
    let next = blocks.firstChild;
    for (const each of wanted.values())
      if (each === next) next = next.nextSibling;
      else blocks.insertBefore(each, next);
    drawn = wanted;
    fill(
      sums,
      el("span", {}, "gain ", quantity(gain)),
      el("span", {}, "room ", quantity(capacity.minus(total(packing, "size")))),
    );
  }
  return { node, show };
}
