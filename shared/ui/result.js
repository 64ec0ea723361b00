/** @import { Api, Result } from "../api/types.js" */
/** @import { Favicons } from "./favicons.js" */
/** @import { Child } from "./dom.js" */
import { h, outLink } from "./dom.js";
import { resultMenu } from "./result-menu.js";
import { monthOf, viaLine } from "./words.js";

/**
 * What a surface gives to the results that it draws.
 * @typedef {object} Surface
 * @property {Api} api
 * @property {Favicons} favicons
 * @property {(query: string) => void} search Starts a search for a suggestion.
 * @property {boolean} [newTab] Whether links leave this page open.
 * @property {(result: Result) => Child} [footer]
 */

/**
 * @param {Result} result
 * @param {Surface} surface
 */
export function resultCard(result, surface) {
  const card = h("li", { class: "result", "data-site": result.site });
  const link = outLink(result.url, titleOf(result), { target: surface.newTab && "_blank" });
  const { toggle, drawer } = resultMenu(result, surface, card);
  const body = h(
    "div",
    { class: "result-body" },
    h("h3", { class: "title", lang: result.lang || undefined, dir: "auto" }, link),
    sourceLine(result, surface.favicons),
    toggle,
    snippetOf(result),
    result.via && h("p", { class: "via" }, viaLine(result.via)),
    surface.footer?.(result),
    drawer,
  );
  card.append(body);
  return card;
}

/** @param {{title: string, url: string}} page */
export function titleOf({ title, url }) {
  return title.trim() || url;
}

/**
 * @param {Result} result
 * @param {Favicons} favicons
 */
export function sourceLine({ site, published }, favicons) {
  return h(
    "p",
    { class: "source" },
    favicons.draw(site),
    h("span", { class: "site" }, site),
    published && h("time", { datetime: published }, monthOf(published)),
  );
}

/** The summary of a foreign page, or else the passage that matches. @param {Result} result */
export function snippetOf({ snippet, highlights, summary, lang }) {
  if (summary) return h("p", { class: "snippet", dir: "auto" }, summary);
  const codePoints = [...snippet];
  /** @type {Child[]} */
  const pieces = [];
  let done = 0;
  for (const [start, end] of highlights) {
    if (start < done) continue;
    pieces.push(codePoints.slice(done, start).join(""), h("mark", {}, codePoints.slice(start, end).join("")));
    done = end;
  }
  const rest = codePoints.slice(done).join("");
  return h("p", { class: "snippet", lang: lang || undefined, dir: "auto" }, pieces, rest);
}
