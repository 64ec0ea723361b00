/** The one-line states of the panel, each with its next step. */
/** @import { Status } from "/shared/api/types.js" */
/** @import { Line } from "./frame.js" */
import { kindOf, messageOf } from "/shared/api/errors.js";
import { t } from "/shared/ui/i18n.js";
import { isHeldUp } from "/shared/ui/words.js";
import { ask } from "../common/messages.js";

/** A library may crawl for ever; with this many pages, that no longer explains a miss. */
const FILLED_PAGES = 5000;

/** @param {Status} status */
export function isFilling({ pages, pending, searchable, crawl }) {
  const isWorking = crawl.state === "crawling" || (!isHeldUp(crawl) && pending > 0);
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
    down: { text: t("Hearch is not running."), step: t("How to start it"), take: options },
    unpaired: { text: t("Hearch is not paired."), step: t("Pair it"), take: options },
    refused: { text: messageOf(error), step: t("Try again"), take: retry },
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
    return {
      text: t("Hearch is still filling: {count} pages.", { count: status.pages }),
      step: t("Progress"),
      take,
    };
  }
  if (status.pages === 0) return { text: t("Your Hearch library is empty."), step: t("Add sites"), take };
  return { ...searchStep(query, t("Look anyway")), text: t("Nothing good in your library.") };
}

/**
 * @param {string} query
 * @returns {Line}
 */
export function alreadyShownLine(query) {
  return { ...searchStep(query, t("See more")), text: t("Your library's finds are listed here.") };
}

/**
 * @param {string} q
 * @param {string} step
 */
function searchStep(q, step) {
  return { step, take: () => ask("openSearchPage", { q }) };
}
