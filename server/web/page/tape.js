// The advice tape: its bits in labelled fields, and the read head.
/** @import { Field } from "./answers" */
/** @import { Child } from "./dom.js" */
/** @import { Step } from "./replay_steps.js" */
import { el, reveal, scroller } from "./dom.js";
import { grouped } from "./format.js";
import { fieldName, fieldValue } from "./labels.js";

/** @param {Child[]} code */
const bits = (...code) => el("span", { class: "bits" }, ...code);

export const readHead = () => el("span", { class: "head", role: "img", "aria-label": "read head" });

/** @param {string} code what shows of it */
export const endlessTail = (code) =>
  el("li", { class: "tail" }, el("span", { class: "code" }, bits(code), "…"));

/** @typedef {(offset: number, clickedAt: DOMRect | null) => unknown} Flip null by keyboard */

/** A field's bits one by one, with the wrong ones marked.
 * @param {Field} field @param {Flip | null} flip makes each a button */
export function eachBit({ code, written, offset }, flip = null) {
  return [...code].map((bit, i) => {
    const wrong = bit !== written[i];
    const title = `Bit ${grouped(offset + i)}${wrong ? `, written as ${written[i]}` : ""}`;
    if (!flip) return wrong ? el("span", { class: "wrong", title }, bit) : bit;
    /** @param {MouseEvent} event */
    const click = (event) => {
      event.stopPropagation();
      flip(offset + i, event.detail === 0 ? null : node.getBoundingClientRect());
    };
    const label = {
      "aria-label": `Flip bit ${offset + i}, now ${bit}`,
      "aria-pressed": `${wrong}`,
    };
    const attributes = { class: wrong && "wrong", title, tabindex: -1, "data-bit": offset + i };
    const node = el("button", { type: "button", click, ...label, ...attributes }, bit);
    return node;
  });
}

/** @param {Field} field @param {Flip | null} flip */
export function fieldCell(field, flip = null) {
  const all = eachBit(field, flip);
  const [read, unread] = [all.slice(0, field.bits_read), all.slice(field.bits_read)];
  const code = el(
    "span",
    { class: "code" },
    field.bits === 0 ? el("small", {}, "no bits") : bits(...read),
    unread.length > 0 && el("span", { class: "unread future" }, bits(...unread)),
    field.bits > field.code.length && el("small", {}, `… ${grouped(field.bits)} bits`),
  );
  const label = el(
    "span",
    { class: "label" },
    fieldName(field),
    el("b", {}, fieldValue(field)),
    field.at_item === null && el("small", {}, "never read"),
  );
  label.style.setProperty("--letters", `${fieldName(field).length}`);
  return el("li", {}, code, label);
}

/** Tab reaches the tape once, and the arrow keys then move from bit to bit.
 * @param {HTMLElement} box */
function steerByKeys(box) {
  box.addEventListener("keydown", (event) => {
    const buttons = [...box.querySelectorAll("button")].filter((bit) => bit.checkVisibility());
    const [at, last] = [buttons.findIndex((bit) => bit === event.target), buttons.length - 1];
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    if (to === undefined || last < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    buttons[Math.min(Math.max(to, 0), last)].focus();
  });
}

/** @param {Field[]} fields @param {(field: Field) => void} pick @param {Flip | null} flip */
export function tape(fields, pick, flip) {
  const cells = new Map(fields.map((field) => [field, fieldCell(field, flip)]));
  cells.forEach((cell, field) => cell.addEventListener("click", () => pick(field)));
  const [zeros, placeholder] = [endlessTail("00"), endlessTail("???")];
  zeros.classList.add("future");
  placeholder.classList.add("placeholder");
  placeholder.firstElementChild?.prepend(readHead());
  const head = readHead();
  const list = el("ol", { class: "tape" }, ...cells.values(), zeros, placeholder);
  const node = scroller("Advice tape", list);
  steerByKeys(node);

  /** @param {Step} step */
  function show({ fieldsRead, causes }) {
    const active = new Set(causes);
    [...cells].forEach(([field, cell], position) => {
      cell.classList.toggle("read", position < fieldsRead);
      cell.classList.toggle("future", position >= fieldsRead);
      cell.classList.toggle("active", active.has(field));
    });
    const last = cells.get(fields[fieldsRead - 1]);
    const next = last?.querySelector(".unread") ?? list.children[fieldsRead].firstElementChild;
    next?.prepend(head);
    const atHead = last ?? cells.get(fields[0]) ?? zeros;
    reveal(node, cells.get(causes[0]) ?? atHead, atHead);
  }

  /** @param {number} offset */
  const bitAt = (offset) => list.querySelector(`[data-bit="${offset}"]`);

  /** Other labels have other widths, and a second click must still meet the same bit.
   * @param {number} offset @param {DOMRect} place in the window */
  function moveBitTo(offset, place) {
    const bit = bitAt(offset);
    if (!bit?.checkVisibility()) return;
    const { left, top } = bit.getBoundingClientRect();
    const scroll = node.scrollLeft + left - place.left;
    list.style.marginLeft = `${Math.max(-scroll, 0)}px`;
    list.style.minWidth = `calc(100% + ${scroll}px)`;
    node.scrollLeft = scroll;
    scrollBy({ top: top - place.top, behavior: "instant" });
  }
  return { node, cells, show, bitAt, moveBitTo };
}
