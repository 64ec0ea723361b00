/**
 * Measures a result page. Boxes are in document coordinates, and mirrored on a right-to-left page, so
 * that the side column is always at greater x.
 */

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

const DRAWN = new Set(["img", "svg", "video", "canvas", "iframe", "input", "textarea", "select", "button"]);
const UNDRAWN = new Set(["script", "style"]);
const TRANSPARENT = "rgba(0, 0, 0, 0)";
/** Anything this much of the window wide is a backdrop, not content. */
const BACKDROP_SHARE = 0.95;
const FLOATING_BAND = 100;
const PROBE_STEP = 8;

export class Ruler {
  width = document.documentElement.clientWidth;
  mirrored = getComputedStyle(document.body).direction === "rtl";
  /** The names of the side that lines begin on, and of the other. */
  sides = this.mirrored ? ["right", "left"] : ["left", "right"];
  /** Small buttons that float low in the window, where they are on the first screen. @type {Box[]} */
  floating = [];
  #scrolled = { x: scrollX, y: scrollY };

  /**
   * @param {Element | Range} target
   * @returns {Box}
   */
  boxOf(target) {
    const { left, right, top, bottom } = target.getBoundingClientRect();
    const { x, y } = this.#scrolled;
    const across = this.mirrored
      ? { left: this.width - right - x, right: this.width - left - x }
      : { left: left + x, right: right + x };
    return { ...across, top: top + y, bottom: bottom + y };
  }

  /**
   * How much of the window's far side another extension's panel takes. Those hide in shadow roots, so
   * only hit-testing finds them.
   * @param {Element} host
   */
  docked(host) {
    /** @type {(inset: number, share?: number) => boolean} */
    const isTaken = (inset, share = 0.5) =>
      floatsAt(this.mirrored ? inset : this.width - inset, innerHeight * share, host);
    let inset = 3 * PROBE_STEP;
    if (!isTaken(inset) || !(isTaken(inset, 0.3) || isTaken(inset, 0.7))) return 0;
    while (inset < this.width / 2 && isTaken(inset)) inset += PROBE_STEP;
    // What reaches further is a dialog's backdrop.
    return inset < this.width / 2 ? inset : 0;
  }

  /**
   * The boxes of all text, pictures, controls and cards on the page.
   * @param {Element} host
   * @param {(element: Element, box: Box, style: CSSStyleDeclaration) => "skip" | "whole" | undefined} shortcut
   */
  content(host, shortcut = () => undefined) {
    /** @type {Box[]} */
    const found = [];
    const range = document.createRange();
    /** @type {(element: Element, clip: Box) => void} */
    const take = (element, clip) => {
      if (UNDRAWN.has(element.localName)) return;
      const style = getComputedStyle(element);
      if (isOutOfTheWay(style)) return;
      if (style.position === "fixed") return this.#noteFloating(element);
      const box = overlap(this.boxOf(element), clip);
      const verdict = shortcut(element, box, style);
      if (verdict === "skip") return;
      if (verdict === "whole" || this.#isSolid(element, style, box)) return void found.push(box);
      const { left, right } = style.overflowX === "visible" ? clip : box;
      const { top, bottom } = style.overflowY === "visible" ? clip : box;
      if (hasArea({ left, right, top, bottom })) visit(element, { left, right, top, bottom });
    };
    /** @type {(parent: Element, clip: Box) => void} */
    const visit = (parent, clip) => {
      for (let node = parent.firstChild; node; node = node.nextSibling) {
        if (node instanceof Element && node !== host) take(node, clip);
        if (!(node instanceof Text && node.data.trim())) continue;
        range.selectNode(node);
        found.push(overlap(this.boxOf(range), clip));
      }
    };
    visit(document.body, { left: 0, right: this.width, top: 0, bottom: Infinity });
    return found.filter(hasArea);
  }

  /** @param {Box} box */
  isBackdrop(box) {
    return widthOf(box) > this.width * BACKDROP_SHARE;
  }

  /** @param {Element} element */
  #noteFloating(element) {
    const box = this.boxOf(element);
    const [top, bottom] = [box.top - this.#scrolled.y, box.bottom - this.#scrolled.y];
    if (hasArea(box) && top > innerHeight - FLOATING_BAND && top < innerHeight)
      this.floating.push({ ...box, top, bottom });
  }

  /**
   * @param {Element} element
   * @param {CSSStyleDeclaration} style
   * @param {Box} box
   */
  #isSolid(element, style, box) {
    if (DRAWN.has(element.localName)) return true;
    if (!hasArea(box) || this.isBackdrop(box)) return false;
    const isFilled = style.backgroundColor !== TRANSPARENT || style.backgroundImage !== "none";
    const isFramed = parseFloat(style.borderLeftWidth) > 0 && parseFloat(style.borderRightWidth) > 0;
    return isFramed || (isFilled && parseFloat(style.borderTopLeftRadius) > 0);
  }
}

/**
 * The highest free stretch of a strip that is tall enough.
 * @param {Box[]} content
 * @param {{left: number, right: number, top: number}} strip
 * @param {number} height
 * @param {number} gap The distance to keep from content above and below.
 * @returns {Box}
 */
export function firstOpening(content, strip, height, gap) {
  const inTheWay = content.filter(({ left, right }) => right > strip.left && left < strip.right);
  let top = strip.top;
  for (const box of inTheWay.sort((one, other) => one.top - other.top)) {
    if (box.top - gap >= top + height) return { ...strip, top, bottom: box.top - gap };
    top = Math.max(top, box.bottom + gap);
  }
  return { ...strip, top, bottom: Infinity };
}

/** @param {Box} box */
export function hasArea({ left, right, top, bottom }) {
  return right - left > 1 && bottom - top > 1;
}

/** @param {{left: number, right: number}} box */
export function widthOf({ left, right }) {
  return right - left;
}

/**
 * Whether something that does not scroll with the page is at this point of the window.
 * @param {number} x
 * @param {number} y
 * @param {Element} host
 */
function floatsAt(x, y, host) {
  const hit = document.elementsFromPoint(x, y).find((element) => element !== host);
  if (!hit || hit.contains(document.body)) return false;
  // A shadow root's fixed content is reported as its host, which has no size of its own.
  if (!hasArea(hit.getBoundingClientRect())) return true;
  for (let box = /** @type {Element | null} */ (hit); box; box = box.parentElement) {
    if (getComputedStyle(box).position === "fixed") return true;
  }
  return false;
}

/** @param {CSSStyleDeclaration} style */
function isOutOfTheWay({ display, visibility, opacity }) {
  return display === "none" || visibility === "hidden" || opacity === "0";
}

/**
 * @param {Box} one
 * @param {Box} other
 */
function overlap(one, other) {
  return {
    left: Math.max(one.left, other.left),
    right: Math.min(one.right, other.right),
    top: Math.max(one.top, other.top),
    bottom: Math.min(one.bottom, other.bottom),
  };
}
