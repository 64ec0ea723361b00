/** @import { Answers, Api, Query, StreamEvent, StreamName } from "./types.js" */
/** @import { Credentials } from "./proof.js" */
import { t } from "../ui/i18n.js";
import { ApiError } from "./errors.js";
import { demandProof, PRIVATE_REQUEST } from "./proof.js";

export const MAX_QUERY_LENGTH = 2048;

/** @type {Record<keyof Answers | StreamName, string>} */
const ROUTES = {
  status: "GET /status",
  setCrawl: "PUT /crawl",
  pair: "POST /pairings",
  unpair: "DELETE /pairings",
  search: "GET /search",
  searchDefaults: "GET /search/defaults",
  explore: "GET /explore",
  answer: "GET /answer",
  categories: "GET /categories",
  surprise: "GET /surprise",
  similar: "GET /similar",
  lattice: "GET /lattice",
  preview: "GET /preview",
  opened: "POST /opened",
  clearUse: "DELETE /use",
  example: "GET /example",
  buildExtension: "POST /extension",
  sites: "GET /sites",
  addSite: "POST /sites",
  site: "GET /site",
  setPreference: "PATCH /site",
  removeSite: "DELETE /site",
  icons: "GET /icons",
  importFile: "POST /import",
  exportFile: "GET /export",
  subscriptions: "GET /subscriptions",
  subscribe: "POST /subscriptions",
  unsubscribe: "DELETE /subscriptions",
  settings: "GET /settings",
  changeSettings: "PATCH /settings",
  llm: "GET /llm",
  setLlmKey: "PUT /llm",
  otherEngines: "GET /other-engines",
  setEngineKey: "PUT /other-engines",
  askOtherEngines: "GET /other-engines/search",
};

/**
 * @param {Credentials} credentials
 * @returns {Api}
 */
export function httpApi(credentials) {
  return {
    async call(name, query = {}, body = undefined) {
      const response = await send(credentials, ROUTES[name], query, body);
      if (response.status === 204) return undefined;
      return name === "exportFile" ? response.blob() : response.json();
    },

    async *stream(name, query, signal) {
      try {
        const response = await send(credentials, ROUTES[name], query, undefined, signal);
        for await (const event of eventsOf(response)) {
          if (signal.aborted) return;
          yield event;
          if (event.type === "done") return;
        }
      } catch (error) {
        if (error instanceof ApiError && !signal.aborted) throw error;
      }
      if (!signal.aborted) throw new ApiError("refused", t("Hearch's answer broke off."));
    },
  };
}

/** Leaves out what is undefined, and repeats a name for each item of a list. @param {Query} query */
export function queryString(query) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, String(value)]),
  );
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}

/**
 * @param {Credentials} credentials
 * @param {string} route
 * @param {Query} query
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
async function send(credentials, route, query, body, signal) {
  // The click that is reported also leaves the search page, so there is no time for a proof. Whoever serves
  // that page's origin could read the token from its storage anyway.
  const isLeaving = route === ROUTES.opened && credentials.origin === location.origin;
  if (!isLeaving) await demandProof(credentials);
  const [method, path] = route.split(" ");
  const response = await fetch(`${credentials.origin}/api/v1${path}${queryString(query)}`, {
    ...PRIVATE_REQUEST,
    method,
    signal,
    keepalive: isLeaving,
    headers: {
      Authorization: `Bearer ${credentials.token}`,
      ...(body && { "Content-Type": "application/json" }),
    },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new ApiError("down", t("Hearch did not answer."));
  });
  if (!response.ok) throw await failureOf(response);
  return response;
}

/** @param {Response} response */
async function failureOf(response) {
  const answer = await response.json().catch(() => undefined);
  const kind = response.status === 401 ? "unpaired" : response.status === 404 ? "missing" : "refused";
  const cause = String(
    answer?.error ?? t("Hearch answered with status {status}", { status: response.status }),
  );
  // The backend's lines are written to follow "hearch: " in a terminal.
  const sentence = cause.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return new ApiError(kind, /[.!?。।]$/.test(sentence) ? sentence : `${sentence}.`);
}

/**
 * @param {Response} response
 * @returns {AsyncGenerator<StreamEvent>}
 */
async function* eventsOf(response) {
  if (!response.body) return;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (unfinished + chunk.value).split("\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines) if (line.trim()) yield JSON.parse(line);
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
}
