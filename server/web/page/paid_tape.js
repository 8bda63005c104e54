// The tape in a game by hand: the bits paid for, in fields, and what the last of those mean.
/** @import { Decoding, Field, Label } from "./answers" */
/** @import { Game } from "./game.js" */
import { button, el, fill, scroller } from "./dom.js";
import { counted, grouped } from "./format.js";
import { fieldLine } from "./step_text.js";
import { endlessTail, fieldCell, readHead } from "./tape.js";

/** Enough for the copies of the item in hand to stay on show while the next entry is read. */
const LEAST_EXPLAINED = 3;

/** The last fields, reaching back to the one that opened their advice. @param {Field[]} fields */
function recent(fields) {
  const start = Math.min(
    fields.length - LEAST_EXPLAINED,
    fields.findLastIndex(({ opens }) => opens),
  );
  return fields.slice(Math.max(start, 0));
}

/** @param {Decoding["next"]} next */
function outlook(next) {
  if (!next) return "The page does not know this scheme's fields, so it reads single bits.";
  if (next.field) return `The next field is “${next.field}”.`;
  if (next.item)
    return `The next field depends on item ${grouped(next.item)}, which has not arrived.`;
  return "The advice has no more fields.";
}

/** @param {Label} label @param {string} advice @returns {Field} */
function withBits(label, advice) {
  const code = advice.slice(label.offset, label.offset + label.bits);
  return { ...label, code, written: code, bits_read: label.bits, at_item: 0 };
}

/** @param {Game} game @param {(work: () => Promise<unknown>) => unknown} attempt */
export function paidTape(game, attempt) {
  const [tally, list] = [el("span", { class: "quiet" }), el("ol", { class: "tape" })];
  const box = scroller("Advice tape", list);
  const words = el("div", { class: "caption", "aria-live": "polite" });
  const unpaid = endlessTail("???");
  unpaid.firstElementChild?.prepend(readHead());
  const readField = button("Read a field", () => attempt(() => game.readField().finally(show)));
  const readBit = button("Read a bit", () => attempt(() => game.readBit().then(show)));

  function show() {
    const { advice, decoding } = game;
    const fields = decoding.fields.map((label) => withBits(label, advice));
    const offset = fields.reduce((sum, { bits }) => sum + bits, 0);
    const loose = withBits(
      { name: null, value: null, offset, bits: advice.length - offset },
      advice,
    );
    const cells = (loose.bits > 0 ? [...fields, loose] : fields).map((field) => fieldCell(field));
    cells.forEach((cell) => cell.classList.add("read"));
    fill(list, ...cells, unpaid);
    box.scrollLeft = box.scrollWidth;
    fill(tally, `${counted(game.advice.length, "bit")} paid for`);
    const lines = recent(fields).map((field) => {
      const line = fieldLine(field, true);
      if (field.bits > 0)
        line.append(el("span", { class: "quiet" }, ` It cost ${counted(field.bits, "bit")}.`));
      return line;
    });
    fill(words, ...lines, el("span", { class: "quiet" }, outlook(decoding.next)));
    readField.hidden = !decoding.next;
    readField.ariaDisabled = `${!decoding.next?.field}`;
  }

  const top = el(
    "div",
    { class: "actions" },
    el("h2", {}, "Advice tape ", tally),
    readField,
    readBit,
  );
  return { nodes: [top, box, words], show };
}
