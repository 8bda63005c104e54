// Shows the data that the page carries: see page.c and summary.h.
/** @import { Figure } from "../../common/charts/draw.js" */
import { downloadButtons } from "../../common/charts/downloads.js";
import { drawChart } from "../../common/charts/draw.js";

/**
 * @typedef {object} Figures Of an algorithm, on some instances. An infinite ratio is null.
 * @property {number} runs
 * @property {number} mean_advice_bits
 * @property {number} most_advice_bits
 * @property {number | null} geometric_mean_ratio_decimal
 * @property {number | null} median_ratio_decimal
 * @property {number | null} worst_ratio_decimal
 * @property {string} worst_instance
 * @property {string | null} guarantee
 * @property {string} verdict
 * @property {number} broken
 * @typedef {object} Algorithm A scheme with its parameters set.
 * @property {string} label The scheme, with its build where it has several.
 * @property {string} params
 * @property {string | null} epsilon
 * @property {string} noise
 * @property {number} unproven
 * @property {Figures | null} covered
 * @property {Figures | null} not_covered
 * @typedef {{rows: number, instances: number, broken: number, schemes: Algorithm[]}} Summary
 * @typedef {{name: string, heading: string, caption: string,
 *   figures: [epsilon: string, figure: Figure][]}} Kind
 * @typedef {{variant: string, summary: Summary, groups: (Summary & {group: string})[],
 *   charts: Kind[]}} Variant
 */

/** Pixels for each point of a figure's height. */
const CHART_ZOOM = 2;

/** @param {string} selector @param {ParentNode} within @returns {any} */
const find = (selector, within = document) => within.querySelector(selector);

/** @type {{grouping: string, variants: Variant[]}} */
const data = JSON.parse(find("#data").textContent);

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(selector: string, count: number, text: string) => void} */
function warn(selector, count, text) {
  find(selector).hidden = count === 0;
  find(selector).textContent = text;
}

/** Fills the list in a label, and shows what is chosen, now and after each change.
 * @param {HTMLElement} label @param {string[]} names @param {number} first
 * @param {(position: number) => void} show */
function offer(label, names, first, show) {
  const select = find("select", label);
  select.replaceChildren(...names.map((name) => new Option(name)));
  select.selectedIndex = first;
  select.onchange = () => show(select.selectedIndex);
  label.hidden = names.length < 2;
  show(first);
}

/** The smallest ε comes last, and is chosen at first. @param {Kind} kind @param {string} variant */
function addChart({ name, heading, caption, figures }, variant) {
  const section = find("section", document.importNode(find("template").content, true));
  section.id = name;
  find("h2", section).textContent = find("canvas", section).ariaLabel = heading;
  find("p", section).textContent = caption;
  find("#charts").append(section);
  const epsilons = figures.map(([epsilon]) => epsilon);
  offer(find("label", section), epsilons, figures.length - 1, (position) => {
    const [, figure] = figures[position];
    find(".chart", section).style.height = `${CHART_ZOOM * figure.height}px`;
    find(".downloads", section).replaceChildren(...downloadButtons(figure, `${name}-${variant}`));
    drawChart(find("canvas", section), figure);
  });
}

/** @param {Algorithm} one @param {Figures} figures @param {boolean} hasNoise */
function addRow(one, figures, hasNoise) {
  const bits = figures.broken > 0 ? `; the bound on the bits is broken in ${figures.broken}` : "";
  const unclaimed = figures === one.covered ? "only without noise" : `none${bits}`;
  const row = find("tbody").insertRow();
  const cells = [
    `${one.label} ${one.params}`.trim(),
    one.epsilon ?? "",
    ...(hasNoise ? [one.noise] : []),
    figures.runs.toLocaleString("en"),
    figures.mean_advice_bits.toFixed(1),
    String(figures.most_advice_bits),
    figures.geometric_mean_ratio_decimal?.toPrecision(6) ?? "∞",
    figures.median_ratio_decimal?.toPrecision(6) ?? "∞",
    figures.worst_ratio_decimal?.toPrecision(6) ?? "∞",
    figures.guarantee ? `${figures.guarantee}, ${figures.verdict}` : unclaimed,
    figures.worst_instance,
  ];
  for (const text of cells) row.insertCell().textContent = text;
  row.classList.toggle("broken", figures.broken > 0);
}

/** @param {Variant} shown */
function showTable({ summary, groups }) {
  const hasNoise = summary.schemes.some(({ noise }) => noise !== "0");
  const choices = groups.length > 1 ? groups : [];
  const names = ["all", ...choices.map(({ group }) => `${data.grouping} ${group}`)];
  offer(find("#group"), names, 0, (position) => {
    find("tbody").replaceChildren();
    for (const one of [summary, ...choices][position].schemes)
      for (const figures of [one.covered, one.not_covered])
        if (figures) addRow(one, figures, hasNoise);
  });
  const unproven = summary.schemes.reduce((sum, one) => sum + one.unproven, 0);
  const doubt = "the optimum is not proven, so the ratio may be too low.";
  warn("#unproven", unproven, `In ${counted(unproven, "run")} ${doubt}`);
  find("#noise-column").hidden = find("#right-advice").hidden = !hasNoise;
  find("#schemes").hidden = false;
}

/** @param {Variant} shown */
function showVariant(shown) {
  const { variant, summary, charts } = shown;
  find("#overview").textContent =
    `${counted(summary.rows, "run")} on ${counted(summary.instances, "instance")}, ` +
    `in the variant ${variant}`;
  for (const canvas of document.querySelectorAll("canvas")) Chart.getChart(canvas)?.destroy();
  find("#charts").replaceChildren();
  for (const kind of charts) if (kind.figures.length > 0) addChart(kind, variant);
  showTable(shown);
}

const broken = data.variants.reduce((sum, { summary }) => sum + summary.broken, 0);
warn("#alarm", broken, `A guarantee was broken in ${counted(broken, "run")}.`);
find("#overview").textContent = "0 runs on 0 instances";
if (data.variants.length > 0) {
  const names = data.variants.map(({ variant }) => variant);
  const firstBroken = data.variants.findIndex(({ summary }) => summary.broken > 0);
  offer(find("#variant"), names, Math.max(firstBroken, 0), (i) => showVariant(data.variants[i]));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    for (const select of document.querySelectorAll("#charts select"))
      select.dispatchEvent(new Event("change"));
  });
}
