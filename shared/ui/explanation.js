/** @import { Explanation, Link, Points, Result } from "../api/types.js" */
import { h, outLink } from "./dom.js";
import { formatNumber, named, phrase, t } from "./i18n.js";
import { titleOf } from "./title.js";
import { decimal, viaLine } from "./words.js";

const TILE_SHADES = 5;

/** One tile a section of the page, darker where it matches better. @param {number[]} tiles */
function tileBar(tiles) {
  const best = tiles.indexOf(Math.max(...tiles)) + 1;
  const label = t("Part {best} of {parts} matches best", { best, parts: tiles.length });
  return h(
    "span",
    { class: "tiles", role: "img", "aria-label": label },
    tiles.map((share) => h("span", { "data-shade": Math.round(share * (TILE_SHADES - 1)) })),
  );
}

/** The tiles, with what they mean. @param {number[]} tiles */
export function tileLine(tiles) {
  const meaning = t("The page from start to end. The stronger the colour, the better that part matches.");
  return h("span", { class: "row", title: meaning }, t("Where it matches"), tileBar(tiles));
}

/** @param {Explanation} explanation */
export function percentileLine({ percentile }) {
  const share = formatNumber(Math.max(1, Math.ceil(100 - percentile)) / 100, { style: "percent" });
  return t("Relevance: in the best {share} of matching pages", { share });
}

/** What links a subject to the query. @param {Link} link */
export function linkLine({ sites: count, page }) {
  if (!count) return [t("Near in meaning")];
  if (!page) return [t("{count} sites write about both", { count })];
  const post = outLink(page.url, titleOf(page), { target: "_blank" });
  return phrase("{count} sites write about both, as in {post}", { count, post });
}

/** Why a result is there. @param {Result} result */
export function explain({ explanation, via, outside }) {
  if (outside) {
    const why = t(
      "Another engine found it, and its title and snippet fit your search. Hearch has not looked at the page for ads or trackers.",
    );
    return [h("p", {}, why)];
  }
  const route = via && h("p", {}, viaLine(via), via.link && [" · ", ...linkLine(via.link)]);
  if (!explanation) return [route || h("p", {}, t("It is close in subject."))];
  const { parts, signals, site_factor: factor, tiles } = explanation;
  return [
    route,
    h("p", {}, percentileLine(explanation)),
    tiles.length > 0 && tileLine(tiles),
    pointsTable(t("What matches"), "part", parts),
    Math.abs(factor - 1) >= 0.005 &&
      h("p", {}, t("The site's standing multiplies that by {factor}.", { factor: decimal(factor, 2) })),
    pointsTable(t("Ads, trackers and bloat"), "signal", signals) ||
      h("p", {}, t("No ads, trackers or bloat found.")),
  ];
}

/**
 * @param {string} caption
 * @param {"part" | "signal"} kind
 * @param {Points[]} rows
 */
function pointsTable(caption, kind, rows) {
  const lines = rows
    .filter(({ points }) => Math.abs(points) >= 0.005)
    .map(({ name, label, points }) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, named(`${kind} ${name}`, label)),
        h("td", {}, decimal(points, 2)),
      ),
    );
  return (
    lines.length > 0 && h("table", { class: "points" }, h("caption", {}, caption), h("tbody", {}, lines))
  );
}
