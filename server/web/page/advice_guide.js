// How to read a scheme's tape by hand. This is the same for every instance, so it gives nothing away.
/** @import { Scheme } from "./answers" */
import { el } from "./dom.js";
import { schemeSummary } from "./scheme_form.js";

/** @param {string} point with bits between backticks */
function withCode(point) {
  return el("li", {}, ...point.split("`").map((part, i) => (i % 2 ? el("code", {}, part) : part)));
}

/** @param {Scheme} scheme */
function noAdvice(scheme) {
  return el(
    "section",
    { class: "card guide" },
    el("h2", {}, `${scheme.name} takes no advice`),
    el("p", {}, schemeSummary(scheme)),
    el("p", {}, "So there is no tape to read. At the end, your play is shown beside the scheme's."),
  );
}

/** @param {Scheme} scheme @param {string} numbers its parameters, and what follows from them */
export function adviceGuide(scheme, numbers) {
  if (!scheme.advice) return noAdvice(scheme);
  const points = scheme.guide?.split("\n").filter((point) => point.trim()) ?? [];
  return el(
    "section",
    { class: "card guide" },
    el("h2", {}, `What the advice of ${scheme.name} means`),
    points.length > 0 ? el("ul", {}, ...points.map(withCode)) : el("p", {}, schemeSummary(scheme)),
    numbers && el("p", {}, `Here ${numbers}.`),
    el("small", {}, "The tape never ends. Past the advice it has zeros, which cost like any bit."),
  );
}
