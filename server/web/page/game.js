// A run played by hand. It knows only what the player's routes have told it, and none of the rules.
/** @import { Briefing, Decoding, Item, Order, Report, Variant } from "./answers" */
/** @import { Entry } from "./knapsack.js" */
import { asPlayer, getBriefing, getDecoding, openRun } from "./api.js";
import { Fraction } from "./fraction.js";

/**
 * @typedef {object} Decision with the names of the API
 * @property {bigint} pack copies of the item in hand
 * @property {bigint} [reserve]
 * @property {{index: number, count: string}[]} [remove] copies of earlier items
 * @property {{index: number, count: string}[]} [pack_reserved]
 */
/** @typedef {{held: Entry[], reserved: Entry[], room: string, gain: string, most: bigint}} Preview */

/** @param {Decision} decision */
const spelled = ({ pack, reserve = 0n, ...lists }) => ({
  ...lists,
  pack: `${pack}`,
  reserve: `${reserve}`,
});

export class Game {
  /** @type {Entry[]} every item decided so far, declined ones too */
  decided = [];
  /** @type {Entry[]} what is left of those */
  held = [];
  /** @type {Entry[]} what is reserved of them, and not packed */
  reserved = [];
  /** No item is left, but the player may still pack what it has reserved. */
  ended = false;
  /** @type {Item | null} */
  item = null;
  advice = "";
  /** @type {Decoding} of that advice */
  decoding = { constants: "", fields: [], next: null };
  /** @type {Report | null} */
  report = null;

  #ticket;
  #steps = 0;
  #closed = false;
  /** @type {{move: string, preview: Preview} | undefined} the step last sent */
  #tried;

  /** @param {string} ticket @param {Briefing & {variant: Variant}} terms */
  constructor(ticket, terms) {
    this.#ticket = ticket;
    this.terms = terms;
    this.capacity = Fraction.parse(terms.capacity);
  }

  /** @param {Order} order */
  static async open(order) {
    const { ticket } = await openRun({ ...order, by_hand: true });
    const game = new Game(ticket, await getBriefing(ticket));
    await game.#decode();
    return game;
  }

  /** The knapsack as a decision would leave it, and how many more copies of the item in hand fit.
   * @param {Decision} decision @returns {Promise<Preview>} */
  async preview(decision) {
    const {
      packing,
      reserved = [],
      most,
      ...sums
    } = await asPlayer(this.#ticket, "preview", spelled(decision));
    const met = new Map([...this.decided, this.item].map((item) => [item?.index, item]));
    const withItem = (/** @type {Entry} */ entry) => ({ ...met.get(entry.index), ...entry });
    return {
      ...sums,
      held: packing.map(withItem),
      reserved: reserved.map(withItem),
      most: BigInt(most),
    };
  }

  async readBit() {
    const read = { offset: this.advice.length, count: 1 };
    this.advice += (await asPlayer(this.#ticket, "advice", read)).bits;
    await this.#decode();
  }

  /** Reads bit by bit, as only its bits tell where a field ends. */
  async readField() {
    const before = this.decoding.fields.length;
    while (this.decoding.next?.field && this.decoding.fields.length === before)
      await this.readBit();
  }

  /** Should this fail, the move before it still stands, and the tape is read in single bits. */
  async #decode() {
    this.decoding = await getDecoding(this.#ticket).catch(() => ({ ...this.decoding, next: null }));
  }

  /** Decides the item in hand and takes the next. After the last, the run finishes, unless
   * something is reserved.
   * @param {Decision} decision */
  async next(decision) {
    const answer = await this.#step("next", decision);
    this.ended = Boolean(answer.end);
    if (this.ended) return this.reserved.length > 0 ? undefined : this.finish({ pack: 0n });
    this.item = answer;
    await this.#decode();
  }

  /** Decides the item in hand and declines the rest. @param {Decision} decision */
  async finish(decision) {
    this.report = await this.#step("finish", decision);
    this.#closed = true;
  }

  /** Frees the run's place at once. Should this fail, the oracle's idle time-out does it. */
  abandon() {
    if (this.#closed) return;
    this.#closed = true;
    asPlayer(this.#ticket, "abort", { reason: "the player left the game" }).catch(() => {});
  }

  /** Nothing changes here unless the oracle accepts, so a failed step can be made again.
   * @param {"next" | "finish"} verb @param {Decision} decision */
  async #step(verb, decision) {
    const move = { step: this.#steps + 1, ...spelled(decision) };
    // If only the answer was lost, the oracle is an item further, and a new preview would mislead.
    if (this.#tried?.move !== JSON.stringify(move))
      this.#tried = { move: JSON.stringify(move), preview: await this.preview(decision) };
    const { held, reserved } = this.#tried.preview;
    const answer = await asPlayer(this.#ticket, verb, move);
    this.#steps++;
    if (this.item) this.decided.push({ ...this.item, count: `${decision.pack}` });
    [this.held, this.reserved] = [held, reserved];
    this.item = null;
    return answer;
  }
}
