/** The one-line states of the panel, each with its next step. */
/** @import { Status } from "/shared/api/types.js" */
/** @import { Line } from "./frame.js" */
import { kindOf, messageOf } from "/shared/api/errors.js";
import { count } from "/shared/ui/words.js";
import { ask } from "../common/messages.js";

/** A library may crawl for ever; with this many pages, that no longer explains a miss. */
const FILLED_PAGES = 5000;

/** @param {Status} status */
export function isFilling({ pages, pending, searchable, crawl }) {
  const isWorking = crawl.state === "crawling" || (crawl.state === "idle" && pending > 0);
  return !searchable || (isWorking && pages < FILLED_PAGES);
}

/**
 * @param {unknown} error
 * @param {() => void} retry
 * @returns {Line}
 */
export function troubleLine(error, retry) {
  const options = () => ask("openOptions");
  const lines = {
    down: { text: "Hearch is not running.", step: "How to start it", take: options },
    unpaired: { text: "Hearch is not paired.", step: "Pair it", take: options },
    refused: { text: messageOf(error), step: "Try again", take: retry },
  };
  const kind = kindOf(error);
  return { ...lines[kind === "missing" ? "refused" : kind], isTrouble: true };
}

/**
 * @param {string} query
 * @param {Status} status
 * @returns {Line}
 */
export function missLine(query, status) {
  const take = () => ask("openSearchPage", { view: "library" });
  if (isFilling(status)) {
    return { text: `Hearch is still filling: ${count(status.pages, "page")}.`, step: "Progress", take };
  }
  if (status.pages === 0) return { text: "Your Hearch library is empty.", step: "Add sites", take };
  return { ...searchStep(query, "Look anyway"), text: "Nothing good in your library." };
}

/**
 * @param {string} query
 * @returns {Line}
 */
export function alreadyShownLine(query) {
  return { ...searchStep(query, "See more"), text: "Your library's finds are listed here." };
}

/**
 * @param {string} q
 * @param {string} step
 */
function searchStep(q, step) {
  return { step, take: () => ask("openSearchPage", { q }) };
}
