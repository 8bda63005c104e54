// The board of a game by hand: the tape so far, the items so far, the knapsack and the choice.
/** @import { Decision, Game, Preview } from "./game.js" */
/** @import { Item, Report } from "./answers" */
import { button, el, fill, form, scroller, workLine } from "./dom.js";
import { copies, exactly, grouped } from "./format.js";
import { itemCard, showCopies } from "./item_strip.js";
import { knapsack } from "./knapsack.js";
import { paidTape } from "./paid_tape.js";
import { countBox, removalControls, tickBox } from "./play_counts.js";
import { hasRemoval, isZeroOne } from "./variants.js";

/** @param {Game} game */
function cards({ decided, held, item, capacity }) {
  const valued = [...decided, item].some((each) => each && each.size !== each.value);
  const counts = new Map(held.map(({ index, count }) => [index, count]));
  const past = decided.map((entry) => {
    const card = itemCard(entry.index, entry, capacity, valued);
    card.classList.add("settled");
    card.append(el("span", { class: "fate" }, "declined"));
    if (entry.count !== "0") showCopies(card, entry.count, counts.get(entry.index));
    return card;
  });
  const current = item && itemCard(item.index, item, capacity, valued);
  current?.classList.add("active");
  return [...past, current, el("li", { class: "gap end" }, "?")];
}

/** Nothing here is rounded, as the last digit may decide what fits.
 * @param {Game} game @param {Item} item @param {Decision} decision @param {Preview} preview */
function offer(game, { index, size, value }, { remove }, { room: left, most }) {
  const worth = value === size ? "" : ` and value ${exactly(value)}`;
  const fitting = isZeroOne(game.terms.variant) ? "so it fits" : `enough for ${copies(most)}`;
  const room = `The room ${remove.length > 0 ? "after removal" : "left"} is ${exactly(left)}`;
  return `Item ${grouped(index)} has size ${exactly(size)}${worth}. ${room}, ${most > 0n ? fitting : "so it does not fit"}.`;
}

/** @param {Game} game @param {Decision} decision */
function moveName({ item, terms }, { remove, pack }) {
  if (!item) return "Show the first item";
  const packing = pack > 0n ? `Pack ${isZeroOne(terms.variant) ? "it" : copies(pack)}` : "Decline";
  return `${remove.length > 0 ? `Remove, ${packing.toLowerCase()}` : packing} and go on`;
}

/** @param {Game} game @param {boolean} advised whether there is a tape to read
 * @param {(report: Report) => Promise<void>} onFinish */
export function playBoard(game, advised, onFinish) {
  const { variant } = game.terms;
  const work = workLine();
  const tape = paidTape(game, work.attempt);
  const strip = el("ol", { class: "arrivals" });
  const itemBox = scroller("Items", strip);
  const sack = knapsack("Yours", game.capacity, (i) =>
    game.decided.filter(({ count }) => count !== "0").findIndex(({ index }) => index === i),
  );
  const prompt = el("p", { class: "offer", "aria-live": "polite" });
  const removals = removalControls(showChoice);
  const count = isZeroOne(variant) ? tickBox("Pack this item") : countBox("Copies");
  const go = el("button", { class: "primary" });
  /** @type {Promise<Preview | string>} the latest, or why there is none */
  let previewed;
  const allThatFit = button("All that fit", async () => {
    const preview = await previewed;
    if (typeof preview !== "string") count.set(preview.most);
    fill(go, moveName(game, chosen()));
  });
  const counting = el("div", { class: "actions" }, count.node, !isZeroOne(variant) && allThatFit);
  const chosen = () => ({ remove: removals.read(), pack: count.read() });

  /** The knapsack is shown without what is chosen for removal. Only the latest answer counts. */
  async function showChoice() {
    const decision = chosen();
    fill(go, moveName(game, decision));
    const asked = game.preview({ ...decision, pack: 0n }).catch((error) => `${error.message}`);
    previewed = asked;
    const preview = await asked;
    if (asked !== previewed) return;
    if (typeof preview === "string") {
      fill(prompt, preview);
      return;
    }
    sack.show(preview.held, preview.gain);
    const words = game.item
      ? offer(game, game.item, decision, preview)
      : "No item has arrived yet.";
    if (prompt.textContent !== words) fill(prompt, words);
  }

  function showTurn() {
    tape.show();
    fill(strip, ...cards(game));
    itemBox.scrollLeft = itemBox.scrollWidth;
    count.set(0n);
    removals.reset(hasRemoval(variant) ? game.held : []);
    counting.hidden = !game.item;
    return showChoice();
  }

  /** @param {"next" | "finish"} verb */
  async function decide(verb) {
    await game[verb](chosen());
    if (game.report) return onFinish(game.report);
    const shown = showTurn();
    count.input.focus();
    count.input.select();
    await shown;
  }

  const stop = button(
    "Finish here",
    () => choice.reportValidity() && work.attempt(() => decide("finish")),
    { title: "Make this move, and decline all later items" },
  );
  /** @type {HTMLFormElement} */
  const choice = form(
    () => work.attempt(() => decide("next")),
    prompt,
    hasRemoval(variant) && removals.node,
    el("div", { class: "actions" }, counting, go, stop),
    work.node,
  );
  choice.addEventListener("input", showChoice);
  showTurn();
  return el(
    "section",
    { class: "card board by-hand" },
    el("div", { class: "strips" }, ...(advised ? tape.nodes : []), itemBox),
    el("div", { class: "knapsacks" }, sack.node),
    choice,
  );
}
