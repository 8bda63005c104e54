// Play it yourself: the visitor is the online algorithm.
/** @import { Report, Scheme } from "./answers" */
/** @import { Child } from "./dom.js" */
/** @import { View } from "./main.js" */
/** @import { Choice } from "./scheme_form.js" */
/** @import { Offer } from "./variants.js" */
import { adviceGuide } from "./advice_guide.js";
import { getConstants, getSchemes, upload } from "./api.js";
import { button, el, fill, form, heading, labelled, select, workLine } from "./dom.js";
import { examples, surprise } from "./examples.js";
import { counted, ratio } from "./format.js";
import { Fraction } from "./fraction.js";
import { Game } from "./game.js";
import { draftName, howItWasRead, uploadDraft } from "./instance_form.js";
import { parametersWith } from "./labels.js";
import { keepLink, readLink } from "./link.js";
import { outcome } from "./outcome.js";
import { besideScheme } from "./own_play.js";
import { playBoard } from "./play_board.js";
import { schemeForm } from "./scheme_form.js";
import { hasRemoval, hasReservation, offerOf, variantName, variantRule } from "./variants.js";

/** @param {{name: string, text: string}} instance */
const uploadText = ({ name, text }) => upload(text, { name });

/** The schemes with a tape to read. With removal or reservation there is a game without one.
 * @param {Scheme[]} schemes @returns {Offer} */
const playableAmong = (schemes) => (variant) =>
  offerOf(schemes)(variant).filter(
    ({ advice }) => advice || hasRemoval(variant) || hasReservation(variant),
  );

/** The constants for a capacity of 1, or nothing while a parameter is no plain number.
 * @param {Choice} choice */
async function constantsAsTyped(choice) {
  const numbers = Object.entries(choice.params).map(([name, text]) => [
    name,
    Fraction.typed(text)?.toString(),
  ]);
  if (numbers.some(([, number]) => !number)) return "";
  const params = Object.fromEntries(numbers);
  return parametersWith(params, await getConstants({ ...choice, params }));
}

/** @param {Report} report @param {() => void} again */
async function ending(report, again) {
  const cost = `You paid for ${counted(report.advice_bits, "bit")} of advice, in the ${variantName(report.variant)}`;
  return [
    heading(`Your ratio is ${ratio(report)}`, `${cost}. The best ratio is 1.`),
    howItWasRead(report),
    outcome(report),
    (await besideScheme(report)).node,
    el(
      "div",
      { class: "actions" },
      el(
        "a",
        { class: "button primary", href: `#/runs/${report.id}` },
        "Replay it beside the optimum",
      ),
      button("Play again", again),
    ),
  ];
}

/** @type {View} */
export async function playView({ query, left }) {
  const offer = playableAmong(await getSchemes());
  const node = el("div");
  const source = select([
    ["surprise", "A surprise: a few random items"],
    ["draft", `From the Run page: ${draftName()}`],
    ...examples.map(({ key, name }) => /** @type {[string, string]} */ ([key, name])),
  ]);
  const link = readLink(query, offer, { variant: "unbounded", scheme: "one-bit", params: {} });
  if (link.example) source.value = link.example.key;
  const chosenExample = () => examples.find(({ key }) => key === source.value);
  const scheme = schemeForm(offer, link.choice);
  source.addEventListener("change", () => {
    const variant = chosenExample()?.variant;
    if (variant) scheme.chooseVariant(variant);
  });
  const work = workLine();
  const guide = el("div");
  let changes = 0;
  /** Answers may come out of order, and only that to the latest change is shown. */
  async function explain() {
    const [change, chosen] = [++changes, scheme.chosen()];
    const numbers = await constantsAsTyped(scheme.read());
    if (change === changes) fill(guide, adviceGuide(chosen, numbers));
  }
  function follow() {
    explain();
    keepLink("play", chosenExample(), scheme);
  }

  /** @param {Child[]} children */
  function turnTo(...children) {
    fill(node, ...children);
    node.querySelector("h1")?.focus();
  }

  async function start() {
    work.tell("The oracle is writing your tape…");
    const [choice, chosen] = [scheme.read(), scheme.chosen()];
    const instance = await (source.value === "draft"
      ? uploadDraft()
      : uploadText(chosenExample() ?? surprise()));
    const game = await Game.open({ instance: instance.id, ...choice });
    if (left.aborted) return game.abandon();
    left.addEventListener("abort", () => game.abandon());
    const numbers = parametersWith(game.terms.params, game.decoding.constants);
    const quit = button("Give up", () => {
      game.abandon();
      turnTo(setup);
    });
    turnTo(
      heading(
        "Your turn",
        `In the ${variantName(choice.variant)}, the player ${variantRule(choice.variant)}. `,
        "Any item may be the last. ",
        numbers,
      ),
      playBoard(game, chosen.advice, async (report) =>
        turnTo(...(await ending(report, () => turnTo(setup)))),
      ),
      adviceGuide(chosen, numbers),
      quit,
    );
  }

  const settings = el(
    "section",
    { class: "card", input: follow, change: follow },
    el("h2", {}, "The game"),
    labelled("Instance", source, "You will meet its items one at a time, and not know how many."),
    scheme.node,
    el("div", { class: "actions" }, el("button", { class: "primary" }, "Start")),
    work.node,
  );
  const setup = form(
    () => work.attempt(start),
    heading("Play it yourself", "Be the online algorithm. Gain much, and read few bits."),
    ...link.complaints,
    el("div", { class: "columns" }, settings, guide),
  );
  await explain();
  node.append(setup);
  return node;
}
