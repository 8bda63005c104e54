// A play that was not the scheme's, beside what the scheme does on the same instance.
/** @import { Report } from "./answers" */
import { getRun, playRun } from "./api.js";
import { el, problem, remarked, table } from "./dom.js";
import { grouped, quantity, ratio, schemeName, short } from "./format.js";
import { verdict } from "./outcome.js";
import { trueOrder } from "./wrong_bits.js";

const COLUMNS = ["Player", "Ratio#", "Bits#", "Gain#", "Guarantee"];

/** @param {Report} report */
export const playerName = (report) => (report.by_hand ? "You" : "The caller");

/** @param {Report} report */
const figures = (report) => [ratio(report), grouped(report.advice_bits), quantity(report.gain)];

/** It is stored once, however often this is asked. @param {Report} own */
async function playScheme(own) {
  const run = await playRun(trueOrder(own), `beside-${own.id}`);
  if (run.state !== "finished") throw new Error(run.reason);
  return run;
}

/** The oracle cannot tell what a caller runs. So a claim that a caller misses is held against
 * the scheme, unless the scheme itself is seen to move otherwise. @param {Report} report */
export async function missedByOwnMoves(report) {
  const missed = report.within_guarantee === false || report.within_bits === false;
  if (report.by_hand || report.player !== "caller" || !missed) return false;
  const plays = await Promise.all([getRun(report.id), playScheme(report)]).catch(() => []);
  const moves = plays.map(
    (run) =>
      run.state === "finished" &&
      JSON.stringify([run.packing, run.removed, run.reserved, run.advice_bits]),
  );
  return moves[0] !== moves[1];
}

/** Without the scheme's run, the table gives way to the reason.
 * @param {Report} own @returns {Promise<{node: HTMLElement, schemePlay?: Report}>} */
export async function besideScheme(own) {
  const title = el("h2", {}, `What ${schemeName(own)} would have done`);
  try {
    const run = await playScheme(own);
    const link = el("a", { href: `#/runs/${run.id}` }, schemeName(run));
    const rows = [
      [
        playerName(own),
        ...figures(own),
        el("span", { class: "quiet" }, "it covers only the scheme's moves"),
      ],
      [link, ...figures(run), remarked(run.guarantee && short(run.guarantee), verdict(run))],
    ];
    return {
      node: el("section", { class: "card beside" }, title, table("Both plays", COLUMNS, rows)),
      schemePlay: run,
    };
  } catch (error) {
    return { node: el("section", { class: "card beside" }, title, problem(error)) };
  }
}
