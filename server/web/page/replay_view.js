// Replay: a stored run, step by step.
/** @import { Replay, Run, Scheme } from "./answers" */
/** @import { View } from "./main.js" */
import { getConstants, getReplay, getRun, getSchemes, Refusal } from "./api.js";
import { el, heading, problem } from "./dom.js";
import { counted, instanceName, isOwnPlay, schemeName } from "./format.js";
import { howItWasRead } from "./instance_form.js";
import { parametersWith } from "./labels.js";
import { compareAddress } from "./link.js";
import { outcome } from "./outcome.js";
import { besideScheme, missedByOwnMoves } from "./own_play.js";
import { schemeSummary } from "./scheme_form.js";
import { stepViewer } from "./step_viewer.js";
import { variantName } from "./variants.js";
import { isUntrusted, tapeChanges } from "./wrong_bits.js";

/** @param {Run} run @param {Scheme} [scheme] @param {string} constants */
function title(run, scheme, constants = "") {
  const mode = run.mode === "local" ? "" : ` in ${run.mode} mode`;
  const facts = [
    variantName(run.variant),
    parametersWith(run.params, constants),
    ...tapeChanges(run),
    run.scheme && isUntrusted(run) && "no guarantee is claimed",
    run.by_hand ? "played by hand" : `played by the ${run.player}${mode}`,
  ];
  const [whose, summary] = isOwnPlay(run)
    ? [
        run.by_hand ? "Your play" : "A caller's play",
        scheme?.advice === false
          ? `Moves of the player's own, in place of those of ${run.scheme}.`
          : `With the tape of ${run.scheme}, but moves of the player's own.`,
      ]
    : [schemeName(run), scheme && schemeSummary(scheme)];
  const compare = el(
    "a",
    { href: compareAddress(run.instance, run.variant) },
    "Compare all schemes on this instance",
  );
  return heading(
    `${whose} on ${instanceName(run)}`,
    summary && el("span", { class: "summary" }, summary),
    facts.filter(Boolean).join(" · "),
    el("span", { class: "onward" }, " · ", compare),
  );
}

/** @param {Replay} replay */
function cutShort({ arrivals, fields }) {
  const covered = `${counted(arrivals.at(-1)?.last ?? 0, "item")} and ${counted(fields.length, "field")}`;
  const words = `This run is too long to show whole. The replay has its first ${covered}`;
  return el("p", { class: "note" }, `${words}; the figures are for all of it.`);
}

/** A run that is not finished, or whose instance is gone, has a refusal in place of its replay.
 * @param {string} id @returns {Promise<{run: Run, replay?: Replay, refusal?: Refusal}>} */
async function load(id) {
  try {
    const replay = await getReplay(id);
    return { run: replay.run, replay };
  } catch (error) {
    if (!(error instanceof Refusal) || ![409, 410].includes(error.status)) throw error;
    return { run: await getRun(id), refusal: error };
  }
}

/** @type {View} */
export async function replayView(visit) {
  const [{ run, replay, refusal }, schemes] = await Promise.all([
    load(visit.subject),
    getSchemes(),
  ]);
  const scheme = schemes.find(({ name }) => name === run.scheme);
  if (run.state === "finished") run.own_moves = await missedByOwnMoves(run);
  const beside = run.state === "finished" && isOwnPlay(run) ? await besideScheme(run) : null;
  const schemePlay = replay && beside?.schemePlay && (await getReplay(beside.schemePlay.id));
  const hasLabels = run.state === "finished" && scheme?.guide && scheme.build === run.scheme_build;
  const constants = replay?.constants ?? (hasLabels ? await getConstants(run) : "");
  visit.left.throwIfAborted();
  const figures = [howItWasRead(run), run.state === "finished" && outcome(run), beside?.node];
  if (!replay) return el("div", {}, title(run, scheme, constants), ...figures, problem(refusal));

  const { board, list } = stepViewer(replay, visit, scheme, schemePlay);
  const [head, note] = [title(run, scheme, constants), !replay.complete && cutShort(replay)];
  if (visit.query.has("present")) return el("div", { class: "presenting" }, head, note, board);
  return el("div", { class: "replay" }, head, ...figures, note, board, list);
}
