/** How dates, sizes, languages and the crawl are put to the user. */
/** @import { Site, Status, Via } from "../api/types.js" */
import { formatNumber, inEnglishOr, locale, t } from "./i18n.js";

const CRAWL_STATES = {
  idle: t("Nothing is due to be crawled."),
  crawling: t("Crawling now."),
  paused: t("Crawling is paused."),
  over_budget: t("Crawling waits for the budget."),
  offline: t("Hearch cannot reach the internet. It will go on by itself."),
  on_battery: t("On battery, background crawling waits. Sites that you add are still read."),
};

const MONTH = new Intl.DateTimeFormat(locale, { year: "numeric", month: "short", timeZone: "UTC" });

/** @param {string} isoDate */
export function monthOf(isoDate) {
  const time = Date.parse(isoDate);
  return Number.isNaN(time) ? "" : MONTH.format(time);
}

/** @param {number} megabytes */
export function sizeOf(megabytes) {
  return megabytes < 1000
    ? formatNumber(megabytes, { style: "unit", unit: "megabyte", maximumFractionDigits: 0 })
    : formatNumber(megabytes / 1000, { style: "unit", unit: "gigabyte", maximumFractionDigits: 1 });
}

/**
 * @param {number} number
 * @param {number} digits
 */
export function decimal(number, digits) {
  return formatNumber(number, { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** @param {string} code */
function languageName(code) {
  try {
    return new Intl.DisplayNames(locale, { type: "language" }).of(code) ?? code;
  } catch {
    return code;
  }
}

/** @param {Via} via */
export function viaLine({ kind, query, lang }) {
  return kind === "translated" && lang
    ? t("{language}, via “{query}”", { language: languageName(lang), query })
    : t("via “{query}”", { query });
}

/** @param {Site} site */
export function progressLine({ pages, pending }) {
  return pending
    ? t("{count} pages, {pending} to go", { count: pages, pending })
    : t("{count} pages", { count: pages });
}

/**
 * @param {number} pages
 * @param {number} sites
 */
export function libraryLine(pages, sites) {
  return t("{pages} from {sites}", {
    pages: t("{count} pages", { count: pages }),
    sites: t("{count} sites", { count: sites }),
  });
}

/** Whether even the user's own sites must wait. @param {Status["crawl"]} crawl */
export function isHeldUp({ state }) {
  return ["paused", "over_budget", "offline"].includes(state);
}

/** @param {Status["crawl"]} crawl */
export function crawlLine({ state, message }) {
  // The backend's line for a pause names a command, where these pages have a button.
  if (state === "paused" || !message) return CRAWL_STATES[state];
  return ["offline", "on_battery"].includes(state) ? inEnglishOr(message, CRAWL_STATES[state]) : message;
}
