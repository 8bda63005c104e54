// The items in their order of arrival, with the stretches between those that matter collapsed.
/** @import { Replay, Stretch } from "./answers" */
/** @import { Step } from "./replay_steps.js" */
import { el, fill, reveal, scroller } from "./dom.js";
import { counted, grouped, quantity, short } from "./format.js";
import { Fraction } from "./fraction.js";
import { heldAfter } from "./replay_steps.js";

/** An item, with a bar as tall as its part of the capacity.
 * @param {number} index @param {{size: string, value: string}} item @param {Fraction} capacity
 * @param {boolean} valued whether to give the value too */
export function itemCard(index, { size, value }, capacity, valued) {
  const bar = el("span", { class: "bar" });
  bar.style.setProperty("--share", `${Fraction.parse(size).shareOf(capacity)}`);
  return el(
    "li",
    { class: "item" },
    el("small", {}, `#${grouped(index)}`),
    el("span", { class: "gauge" }, bar),
    el("b", {}, quantity(size)),
    valued && el("small", {}, "worth ", quantity(value)),
  );
}

/** @param {Stretch} stretch */
function gapCard({ first, last }) {
  const count = el("b", {}, counted(last - first + 1, "item"));
  return el("li", { class: "gap" }, el("span", { "aria-hidden": "true" }, "⋯"), count);
}

/** Marks the card of an item that was packed or reserved with what the knapsack holds of it.
 * @param {HTMLElement} card with a fate @param {string} packed as it came @param {string} [held] */
export function showCopies(card, packed, held) {
  card.classList.toggle("packed", held !== undefined);
  card.classList.toggle("removed", held === undefined && packed !== "0");
  const fewer = held && BigInt(held) < BigInt(packed) ? ` of ${short(packed)}` : "";
  const words = held ? `✓ ×${short(held)}${fewer}` : packed === "0" ? "reserved" : "removed";
  fill(/** @type {Element} */ (card.querySelector(".fate")), words);
}

/** Of items that were not packed. @param {Stretch} stretch */
function fate({ item, seen }) {
  if (seen === 0) return "unseen";
  return item || seen === null ? "declined" : `${grouped(seen)} seen`;
}

/** @param {Replay} replay @param {(stretch: Stretch) => void} pick */
export function itemStrip(replay, pick) {
  const { run, arrivals } = replay;
  const capacity = Fraction.parse(run.capacity);
  const reserved = new Set(replay.reserved?.map(({ index }) => index));
  const valued = arrivals.some(({ item }) => item && item.size !== item.value);

  /** @param {Stretch} stretch */
  function draw(stretch) {
    const { item } = stretch;
    const card = item ? itemCard(stretch.first, item, capacity, valued) : gapCard(stretch);
    const star = item && item.optimal !== "0" ? `★ ×${short(item.optimal)}` : "";
    card.append(el("span", { class: "fate" }, fate(stretch)), el("small", { class: "star" }, star));
    card.addEventListener("click", () => pick(stretch));
    return card;
  }

  /** @type {Map<Stretch | null, HTMLElement>} */
  const cells = new Map(arrivals.map((stretch) => [stretch, draw(stretch)]));
  const untold = run.items - (arrivals.at(-1)?.last ?? 0);
  const end = el("li", { class: "gap end" }, untold > 0 ? `${grouped(untold)} more` : "end");
  cells.set(null, end);
  const placeholder = el("li", { class: "gap end placeholder" }, "?");
  const node = scroller("Items", el("ol", { class: "arrivals" }, ...cells.values(), placeholder));

  /** An item still to come keeps the place for its copies. @param {number} last the last decided */
  function showHeld(last) {
    const held = new Map(heldAfter(replay, last).map(({ index, count }) => [index, count]));
    for (const [stretch, card] of cells) {
      if (!stretch?.item) continue;
      const [index, { packed }] = [stretch.first, stretch.item];
      if (packed !== "0") showCopies(card, packed, index > last ? packed : held.get(index));
      else if (reserved.has(index)) showCopies(card, packed, held.get(index));
    }
  }

  /** @param {Step} step */
  function show({ kind, settled, target }) {
    showHeld(arrivals[settled - 1]?.last ?? 0);
    const focus = cells.get(kind === "start" ? (arrivals[0] ?? null) : target) ?? end;
    const arrived = kind === "start" ? 0 : [...cells.values()].indexOf(focus) + 1;
    placeholder.hidden = arrived === cells.size;
    [...cells.values()].forEach((cell, position) => {
      cell.classList.toggle("future", position >= arrived);
      cell.classList.toggle("settled", position < settled);
      cell.classList.toggle("active", cell === focus && kind !== "start");
    });
    reveal(node, focus);
  }
  return { node, cells, placeholder, show };
}
