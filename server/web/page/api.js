// The oracle's routes. A failure is an Error whose message is fit to show.
/** @import { Briefing, Decoding, Instance, Order, Replay, Run, RunPage, Scheme, Upload, Variant } from "./answers" */
import { askForToken, token } from "./token.js";

export class Refusal extends Error {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** Paths are relative, so that the page also works under a proxy's prefix.
 * @param {string} path @param {RequestInit} options @returns {Promise<any>} */
async function send(path, options) {
  const response = await fetch(`v1/${path}`, { cache: "no-store", ...options }).catch(() => {
    throw new Error("the oracle does not answer; is it still running?");
  });
  const answer = await response.json().catch(() => null);
  if (response.ok && (answer || response.status === 204)) return answer;
  const detail = answer?.detail ?? `the answer (HTTP ${response.status}) is not the oracle's`;
  throw new Refusal(response.status, detail);
}

/** @param {string} path @param {RequestInit} options @returns {Promise<any>} */
async function asOperator(path, options = {}) {
  for (;;) {
    const sent = token;
    try {
      return await send(path, {
        ...options,
        headers: { ...options.headers, ...(sent && { Authorization: `Bearer ${sent}` }) },
      });
    } catch (error) {
      // With a token, 403 means that it is the workers'.
      const locked =
        error instanceof Refusal && (error.status === 401 || (error.status === 403 && sent));
      if (!locked || !(await askForToken(sent, error.message))) throw error;
    }
  }
}

/** @param {object} body */
const post = (body) => ({ method: "POST", body: JSON.stringify(body) });

/** @returns {Promise<Scheme[]>} */
export const getSchemes = () => asOperator("schemes");

/** @param {Blob | string} body @param {Record<string, string>} query @returns {Promise<Upload>} */
export const upload = (body, query) =>
  asOperator(`instances?${new URLSearchParams(query)}`, { method: "POST", body });

/** @param {string} id @returns {Promise<Instance>} */
export const getInstance = (id) => asOperator(`instances/${encodeURIComponent(id)}`);

/** The oracle plays the scheme's decoder itself.
 * @param {Order} order @param {string} [key] gives the same run each time @returns {Promise<Run>} */
export const playRun = (order, key) =>
  asOperator("runs", {
    ...post({ ...order, player: "oracle" }),
    headers: key ? { "Idempotency-Key": key } : {},
  });

/** @param {Order} order @returns {Promise<Run & {ticket: string}>} */
export const openRun = (order) => asOperator("runs", post(order));

/** @param {string} id @returns {Promise<Run>} */
export const getRun = (id) => asOperator(`runs/${encodeURIComponent(id)}`);

/** @param {string} id @returns {Promise<null>} */
export const deleteRun = (id) => asOperator(`runs/${encodeURIComponent(id)}`, { method: "DELETE" });

/** @param {string} id @returns {Promise<Replay>} */
export const getReplay = (id) => asOperator(`runs/${encodeURIComponent(id)}/replay?labels=decoder`);

/** The numbers that follow from a scheme's parameters, or nothing if it refuses them.
 * @param {{scheme: string | null, variant: Variant, params: Record<string, string>, capacity?: string}} terms
 * @returns {Promise<string>} */
export const getConstants = ({ scheme, variant, params, capacity }) =>
  asOperator("decodings", post({ scheme, variant, params, capacity })).then(
    ({ constants }) => constants,
    () => "",
  );

/** @param {string[]} runs @returns {Promise<import("./draw.js").Figure>} */
export const chartRuns = (runs) => asOperator("comparisons", post({ runs }));

/** @param {number} offset @param {number} limit @returns {Promise<RunPage>} */
export const listRuns = (offset, limit) => asOperator(`runs?offset=${offset}&limit=${limit}`);

/** @param {string} ticket @returns {Promise<Briefing & {variant: Variant}>} */
export const getBriefing = (ticket) => send(`play/${ticket}`, {});

/** What the scheme's decoder makes of the bits paid for and the items shown.
 * @param {string} ticket @returns {Promise<Decoding>} */
export const getDecoding = (ticket) => send(`play/${ticket}/decoding`, {});

/** A player has the ticket and no token. An abort is sent even as the tab closes.
 * @param {string} ticket @param {"next" | "preview" | "advice" | "finish" | "abort"} verb @param {object} body */
export const asPlayer = (ticket, verb, body) =>
  send(`play/${ticket}/${verb}`, { ...post(body), keepalive: verb === "abort" });
