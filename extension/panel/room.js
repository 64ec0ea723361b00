/** Makes room for the panel by moving the engine's page. It goes by geometry, since class names change monthly. */
/** @import { Ruler } from "./free-space.js" */
/** @import { Landmarks } from "./places.js" */
import { hasArea, widthOf } from "./free-space.js";
import { PIXELS, Survey } from "./places.js";

/**
 * @typedef {{element: Element, styles: Record<string, string>}} Edit
 * @typedef {{edits: Iterable<Edit>, width: number}} Plan `width` is the least that the panel must get from it.
 */

const MOST_PUSH = 320;
/** The share of its width that the part beside the results may lose. */
const MOST_NARROWING = 0.28;
const LEAST_MARGIN = 14;
const MARGINS = /** @type {const} */ (["marginLeft", "marginRight"]);

export class Room {
  /** @type {Animation[]} */
  #held = [];

  get isMade() {
    return this.#held.length > 0;
  }

  /**
   * Tries the plans, gentlest first, and keeps the first that works. All of that is over before the next paint.
   * @param {Survey} before
   * @param {Landmarks} landmarks
   * @param {Element} host
   * @param {{least: number, wanted: number}} height
   * @returns {Survey} Of the page as it is left.
   */
  make(before, landmarks, host, height) {
    const { scrollWidth } = document.documentElement;
    for (const { edits, width } of plans(before, landmarks, height.wanted)) {
      const whole = [];
      for (const edit of edits) {
        if (!isCutOff(edit.element)) whole.push(edit.element);
        this.#held.push(hold(edit));
      }
      const after = new Survey(landmarks, host, before.docked);
      const isHarmless =
        keepsResults(before, after) &&
        document.documentElement.scrollWidth <= scrollWidth &&
        !whole.some(isCutOff);
      if (isHarmless && after.freeBox({ width, height: height.least })) return after;
      this.giveBack();
    }
    return before;
  }

  giveBack() {
    for (const animation of this.#held.splice(0)) animation.cancel();
  }
}

/**
 * A finished animation holds styles without touching the page's markup: the page's scripts cannot write
 * over them, and cancelling leaves nothing behind.
 * @param {Edit} edit
 */
function hold({ element, styles }) {
  const animation = element.animate(styles, { fill: "forwards" });
  animation.persist();
  return animation;
}

/**
 * @param {Survey} survey
 * @param {Landmarks} landmarks
 * @param {number} height
 * @returns {Generator<Plan>}
 */
function* plans(survey, { area }, height) {
  const { ruler, main, margin, content, top, reach } = survey;
  if (!area || !main) return;
  const start = Math.min(...content.filter(({ bottom }) => bottom > top).map(({ left }) => left));
  const shift = Math.floor(Math.max(0, Math.min(start - LEAST_MARGIN, PIXELS.ample - margin)));
  const shifted = margin + shift;
  const squeeze = Math.floor(
    Math.min((reach - main.right) * MOST_NARROWING, PIXELS.fair + PIXELS.gap - shifted),
  );
  const sideways = shifting(area, shift, ruler);
  if (shifted >= PIXELS.fair) yield { edits: [sideways], width: PIXELS.fair };
  const edits = pushing(area, survey, Math.min(MOST_PUSH, height + PIXELS.gap));
  if (edits.length) yield { edits, width: PIXELS.roomy };
  if (squeeze > 0 && shifted + squeeze >= PIXELS.narrowest) {
    yield {
      edits: chain([sideways], narrowing(area, reach - shift, squeeze, ruler)),
      width: PIXELS.narrowest,
    };
  }
  if (shifted >= PIXELS.narrowest) yield { edits: [sideways], width: PIXELS.narrowest };
}

/**
 * By margins, since a transform would carry the page's fixed-position parts along.
 * @param {Element} element
 * @param {number} distance
 * @param {Ruler} ruler
 * @returns {Edit}
 */
function shifting(element, distance, { mirrored }) {
  const style = getComputedStyle(element);
  const [near, far] = mirrored ? MARGINS.toReversed() : MARGINS;
  const styles = {
    [near]: `${parseFloat(style[near]) - distance}px`,
    [far]: `${parseFloat(style[far]) + distance}px`,
  };
  return { element, styles };
}

/**
 * Takes width off the large boxes that end at `reach`. Each edit must be held before the next is asked
 * for, so that boxes which follow their parent by themselves are left alone.
 * @param {Element} parent
 * @param {number} reach
 * @param {number} loss
 * @param {Ruler} ruler
 * @returns {Generator<Edit>}
 */
function* narrowing(parent, reach, loss, ruler) {
  for (const element of parent.children) {
    const box = ruler.boxOf(element);
    if (hasArea(box) && (box.right < reach - loss - 1 || widthOf(box) < PIXELS.roomy)) continue;
    if (hasArea(box) && Math.abs(box.right - reach) <= 1) {
      const width = `${parseFloat(getComputedStyle(element).width) - loss}px`;
      yield { element, styles: { minWidth: width, maxWidth: width } };
    }
    yield* narrowing(element, reach, loss, ruler);
  }
}

/** @param {Iterable<Edit>[]} lists */
function* chain(...lists) {
  for (const list of lists) yield* list;
}

/**
 * Lowers the highest of the cards beside the results, and so those that follow it.
 * @param {Element} area
 * @param {Survey} survey
 * @param {number} distance
 * @returns {Edit[]}
 */
function pushing(area, { ruler, main, top }, distance) {
  /** @type {(parent: Element) => Element[]} */
  const cardsIn = (parent) =>
    [...parent.children].flatMap((child) => {
      const box = ruler.boxOf(child);
      if (!main || box.top > top + distance || (hasArea(box) && box.right <= main.right)) return [];
      if (box.left < main.right) return cardsIn(child);
      return hasArea(box) && widthOf(box) >= PIXELS.roomy ? [child] : [];
    });
  return cardsIn(area)
    .slice(0, 1)
    .map((element) => ({
      element,
      styles: { marginTop: `${parseFloat(getComputedStyle(element).marginTop) + distance}px` },
    }));
}

/**
 * Whether the results are as high and as wide as they were, and the side column has not dropped below them.
 * @param {Survey} before
 * @param {Survey} after
 */
function keepsResults({ main: was, side: sideWas }, { main, side }) {
  if (!was || !main) return false;
  const hasWrapped = side && sideWas && sideWas.left >= was.right && side.left < main.right;
  return main.top <= was.top + 1 && widthOf(main) >= widthOf(was) - 1 && !hasWrapped;
}

/** @param {Element} element */
function isCutOff(element) {
  return getComputedStyle(element).overflowX !== "visible" && element.scrollWidth > element.clientWidth + 1;
}
