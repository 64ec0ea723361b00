/** Finds where the panel can go on the page as it stands, without covering anything. */
/** @import { Box } from "./free-space.js" */
import { firstOpening, hasArea, Ruler, widthOf } from "./free-space.js";

/**
 * @typedef {{area?: Element, results?: Element, side?: Element}} Landmarks
 * @typedef {{form: "full" | "tab", box: Box}} Place
 */

export const PIXELS = {
  widest: 372,
  /** Worth moving the page for. */
  ample: 300,
  /** Good enough to leave the page alone. */
  roomy: 250,
  /** Good enough to leave the engine's cards alone. */
  fair: 208,
  narrowest: 150,
  tab: 40,
  fromResults: 76,
  gap: 12,
  edge: 8,
  lowestTab: 64,
  usualTop: 160,
};

/** A place counts as being on screen when it begins in this upper share of the window. */
const UPPER_SHARE = 0.6;

/** @param {Box} box */
export function hasComeIntoView(box) {
  return box.top - scrollY < innerHeight * UPPER_SHARE;
}

/** One measuring of the page. */
export class Survey {
  ruler = new Ruler();

  /**
   * @param {Landmarks} landmarks
   * @param {Element} host
   * @param {number} docked The width of another extension's panel.
   */
  constructor({ area, results, side }, host, docked) {
    const { ruler } = this;
    const box = results && ruler.boxOf(results);
    const main = box && hasArea(box) ? box : undefined;
    const start = main ? Math.min(main.top, area ? ruler.boxOf(area).top + PIXELS.edge : Infinity) : Infinity;
    /** The column of results, unless the layout is unknown. */
    this.main = main;
    this.side = side && ruler.boxOf(side);
    /** Where the engine's header ends. */
    this.top = start < innerHeight * UPPER_SHARE ? start : PIXELS.usualTop;
    this.docked = docked;
    /** The far edge of what the panel may use. */
    this.end = ruler.width - this.docked - PIXELS.edge;
    this.content = ruler.content(host, (element, box, style) =>
      element === results ? "whole" : this.#shortcut(element, box, style, results ?? null),
    );
  }

  /**
   * Spares the walk through what cannot matter in detail, which is most of a page.
   * @param {Element} element
   * @param {Box} box
   * @param {CSSStyleDeclaration} style
   * @param {Element | null} results
   */
  #shortcut(element, box, { position }, results) {
    const { main, top, ruler } = this;
    if (!main || element.contains(results)) return undefined;
    const isInHeader =
      position === "absolute" ? box.top < top - PIXELS.gap : hasArea(box) && box.bottom < top;
    if (isInHeader) return "skip";
    if (!hasArea(box) || ruler.isBackdrop(box)) return undefined;
    const isInColumn = box.left >= main.left && box.right <= main.right;
    return box.top > innerHeight || (isInColumn && element.scrollWidth <= element.clientWidth)
      ? "whole"
      : undefined;
  }

  /** How far the engine's content reaches on the first screen. */
  get reach() {
    const seen = this.content.filter(({ top, bottom }) => bottom > this.top && top < innerHeight);
    return Math.max(this.main?.right ?? 0, ...seen.map(({ right }) => right));
  }

  /** How wide the panel can be beyond the engine's content. */
  get margin() {
    return this.end - this.reach - PIXELS.gap;
  }

  /** Where a side column is, or would be. */
  get column() {
    const { main, side, end } = this;
    if (!main) return undefined;
    if (side && side.left >= main.right && side.right <= end && widthOf(side) >= PIXELS.roomy) return side;
    const spare = end - main.right - PIXELS.widest;
    return { left: main.right + Math.max(PIXELS.gap, Math.min(PIXELS.fromResults, spare)), right: end };
  }

  /**
   * The best free place that is on the first screen for all of its height.
   * @param {{width: number, height: number}} least
   */
  freeBox({ width, height }) {
    const left = this.reach + (this.margin > PIXELS.widest + 2 * PIXELS.gap ? 3 : 1) * PIXELS.gap;
    const lowestTop = Math.max(this.top + PIXELS.gap, innerHeight - height - PIXELS.lowestTab);
    return [this.column, this.main && { left, right: this.end }]
      .map((strip) => strip && this.opening(strip, height))
      .find(
        (box) => box && widthOf(box) >= width && box.top <= Math.min(lowestTop, innerHeight * UPPER_SHARE),
      );
  }

  /**
   * @param {{left: number, right: number}} strip
   * @param {number} height
   */
  opening({ left, right }, height) {
    const strip = { left, right: Math.min(right, left + PIXELS.widest), top: this.top };
    return firstOpening([...this.content, ...this.ruler.floating], strip, height, PIXELS.gap);
  }

  /** @returns {Place} */
  tabPlace() {
    const right = this.ruler.width - this.docked;
    const strip = { left: right - PIXELS.tab, right, top: this.top };
    const free = firstOpening(this.content, strip, PIXELS.lowestTab, PIXELS.edge);
    return {
      form: "tab",
      box: { ...free, top: Math.min(free.top, innerHeight - PIXELS.lowestTab - PIXELS.gap) },
    };
  }
}
