/** @import { Explanation, Points, Result } from "../api/types.js" */
import { h } from "./dom.js";
import { count, viaLine } from "./words.js";

const TILE_SHADES = 5;

/** One tile a section of the page, darker where it matches better. @param {number[]} tiles */
export function tileBar(tiles) {
  const best = tiles.indexOf(Math.max(...tiles)) + 1;
  const label = `${count(tiles.length, "section")}; section ${best} matches best`;
  return h(
    "span",
    { class: "tiles", role: "img", "aria-label": label, title: label },
    tiles.map((share) => h("span", { "data-shade": Math.round(share * (TILE_SHADES - 1)) })),
  );
}

/** @param {Explanation} explanation */
export function percentileLine({ percentile }) {
  return `top ${Math.max(1, Math.ceil(100 - percentile))}% of matches`;
}

/** Why a result is there. @param {Result} result */
export function explain({ explanation, via }) {
  const route = via && h("p", {}, `Found ${viaLine(via)}.`);
  if (!explanation) return [route || h("p", {}, "It is close in subject.")];
  const { parts, signals, site_factor: factor, tiles } = explanation;
  return [
    route,
    h("p", { class: "row" }, tiles.length > 0 && tileBar(tiles), percentileLine(explanation)),
    pointsTable("What matches", parts),
    Math.abs(factor - 1) >= 0.005 &&
      h("p", {}, `The site's standing multiplies that by ${factor.toFixed(2)}.`),
    pointsTable("Clutter on the page", signals) || h("p", {}, "No ads, trackers or other clutter found."),
  ];
}

/**
 * @param {string} caption
 * @param {Points[]} rows
 */
function pointsTable(caption, rows) {
  const lines = rows
    .filter(({ points }) => Math.abs(points) >= 0.005)
    .map(({ label, points }) =>
      h("tr", {}, h("th", { scope: "row" }, label), h("td", {}, points.toFixed(2))),
    );
  return (
    lines.length > 0 && h("table", { class: "points" }, h("caption", {}, caption), h("tbody", {}, lines))
  );
}
