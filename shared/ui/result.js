/** @import { Api, Result } from "../api/types.js" */
/** @import { Favicons } from "./favicons.js" */
/** @import { Child } from "./dom.js" */
import { reportOpened } from "../api/privacy.js";
import { h, outLink } from "./dom.js";
import { t } from "./i18n.js";
import { resultMenu } from "./result-menu.js";
import { titleOf } from "./title.js";
import { monthOf, viaLine } from "./words.js";

/** How many letters of a compact snippet may come before its first match. */
const LONGEST_LEAD = 48;

/**
 * What a surface gives to the results that it draws.
 * @typedef {object} Surface
 * @property {Api} api
 * @property {Favicons} favicons
 * @property {(query: string) => void} search Starts a search for a suggestion.
 * @property {boolean} [newTab] Whether links leave this page open.
 * @property {boolean} [compact]
 * @property {(result: Result) => Child} [footer]
 */

/**
 * @param {Result} result
 * @param {Surface} surface
 */
export function resultCard(result, surface) {
  const card = h("li", { class: "result", "data-site": result.site, "data-url": result.url });
  const link = outLink(result.url, titleOf(result), {
    target: surface.newTab && "_blank",
    ...(!result.outside && reporting(result.url, surface.api)),
  });
  const { toggle, drawer } = resultMenu(result, surface, card);
  const body = h(
    "div",
    { class: "result-body" },
    h("h3", { class: "title", lang: result.lang || undefined, dir: "auto" }, link),
    sourceLine(result, surface.favicons),
    toggle,
    snippetOf(result, surface.compact),
    viaOf(result),
    surface.footer?.(result),
    drawer,
  );
  card.append(body);
  return card;
}

/**
 * The listeners of a link to a result.
 * @param {string} url
 * @param {Api} api
 */
export function reporting(url, api) {
  /** @param {MouseEvent} event */
  const report = ({ button }) => button < 2 && reportOpened(api, url);
  return { onclick: report, onauxclick: report };
}

/**
 * A result as one row of a list of choices.
 * @param {Result} result
 * @param {Favicons} favicons
 */
export function resultRow(result, favicons) {
  const title = h("p", { class: "title", lang: result.lang || undefined, dir: "auto" }, titleOf(result));
  return [title, sourceLine(result, favicons), snippetOf(result, true), viaOf(result)];
}

/**
 * @param {Result} result
 * @param {Favicons} favicons
 */
function sourceLine({ site, published }, favicons) {
  return h(
    "p",
    { class: "source" },
    favicons.draw(site),
    h("span", { class: "site" }, site),
    published && h("time", { datetime: published }, monthOf(published)),
  );
}

/** @param {Result} result */
function viaOf({ via }) {
  return via && h("p", { class: "via" }, viaLine(via));
}

/**
 * The summary of a foreign page, or else the passage that matches.
 * @param {Result} result
 * @param {boolean} [compact] Whether only its beginning will be seen, so that a match must be there.
 */
function snippetOf({ snippet, highlights, summary, lang }, compact = false) {
  const language = { lang: lang || undefined, dir: "auto" };
  if (summary) return h("p", { class: "snippet summary", ...language }, summary);
  if (!snippet) return h("p", { class: "snippet absent" }, t("Only its title is known so far."));
  const codePoints = [...snippet];
  /** @type {(start: number, end?: number) => string} */
  const text = (start, end) => codePoints.slice(start, end).join("");
  let done = compact && highlights.length ? startNear(codePoints, highlights[0][0]) : 0;
  /** @type {Child[]} */
  const pieces = [done > 0 && "… "];
  for (const [start, end] of highlights) {
    if (start < done) continue;
    pieces.push(text(done, start), h("mark", {}, text(start, end)));
    done = end;
  }
  return h("p", { class: "snippet", ...language }, pieces, text(done));
}

/**
 * @param {string[]} codePoints
 * @param {number} match
 */
function startNear(codePoints, match) {
  const isWide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(codePoints.slice(0, match).join(""));
  const lead = isWide ? LONGEST_LEAD / 2 : LONGEST_LEAD;
  if (match <= lead) return 0;
  const space = codePoints.indexOf(" ", match - lead / 2);
  return space >= 0 && space < match ? space + 1 : match - lead / 2;
}
