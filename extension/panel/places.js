/** Finds where the panel can go without covering anything or moving the engine's results. */
/** @import { Box } from "./free-space.js" */
import { firstOpening, hasArea, Ruler } from "./free-space.js";

/**
 * @typedef {{area?: Element, results?: Element, side?: Element}} Landmarks
 * @typedef {{form: "full" | "rail" | "tab", box: Box} | {form: "full", column: Element}} Place
 * @typedef {{first: Place, further?: Box}} Places
 *   `first` is on the first screen. If it is cramped, `further` takes over once it scrolls into view.
 */

const PIXELS = {
  widest: 372,
  narrowestFull: 250,
  narrowestRail: 128,
  tab: 40,
  lowestPanel: 320,
  lowestTab: 64,
  fromResults: 76,
  gap: 16,
  edge: 8,
  fallbackTop: 160,
};

/** A place counts as being on screen when it begins in this upper share of the window. */
const UPPER_SHARE = 0.6;

/** @param {Box} box */
export function hasComeIntoView(box, scrolled = scrollY) {
  return box.top - scrolled < innerHeight * UPPER_SHARE;
}

/**
 * @param {Landmarks} landmarks
 * @param {Element} host
 * @returns {Places}
 */
export function findPlaces({ area, results, side }, host) {
  const ruler = new Ruler();
  const main = results && ruler.boxOf(results);
  if (!main || !hasArea(main)) return { first: tabPlace(ruler, ruler.content([host]), PIXELS.fallbackTop) };

  const top = Math.min(main.top, area ? ruler.boxOf(area).top + PIXELS.edge : Infinity);
  /** @type {(element: Element, box: Box) => boolean} */
  const dropsFromHeader = (element, box) => box.top < top - PIXELS.gap && !element.contains(results);
  const content = [...ruler.content([host, results], dropsFromHeader), main];
  const column = columnBeside(main, side, ruler);
  const beside = opening(content, column?.box ?? stripBeside(main, ruler), main.top);
  const margin = opening(content, marginStrip(content, top, ruler), top);

  const free = [beside, margin].find((box) => fits(box, PIXELS.narrowestFull));
  if (free) return { first: { form: "full", box: free } };
  if (column && hasComeIntoView(column.box, 0)) return { first: { form: "full", column: column.element } };
  const hasRoomBelow = !column && widthOf(beside) >= PIXELS.narrowestFull;
  return { first: crampedPlace(margin, ruler, content, top), further: hasRoomBelow ? beside : undefined };
}

/**
 * @param {Box} box
 * @param {number} narrowest
 */
function fits(box, narrowest) {
  return widthOf(box) >= narrowest && hasComeIntoView(box, 0);
}

/**
 * The engine's side column, unless it is hidden, too narrow or stacked below the results.
 * @param {Box} main
 * @param {Element | undefined} element
 * @param {Ruler} ruler
 */
function columnBeside(main, element, ruler) {
  if (!element) return undefined;
  const box = ruler.boxOf(element);
  const isUsable = box.left >= main.right && box.right <= ruler.width && widthOf(box) >= PIXELS.narrowestFull;
  return isUsable ? { element, box } : undefined;
}

/**
 * @param {Box} margin
 * @param {Ruler} ruler
 * @param {Box[]} content
 * @param {number} top
 * @returns {Place}
 */
function crampedPlace(margin, ruler, content, top) {
  return fits(margin, PIXELS.narrowestRail) ? { form: "rail", box: margin } : tabPlace(ruler, content, top);
}

/** @param {{left: number, right: number}} box */
export function widthOf({ left, right }) {
  return right - left;
}

/**
 * @param {Box[]} content
 * @param {{left: number, right: number}} strip
 * @param {number} top
 */
function opening(content, { left, right }, top) {
  const strip = { left, right: Math.min(right, left + PIXELS.widest), top };
  return firstOpening(content, strip, PIXELS.lowestPanel, PIXELS.gap);
}

/**
 * Where a side column would be.
 * @param {Box} main
 * @param {Ruler} ruler
 */
function stripBeside(main, { width }) {
  const right = width - PIXELS.gap;
  const spare = right - main.right - PIXELS.widest;
  return { left: main.right + Math.max(PIXELS.gap, Math.min(PIXELS.fromResults, spare)), right };
}

/**
 * What is left of the first screen beyond all of the engine's content.
 * @param {Box[]} content
 * @param {number} top
 * @param {Ruler} ruler
 */
function marginStrip(content, top, { width }) {
  const edges = content.filter((box) => box.bottom > top && box.top < innerHeight).map((box) => box.right);
  const edge = Math.max(0, ...edges);
  const isRoomy = width - edge > PIXELS.widest + 3 * PIXELS.gap;
  return { left: edge + (isRoomy ? 2 * PIXELS.gap : PIXELS.edge), right: width - PIXELS.edge };
}

/**
 * @param {Ruler} ruler
 * @param {Box[]} content
 * @param {number} top
 * @returns {Place}
 */
function tabPlace({ width }, content, top) {
  const strip = { left: width - PIXELS.tab, right: width, top: Math.min(top, innerHeight * UPPER_SHARE) };
  const free = firstOpening(content, strip, PIXELS.lowestTab, PIXELS.edge);
  const lowest = innerHeight - PIXELS.lowestTab - PIXELS.gap;
  return { form: "tab", box: { ...free, top: Math.min(free.top, lowest) } };
}
