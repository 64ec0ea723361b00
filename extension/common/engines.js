import table from "../engines.json" with { type: "json" };

/**
 * A row of engines.json. In each list of selectors, the first that matches is used.
 * @typedef {object} Engine
 * @property {string} name
 * @property {string[]} hosts
 * @property {string[]} paths Where result pages are.
 * @property {string} query The parameter that holds the query.
 * @property {boolean} [posts] Its form posts, so parameters are read from the form's fields too.
 * @property {Record<string, string[] | undefined>} [only] What parameters must be on the web tab.
 * @property {Record<string, string[] | undefined>} [never] What they are on other tabs.
 * @property {string[]} [area] Everything below the engine's header.
 * @property {string[]} results The column of results.
 * @property {string[]} side The column beside it.
 */

/** @type {Engine[]} */
export const ENGINES = table;

/** @param {string} address */
export function engineAt(address) {
  const url = URL.parse(address);
  return url?.protocol === "https:" ? ENGINES.find(({ hosts }) => hosts.includes(url.host)) : undefined;
}

/** The query of this document, or "" if it is not on the engine's web tab. @param {Engine} engine */
export function currentQuery({ paths, query, posts, only = {}, never = {} }) {
  const parameters = new URLSearchParams(location.search);
  /** @param {string} name */
  const valueOf = (name) => parameters.get(name) ?? (posts ? submittedValue(name) : "");
  const isWebTab =
    paths.includes(location.pathname) &&
    Object.entries(only).every(([name, values]) => values?.includes(valueOf(name))) &&
    !Object.entries(never).some(([name, values]) => values?.includes(valueOf(name)));
  return isWebTab ? valueOf(query).trim() : "";
}

/** @param {string} name */
function submittedValue(name) {
  return document.querySelector(`input[name=${name}]`)?.getAttribute("value") ?? "";
}

/** @param {string[]} selectors */
export function firstOf(selectors = []) {
  return selectors.map((selector) => document.querySelector(selector)).find(Boolean) ?? undefined;
}
