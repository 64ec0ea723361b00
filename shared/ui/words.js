/** How numbers, dates, languages and sites are put to the user. */
/** @import { Site, Status, Via } from "../api/types.js" */

const CRAWL_STATES = {
  idle: "Nothing is due to be crawled.",
  crawling: "Crawling now.",
  paused: "Crawling is paused.",
  over_budget: "Crawling waits for the budget.",
};

const MONTH = new Intl.DateTimeFormat("en", { year: "numeric", month: "short", timeZone: "UTC" });

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {string} isoDate */
export function monthOf(isoDate) {
  const time = Date.parse(isoDate);
  return Number.isNaN(time) ? "" : MONTH.format(time);
}

/** @param {string} code */
export function languageName(code) {
  try {
    return new Intl.DisplayNames("en", { type: "language" }).of(code) ?? code;
  } catch {
    return code;
  }
}

/** @param {Via} via */
export function viaLine({ kind, query, lang }) {
  return kind === "translated" && lang ? `${languageName(lang)}, via “${query}”` : `via “${query}”`;
}

/** @param {Site} site */
export function progressLine({ pages, pending }) {
  return count(pages, "page") + (pending ? `, ${pending.toLocaleString("en")} to go` : "");
}

/** @param {Status["crawl"]} crawl */
export function crawlLine({ state, message }) {
  return message || CRAWL_STATES[state];
}
