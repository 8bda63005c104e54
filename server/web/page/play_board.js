// The board of a game by hand: the tape so far, the items so far, the knapsack and the choice.
/** @import { Decision, Game, Preview } from "./game.js" */
/** @import { Item, Report } from "./answers" */
import { button, el, fill, form, scroller, workLine } from "./dom.js";
import { copies, exactly, grouped, withDecimals } from "./format.js";
import { itemCard, showCopies } from "./item_strip.js";
import { knapsack } from "./knapsack.js";
import { paidTape } from "./paid_tape.js";
import {
  countBox,
  earlierItemControls,
  PACKING_RESERVED,
  REMOVING,
  tickBox,
} from "./play_counts.js";
import { hasRemoval, hasReservation, isZeroOne } from "./variants.js";

/** @param {Game} game */
function cards({ decided, held, reserved, ended, item, capacity }) {
  const valued = [...decided, item].some((each) => each && each.size !== each.value);
  const counts = new Map(held.map(({ index, count }) => [index, count]));
  const past = decided.map((entry) => {
    const card = itemCard(entry.index, entry, capacity, valued);
    card.classList.add("settled");
    card.append(el("span", { class: "fate" }, "declined"));
    const kept = counts.has(entry.index) || reserved.some(({ index }) => index === entry.index);
    if (entry.count !== "0" || kept) showCopies(card, entry.count, counts.get(entry.index));
    return card;
  });
  const current = item && itemCard(item.index, item, capacity, valued);
  current?.classList.add("active");
  return [...past, current, el("li", { class: "gap end" }, ended ? "end" : "?")];
}

/** Nothing here is rounded, as the last digit may decide what fits.
 * @param {Game} game @param {Item} item @param {Decision} decision @param {Preview} preview */
function offer(game, { index, size, value }, { remove = [] }, { room: left, most }) {
  const worth = value === size ? "" : ` and value ${exactly(value)}`;
  const fitting = isZeroOne(game.terms.variant) ? "so it fits" : `enough for ${copies(most)}`;
  const room = `The room ${remove.length > 0 ? "after removal" : "left"} is ${exactly(left)}`;
  return `Item ${grouped(index)} has size ${exactly(size)}${worth}. ${room}, ${most > 0n ? fitting : "so it does not fit"}.`;
}

/** @param {Game} game @param {Decision} decision */
function moveName({ item, terms }, { remove = [], pack, reserve = 0n }) {
  if (!item) return "Show the first item";
  const what = (/** @type {bigint} */ count) => (isZeroOne(terms.variant) ? "it" : copies(count));
  const own = [
    pack > 0n && `pack ${what(pack)}`,
    reserve > 0n && `reserve ${what(reserve)}`,
  ].filter(Boolean);
  const words = [remove.length > 0 && "remove", own.join(", ") || "decline"]
    .filter(Boolean)
    .join(", ");
  return `${words[0].toUpperCase()}${words.slice(1)} and go on`;
}

/** @param {Game} game @param {boolean} advised whether there is a tape to read
 * @param {(report: Report) => Promise<void>} onFinish */
export function playBoard(game, advised, onFinish) {
  const { variant } = game.terms;
  const reserving = hasReservation(variant);
  const work = workLine();
  const tape = paidTape(game, work.attempt);
  const strip = el("ol", { class: "arrivals" });
  const itemBox = scroller("Items", strip);
  const sack = knapsack("Yours", game.capacity, (i) =>
    game.decided
      .filter(({ count }) => reserving || count !== "0")
      .findIndex(({ index }) => index === i),
  );
  const prompt = el("p", { class: "offer", "aria-live": "polite" });
  const earlier = earlierItemControls(reserving ? PACKING_RESERVED : REMOVING, showChoice);
  const count = isZeroOne(variant) ? tickBox("Pack this item") : countBox("Copies");
  const reserve = isZeroOne(variant) ? tickBox("Reserve this item") : countBox("Copies to reserve");
  const go = el("button", { class: "primary" });
  /** @type {Promise<Preview | string>} the latest, or why there is none */
  let previewed;
  const allThatFit = button("All that fit", async () => {
    const preview = await previewed;
    if (typeof preview !== "string") count.set(preview.most);
    fill(go, moveName(game, chosen()));
  });
  const counting = el(
    "div",
    { class: "actions" },
    count.node,
    !isZeroOne(variant) && allThatFit,
    reserving && reserve.node,
  );
  /** @returns {Decision} */
  const chosen = () => ({
    [reserving ? "pack_reserved" : "remove"]: earlier.read(),
    pack: count.read(),
    reserve: reserve.read(),
  });

  /** The knapsack is shown after what is chosen for earlier items. Only the latest answer counts. */
  async function showChoice() {
    const decision = chosen();
    fill(go, moveName(game, decision));
    const asked = game
      .preview({ ...decision, pack: 0n, reserve: 0n })
      .catch((error) => withDecimals(error.message));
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
      : game.ended
        ? `No item is left. Pack what you like of the reserve: the room left is ${exactly(preview.room)}.`
        : "No item has arrived yet.";
    if (prompt.textContent !== words) fill(prompt, words);
  }

  function showTurn() {
    tape.show();
    fill(strip, ...cards(game));
    itemBox.scrollLeft = itemBox.scrollWidth;
    count.set(0n);
    reserve.set(0n);
    earlier.reset(hasRemoval(variant) ? game.held : game.reserved);
    go.hidden = game.ended;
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
    () => work.attempt(() => decide(game.ended ? "finish" : "next")),
    prompt,
    (hasRemoval(variant) || reserving) && earlier.node,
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
