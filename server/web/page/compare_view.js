// Compare: every scheme of a variant on one instance, and those that take an ε at each of several.
/** @import { Instance, Report, Run, Scheme, Variant } from "./answers" */
/** @import { Figure } from "./draw.js" */
/** @import { Example } from "./examples.js" */
/** @import { View } from "./main.js" */
/** @import { Choice } from "./scheme_form.js" */
import { chartRuns, getInstance, getSchemes, playRun, Refusal } from "./api.js";
import { compareChart } from "./compare_chart.js";
import { downloadCsv } from "./csv.js";
import {
  button,
  el,
  fill,
  form,
  heading,
  labelled,
  problem,
  remarked,
  table,
  textInput,
  workLine,
} from "./dom.js";
import { downloadButtons } from "./downloads.js";
import {
  draftExample,
  draftFrom,
  howItWasRead,
  instanceForm,
  uploadDraft,
} from "./instance_form.js";
import { compareAddress, readCompareLink } from "./link.js";
import { verdict } from "./outcome.js";
import { seedControl, USUAL_SEED } from "./scheme_form.js";
import { REPORT_FIELDS } from "./tables.js";
import { offerOf, variantControl, variantName } from "./variants.js";
import { counted, grouped, instanceName, parameters, quantity, ratio } from "./format.js";

const USUAL_EPSILONS = "1, 1/2, 1/5, 1/10, 1/20, 1/100";
const COLUMNS = ["Scheme", "Bits#", "Ratio#", "Gain#", "Guarantee#", "Verdict"];
const CSV_COLUMNS = REPORT_FIELDS.filter(({ column }) => column > 0)
  .sort((one, other) => one.column - other.column)
  .map(({ name }) => name);

/** @typedef {{choice: Choice, report?: Report, fault?: string}} Trial */

/** The last comparison, kept for coming back from one of its replays. */
let last = {
  subject: "",
  example: /** @type {Example | undefined} */ (undefined),
  variant: /** @type {Variant} */ ("unbounded"),
  epsilons: USUAL_EPSILONS,
  trials: /** @type {Trial[]} */ ([]),
  figure: /** @type {Figure | null} */ (null),
  chartFault: /** @type {unknown} */ (null),
};

/** @param {Scheme[]} schemes @param {Variant} variant @param {string[]} epsilons
 * @returns {Choice[]} */
function choicesFor(schemes, variant, epsilons) {
  return schemes.flatMap(({ name: scheme, parameters: taken }) =>
    taken.some(({ name }) => name === "epsilon")
      ? epsilons.map((epsilon) => ({ variant, scheme, params: { epsilon } }))
      : { variant, scheme, params: {} },
  );
}

/** One scheme's failure, or its dislike of an ε, takes only its own row.
 * @param {Choice} choice @param {Promise<Run>} playing @returns {Promise<Trial>} */
async function trialOf(choice, playing) {
  try {
    const run = await playing;
    return run.state === "finished" ? { choice, report: run } : { choice, fault: run.reason };
  } catch (error) {
    if (!(error instanceof Refusal) || [401, 403, 404].includes(error.status)) throw error;
    return { choice, fault: error.message };
  }
}

/** The table is worth showing without it. @param {string[]} ids */
async function chartOf(ids) {
  try {
    return { figure: ids.length > 0 ? await chartRuns(ids) : null, chartFault: null };
  } catch (error) {
    return { figure: null, chartFault: error };
  }
}

/** @param {Trial} trial */
function row({ choice, report, fault }) {
  if (!report) {
    const words = el("span", { class: "fault" }, `Failed: ${fault}`);
    return [remarked(choice.scheme, parameters(choice.params)), "–", "–", "–", "–", words];
  }
  const seed = report.coin_flips > 0 && `seed ${report.seed}`;
  return [
    remarked(
      el("a", { href: `#/runs/${report.id}` }, choice.scheme),
      [parameters(report.params), seed].filter(Boolean).join(", "),
    ),
    grouped(report.advice_bits),
    ratio(report),
    quantity(report.gain),
    report.guarantee ? quantity(report.guarantee) : "–",
    el("span", { class: "quiet" }, verdict(report)),
  ];
}

/** @param {Report[]} reports */
function download(reports) {
  const records = reports.map((report) => ({
    ...report,
    instance: instanceName(report),
    epsilon: report.params.epsilon,
  }));
  downloadCsv("comparison.csv", CSV_COLUMNS, records);
}

/** @param {AbortSignal} left */
function results(left) {
  const node = el("section", { class: "card results", tabindex: -1, hidden: true });
  const chart = compareChart();
  const theme = matchMedia("(prefers-color-scheme: dark)");
  theme.addEventListener("change", () => chart.show(), { signal: left });
  left.addEventListener("abort", () => chart.show(null));

  /** @param {Partial<typeof last>} comparison */
  function show({ variant, trials = [], figure = null, chartFault = null }) {
    const reports = trials.flatMap(({ report }) => report ?? []);
    const notes = [
      "Lower and further left is better. A scheme's name leads to its replay.",
      reports.some(({ coin_flips }) => coin_flips > 0) && "A run with a seed is one draw of coins.",
      reports.some(({ optimal }) => !optimal) && "The optimum is not proven: ratios may be larger.",
    ];
    node.hidden = trials.length === 0;
    fill(
      node,
      el(
        "h2",
        {},
        "Bits against ratio",
        reports[0] && ` on ${instanceName(reports[0])}, ${variantName(reports[0].variant)}`,
      ),
      reports[0] && howItWasRead(reports[0]),
      chart.node,
      chartFault !== null && el("div", {}, "The chart cannot be drawn.", problem(chartFault)),
      el("small", {}, notes.filter(Boolean).join(" ")),
      table("Comparison", COLUMNS, trials.map(row)),
      el(
        "div",
        { class: "actions" },
        button("Download CSV", () => download(reports)),
        ...(figure ? downloadButtons(figure, `comparison-${variant}`) : []),
      ),
    );
    chart.show(figure);
  }
  return { node, show };
}

/** @param {Instance} instance */
function storedInstance({ id, name, items }) {
  return el(
    "section",
    { class: "card" },
    el("h2", {}, "Instance"),
    el("p", {}, el("b", {}, name ?? id), `, with ${counted(items, "item")}.`),
    el("a", { href: "#/compare" }, "Choose another"),
  );
}

/** @type {View} */
export async function compareView({ subject, query, left }) {
  const offer = offerOf(await getSchemes());
  const stored = subject ? await getInstance(subject) : null;
  left.throwIfAborted();
  const link = readCompareLink(query, stored !== null);
  if (link.example) draftFrom(link.example);
  const epsilons = textInput(link.epsilons ?? last.epsilons, {
    required: true,
    pattern: ".*[^, ].*",
  });
  const [seed, work, found] = [seedControl(query.get("seed")), workLine(), results(left)];
  const title = el("h2");
  const variant = variantControl(link.variant, follow);
  const values = () => epsilons.value.split(/[\s,]+/).filter(Boolean);
  function keepAddress() {
    const address = compareAddress(subject, variant.read(), {
      example: stored ? undefined : draftExample(),
      epsilon: epsilons.value !== USUAL_EPSILONS && values().join(","),
      seed: seed.read() !== USUAL_SEED && seed.read(),
    });
    if (address !== location.hash) history.replaceState(null, "", address);
  }
  /** Results on another example than the link's would pass for its own. */
  const isLast = () =>
    last.subject === subject &&
    last.variant === variant.read() &&
    (!link.example || link.example === last.example);
  function follow() {
    fill(title, counted(offer(variant.read()).length, "scheme"));
    found.show(isLast() ? last : {});
  }
  follow();

  async function compare() {
    const [played, example] = [variant.read(), draftExample()];
    const choices = choicesFor(offer(played), played, values());
    work.tell("Uploading the instance…");
    const terms = { instance: (stored ?? (await uploadDraft())).id, seed: seed.read() };
    const trials = [];
    for (const choice of choices) {
      work.tell(`Run ${trials.length + 1} of ${choices.length}: ${choice.scheme}…`);
      trials.push(await trialOf(choice, playRun({ ...terms, ...choice })));
      if (left.aborted) return;
    }
    const ids = trials.flatMap(({ report }) => report?.id ?? []);
    const chart = await chartOf(ids);
    if (left.aborted) return;
    last = { subject, example, variant: played, epsilons: epsilons.value, trials, ...chart };
    found.show(last);
    found.node.focus({ preventScroll: true });
    found.node.scrollIntoView();
  }

  const settings = el(
    "section",
    { class: "card" },
    title,
    variant.node,
    labelled("Values of ε", epsilons, "A scheme that takes an ε runs once for each."),
    seed.node,
    el("div", { class: "actions" }, el("button", { class: "primary" }, "Compare all schemes")),
    work.node,
  );
  return form(
    () => work.attempt(compare),
    heading("Compare", "How much ratio does each further bit buy?"),
    ...link.complaints,
    el(
      "div",
      { class: "columns", input: keepAddress, change: keepAddress },
      stored ? storedInstance(stored) : instanceForm(variant.choose),
      settings,
    ),
    found.node,
  );
}
