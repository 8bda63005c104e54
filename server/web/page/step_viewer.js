// The steps of a replay: the board that shows one, and the list of all.
/** @import { Order, Replay, Scheme } from "./answers" */
/** @import { Visit } from "./main.js" */
/** @import { Step } from "./replay_steps.js" */
/** @import { Flip } from "./tape.js" */
import { playRun } from "./api.js";
import { button, el, fill, futureText, workLine } from "./dom.js";
import { fieldArrows } from "./field_arrows.js";
import { grouped, isOwnPlay, schemeName } from "./format.js";
import { Fraction } from "./fraction.js";
import { itemStrip } from "./item_strip.js";
import { knapsack } from "./knapsack.js";
import { replayAddress } from "./link.js";
import { playerName } from "./own_play.js";
import { heldAfter, packing, replaySteps } from "./replay_steps.js";
import { caption, stepList } from "./step_text.js";
import { stepper } from "./stepper.js";
import { tape } from "./tape.js";
import { flipOrders, isUntrusted, trueOrder } from "./wrong_bits.js";

/** Browsers refuse to rewrite the address many times a second. */
const ADDRESS_DELAY_MS = 200;

/** @param {Replay} replay @param {Replay} [schemePlay] the scheme's own play */
function knapsacks(replay, schemePlay) {
  const { run, arrivals } = replay;
  const optimal = packing(arrivals, "optimal");
  /** @param {string} name @param {Replay} play */
  const player = (name, play) => ({
    name,
    ever: [...packing(play.arrivals, "packed"), ...(play.packed_reserved ?? [])],
    after: (/** @type {number} */ last) => heldAfter(play, last),
    gain: (/** @type {number} */ last) =>
      play.arrivals.findLast(({ first }) => first <= last)?.gain,
  });
  const contents = [
    player(schemePlay ? playerName(run) : "Player", replay),
    ...(schemePlay ? [player(schemeName(run), schemePlay)] : []),
    {
      name: run.optimal ? "★ Optimum" : "★ Best found",
      ever: optimal,
      after: (/** @type {number} */ last) => optimal.filter(({ index }) => index <= last),
      gain: () => undefined,
    },
  ];
  const indices = [...new Set(contents.flatMap(({ ever }) => ever.map(({ index }) => index)))];
  const sacks = contents.map(({ name }) =>
    knapsack(name, Fraction.parse(run.capacity), (index) => indices.indexOf(index)),
  );
  return {
    node: el("div", { class: "knapsacks" }, ...sacks.map(({ node }) => node)),
    /** @param {Step} step */
    show({ settled }) {
      const last = arrivals[settled - 1]?.last ?? 0;
      sacks.forEach((sack, i) => sack.show(contents[i].after(last), contents[i].gain(last)));
    },
  };
}

/** Gives a function that puts the step into the address, so that a link can lead to it.
 * @param {Visit} visit */
function addressKeeper(visit) {
  let [kept, timer] = [location.hash, 0];
  /** The address changes a moment before the visit hears of it. @param {string} address */
  function keep(address) {
    if (visit.left.aborted || location.hash !== kept) return;
    history.replaceState(null, "", address);
    kept = location.hash;
  }
  return (/** @type {number} */ position) => {
    clearTimeout(timer);
    const address = replayAddress(visit.subject, {
      present: visit.query.has("present"),
      step: position > 0 && position,
    });
    timer = setTimeout(() => keep(address), ADDRESS_DELAY_MS);
  };
}

/** The bit just flipped. In the next replay it gets the focus back, or if it was clicked, its place.
 * @type {{offset: number, clickedAt: DOMRect | null} | null} */
let lastFlip = null;

/** Playing the run again on another tape. @param {Replay} replay @param {Visit} visit */
function replaying(replay, { left, query }) {
  const [work, orderFor] = [workLine(), isOwnPlay(replay.run) ? null : flipOrders(replay)];
  /** @param {Order} order @param {number | false} bit */
  const play = (order, bit) =>
    work.attempt(async () => {
      work.tell("Playing again…");
      const run = await playRun(order);
      if (run.state !== "finished") throw new Error(run.reason);
      if (!left.aborted)
        location.hash = replayAddress(run.id, { present: query.has("present"), bit });
    });
  /** @type {Flip | null} */
  const flip =
    orderFor &&
    ((offset, clickedAt) => {
      lastFlip = { offset, clickedAt };
      play(orderFor(offset), offset);
    });
  const { run } = replay;
  const back =
    run.scheme &&
    isUntrusted(run) &&
    button("Back to the true tape", () => play(trueOrder(run), false));
  return { node: work.node, flip, back };
}

/** The step that the address names, by its number or by a bit that it reads.
 * @param {Step[]} steps @param {URLSearchParams} query */
function firstStep(steps, query) {
  if (!query.has("bit")) return Math.trunc(Number(query.get("step"))) || 0;
  const bit = Number(query.get("bit"));
  return steps.findIndex(({ fields }) =>
    fields.some((field) => bit < field.offset + field.bits_read),
  );
}

/** @param {Replay} replay @param {Step} step */
function bitsRead({ run, fields }, { fieldsRead }) {
  const last = fields[fieldsRead - 1];
  const read = grouped(last ? last.offset + last.bits_read : 0);
  return [
    read,
    futureText(` of ${grouped(run.advice_bits)}`),
    run.advice_bits === 1 ? " bit read" : " bits read",
  ];
}

/** The way into presenting, or out of it, which Escape takes too. @param {Visit} visit
 * @param {() => number} position */
function presentingSwitch({ subject, query, left }, position) {
  if (!query.has("present"))
    return el("a", { class: "button", href: replayAddress(subject, { present: true }) }, "Present");
  const leave = () => (location.hash = replayAddress(subject, { step: position() }));
  addEventListener("keydown", ({ key }) => key === "Escape" && leave(), { signal: left });
  return button("Stop presenting", leave, { title: "Escape" });
}

/** A click must not take the arrow keys from the steps. @param {MouseEvent} event */
function keepFocus(event) {
  if (event.target instanceof Element && event.target.closest("ol")) event.preventDefault();
}

/** @param {Replay} replay @param {Visit} visit @param {Scheme} [scheme]
 * @param {Replay} [schemePlay] the scheme's own play */
export function stepViewer(replay, visit, scheme, schemePlay) {
  const again = replaying(replay, visit);
  const presenting = visit.query.has("present");
  const steps = replaySteps(replay);
  let current = steps[0];
  /** @param {(step: Step) => boolean} wanted */
  function goToFirst(wanted) {
    if (steps.some(wanted)) controls.go(steps.findIndex(wanted));
  }
  const bits = tape(
    replay.fields,
    (field) => goToFirst(({ fields }) => fields.includes(field)),
    again.flip,
  );
  let flipped = lastFlip;
  lastFlip = null;
  if (flipped && !flipped.clickedAt) bits.bitAt(flipped.offset)?.toggleAttribute("autofocus");
  const items = itemStrip(replay, (stretch) =>
    goToFirst(({ settled }) => settled > replay.arrivals.indexOf(stretch)),
  );
  const arrows = fieldArrows(bits, items, steps);
  const [sacks, words] = [knapsacks(replay, schemePlay), caption(replay, scheme)];
  const list = stepList(
    replay,
    steps,
    (position) => {
      controls.go(position);
      board.scrollIntoView({ block: "nearest" });
    },
    scheme,
  );
  const tally = el("span", { class: "quiet" });
  const keepAddress = addressKeeper(visit);

  /** What is placed by measuring. */
  const place = () => [bits, items, arrows].forEach((part) => part.show(current));
  /** @param {number} position */
  function show(position) {
    current = steps[position];
    board.classList.toggle("hiding-future", presenting && current.kind !== "end");
    [sacks, words, list].forEach((part) => part.show(current));
    place();
    fill(tally, ...bitsRead(replay, current));
    keepAddress(position);
  }
  const controls = stepper(steps.length - 1, show, visit.left, presenting);
  controls.node.append(presentingSwitch(visit, () => steps.indexOf(current)));

  const hasTape = replay.fields.length > 0 || scheme?.advice !== false;
  const tapeParts = [
    el(
      "div",
      { class: "actions" },
      el("h2", {}, "Advice tape ", tally),
      again.flip && replay.fields.length > 0 && el("small", {}, "Click a bit to flip it."),
      again.back,
    ),
    again.node,
    bits.node,
    arrows.node,
  ];
  const strips = el(
    "div",
    { class: "strips", mousedown: keepFocus },
    ...(hasTape ? tapeParts : [el("h2", {}, "No advice tape")]),
    items.node,
    el("small", {}, "Items by size, as they arrive. ✓ the player's copies, ★ the optimum's."),
  );
  const board = el(
    "section",
    { class: "card board" },
    controls.node,
    strips,
    sacks.node,
    words.node,
  );
  new ResizeObserver(() => {
    place();
    if (flipped?.clickedAt) bits.moveBitTo(flipped.offset, flipped.clickedAt);
    flipped = null;
    arrows.show(current);
  }).observe(strips);
  controls.go(firstStep(steps, visit.query));
  return {
    board,
    list: el("section", { class: "card" }, el("h2", {}, "Every step"), list.node),
  };
}
