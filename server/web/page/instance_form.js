// Choosing an instance: an example, pasted text or a file. The choice carries from view to view.
/** @import { Run, Upload, Variant } from "./answers" */
/** @import { Example } from "./examples.js" */
import { upload } from "./api.js";
import { el, fill, labelled, select, textInput } from "./dom.js";
import { examples } from "./examples.js";
import { counted, quantity } from "./format.js";
import { FORMATS } from "./tables.js";
import { isZeroOne } from "./variants.js";

const AS_THE_FILE_SAYS = { format: "", capacity: "", pick: "" };
/** A text area chokes on much more. */
const LARGEST_FILE_SHOWN = 64 << 10;

/**
 * @typedef {object} Draft
 * @property {string} name
 * @property {string} text
 * @property {string} lesson
 * @property {File} [file] sent in place of the text, as only the oracle knows all encodings
 */

/** @type {Draft} */
let draft = examples[0];
const reading = { ...AS_THE_FILE_SAYS };
/** The oracle keeps an instance, but not how its file was read. @type {Upload | null} */
let lastUpload = null;

export const draftName = () => draft.name;

export async function uploadDraft() {
  const own = !examples.some((each) => each === draft);
  const answer = await upload(draft.file ?? draft.text, { name: draft.name, ...reading });
  lastUpload = own ? answer : null;
  return answer;
}

/** How a run's instance was read, if it is the visitor's latest. @param {Run} run */
export function howItWasRead({ instance, variant }) {
  if (lastUpload?.id !== instance) return null;
  const { format, items, capacity } = lastUpload;
  const notes = [...lastUpload.notes];
  if (FORMATS.find(({ name }) => name === format)?.zeroOne && !isZeroOne(variant))
    notes.push(
      `the ${format} layout was made for the 0-1 problem, but here an item may be packed many ` +
        "times; the variant 0-1 allows one copy",
    );
  return el(
    "div",
    { class: "note reading" },
    `Read as ${format}: ${counted(items, "item")}, capacity `,
    quantity(capacity),
    ".",
    notes.length > 0 && el("ul", {}, ...notes.map((note) => el("li", {}, note))),
  );
}

/** The example that the draft is, unless it was edited or is read in another way. */
export const draftExample = () =>
  examples.find((example) => example === draft && !Object.values(reading).some(Boolean));

/** @param {Example} example */
export function draftFrom(example) {
  Object.assign(reading, AS_THE_FILE_SAYS);
  draft = example;
}

/** @param {File} file @returns {Promise<Draft>} */
async function draftOf(file) {
  const shown = file.size <= LARGEST_FILE_SHOWN;
  const text = shown ? await file.text().catch(() => "") : "";
  const lesson = `${file.name}: ${counted(file.size, "byte")}${shown ? "" : ", too long to show"}.`;
  return { name: file.name, text, lesson, file };
}

/** The format is typed, as a refusal may propose one with hints, such as csv:size,value. */
function readingControls() {
  const format = textInput(reading.format, { placeholder: "detect", list: "formats" });
  const capacity = textInput(reading.capacity, { placeholder: "the file's, or 1" });
  const pick = textInput(reading.pick, { placeholder: "the only one", pattern: "[0-9]*" });
  const remember = () =>
    Object.assign(reading, { format: format.value, capacity: capacity.value, pick: pick.value });
  return el(
    "details",
    { input: remember, open: Object.values(reading).some(Boolean) },
    el("summary", {}, "Format and capacity"),
    el(
      "div",
      { class: "row" },
      labelled("Format", format),
      labelled("Capacity", capacity),
      labelled("Pick", pick, "One of several instances, from 1."),
    ),
    el("datalist", { id: "formats" }, ...FORMATS.map(({ name }) => el("option", { value: name }))),
  );
}

/** @param {HTMLElement} zone @param {(file: File | undefined) => unknown} take */
function acceptDrops(zone, take) {
  zone.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("dropping");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("dropping"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
}

/** @param {(variant: Variant) => void} chooseVariant for an example that was made for one */
export function instanceForm(chooseVariant) {
  const example = select(examples.map(({ name }, i) => [`${i}`, name]));
  example.append(el("option", { value: "-1", hidden: true }, "Your own"));
  const lesson = el("span");
  const text = el("textarea", { rows: 9, spellcheck: "false", wrap: "off" });
  const picker = el("input", { type: "file" });
  const options = el("div");

  /** @param {Draft} chosen */
  function choose(chosen) {
    draft = chosen;
    example.value = `${examples.findIndex((each) => each === draft)}`;
    fill(lesson, draft.lesson);
    if (text.value !== draft.text) text.value = draft.text;
    picker.value = "";
    fill(options, readingControls());
  }
  /** @param {File | undefined} file */
  const take = async (file) => file && choose(await draftOf(file));

  example.addEventListener("change", () => {
    const chosen = examples[Number(example.value)];
    draftFrom(chosen);
    choose(chosen);
    if (chosen.variant) chooseVariant(chosen.variant);
  });
  text.addEventListener("input", () => {
    // A file's name may be all that tells its format, so it outlasts an edit.
    const name = examples.some((each) => each === draft) || !text.value ? "Pasted" : draft.name;
    choose({ name, text: text.value, lesson: "" });
  });
  picker.addEventListener("change", () => take(picker.files?.[0]));
  choose(draft);

  const node = el(
    "section",
    { class: "card" },
    el("h2", {}, "Instance"),
    labelled("Example", example, lesson),
    labelled("Items, in order of arrival", text, "Edit them, paste your own, or drop a file here."),
    labelled("Or open a file", picker),
    options,
  );
  acceptDrops(node, take);
  return node;
}
