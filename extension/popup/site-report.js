/** What the popup says about a site. It claims no success that Hearch has not reported. */
/** @import { Scope, Site } from "/shared/api/types.js" */
import { h } from "/shared/ui/dom.js";
import { progressLine } from "/shared/ui/words.js";

/** @param {Site} site */
export function isUnderWay({ state }) {
  return state === "queued" || state === "crawling" || state === "candidate";
}

/**
 * @param {Site} site
 * @param {Scope | undefined} addition
 */
export function siteReport(site, addition) {
  if (site.state === "blocked") return [verdict("You have blocked this site.", "")];
  if (site.state === "failed" || site.state === "refused") {
    return [verdict("Hearch could not read this site.", "problem"), h("p", {}, site.reason)];
  }
  const started = site.pages > 0;
  return [
    verdict(headline(addition, started), started ? "success" : ""),
    isUnderWay(site) &&
      h("progress", {
        "aria-label": "Pages read",
        max: site.pages + site.pending || 1,
        value: started && site.pages,
      }),
    h("p", {}, started ? progressLine(site) : site.reason || "Waiting for its first page…"),
    site.penalty !== null &&
      h("p", { class: "quiet" }, `Clutter score ${site.penalty.toFixed(1)} (0 is cleanest)`),
    site.warning && h("p", { class: "note" }, site.warning),
  ];
}

/**
 * @param {Scope | undefined} addition
 * @param {boolean} started
 */
function headline(addition, started) {
  if (!addition) return started ? "Already in your library" : "Already queued";
  const what = {
    site: "this site",
    path: `pages under ${new URL(addition.url).pathname}`,
    page: "this page",
  };
  return `${started ? "Added" : "Queued"} ${what[addition.kind]}`;
}

/**
 * @param {string} text
 * @param {string} style
 */
export function verdict(text, style) {
  return h("p", { class: `verdict ${style}` }, text);
}
