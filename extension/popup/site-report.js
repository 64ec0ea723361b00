/** What the popup says about a site. It claims no success that Hearch has not reported. */
/** @import { Scope, Site } from "/shared/api/types.js" */
import { h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { decimal, progressLine } from "/shared/ui/words.js";

/** @param {Site} site */
export function isUnderWay({ state }) {
  return state === "queued" || state === "crawling" || state === "candidate";
}

/**
 * @param {Site} site
 * @param {Scope | undefined} addition
 * @param {string} [holdUp] Why nothing is being crawled.
 */
export function siteReport(site, addition, holdUp) {
  if (site.state === "blocked") return [verdict(t("You have blocked this site."), "")];
  const started = site.pages > 0;
  if (site.state === "failed" || !(started || isUnderWay(site))) {
    return [verdict(t("Hearch could not read this site."), "problem"), h("p", {}, site.reason)];
  }
  return [
    verdict(headline(addition, started), started ? "success" : ""),
    isUnderWay(site) && (holdUp ? h("p", { class: "note" }, holdUp) : progressBar(site)),
    h("p", {}, started ? progressLine(site) : t("Waiting for its first page…")),
    ...standing(site),
  ];
}

/** @param {Site} site */
function progressBar({ pages, pending }) {
  return h("progress", {
    "aria-label": t("Pages read"),
    max: pages + pending || 1,
    value: pages || undefined,
  });
}

/** @param {Site} site */
function standing({ penalty, warning }) {
  return [
    penalty !== null &&
      h("p", { class: "quiet" }, t("Ads and bloat: {score} (0 is cleanest)", { score: decimal(penalty, 1) })),
    warning && h("p", { class: "note" }, warning),
  ];
}

/**
 * @param {Scope | undefined} addition
 * @param {boolean} started
 */
function headline(addition, started) {
  if (!addition) return started ? t("Already in your library") : t("Already queued");
  if (addition.kind === "page") return started ? t("Added this page") : t("Queued this page");
  if (addition.kind === "site") return started ? t("Added this site") : t("Queued this site");
  const path = new URL(addition.url).pathname;
  return started ? t("Added pages under {path}", { path }) : t("Queued pages under {path}", { path });
}

/**
 * @param {string} text
 * @param {string} style
 */
export function verdict(text, style) {
  return h("p", { class: `verdict ${style}` }, text);
}
