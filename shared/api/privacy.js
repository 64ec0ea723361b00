/** @import { Api } from "./types.js" */

/** The operations from which the backend learns what was shown, or by which it sends a query on. */
const TELLING = ["search", "explore", "answer", "surprise", "similar", "preview", "askOtherEngines"];

/**
 * The backend as a private window uses it: it is asked to note and send nothing, and is told of no click.
 * @param {Api} api
 * @param {() => boolean} isPrivate
 * @returns {Api}
 */
export function discreetly(api, isPrivate) {
  /** @type {<Query>(name: string, query: Query) => Query} */
  const marked = (name, query) =>
    isPrivate() && TELLING.includes(name) ? { ...query, private: true } : query;
  return {
    call: (name, query, body) =>
      name === "opened" && isPrivate()
        ? /** @type {Promise<any>} */ (Promise.resolve())
        : api.call(name, marked(name, query), body),
    stream: (name, query, signal) => api.stream(name, marked(name, query), signal),
  };
}

/**
 * Tells the library that a result was worth opening. A failure is not worth telling the user.
 * @param {Api} api
 * @param {string} url
 */
export function reportOpened(api, url) {
  return api.call("opened", {}, { url }).catch(() => undefined);
}
