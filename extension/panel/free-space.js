/**
 * Measures a result page. Boxes are in document coordinates, and mirrored on a right-to-left page, so
 * that the side column is always at greater x.
 */

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

const DRAWN = new Set(["img", "svg", "video", "canvas", "iframe", "input", "textarea", "select", "button"]);
const TRANSPARENT = "rgba(0, 0, 0, 0)";
/** Anything this much of the window wide is a backdrop, not content. */
const BACKDROP_SHARE = 0.95;

export class Ruler {
  width = document.documentElement.clientWidth;
  mirrored = getComputedStyle(document.body).direction === "rtl";

  /**
   * @param {Element | Range} target
   * @returns {Box}
   */
  boxOf(target) {
    const { left, right, top, bottom } = target.getBoundingClientRect();
    const across = this.mirrored
      ? { left: this.width - right - scrollX, right: this.width - left - scrollX }
      : { left: left + scrollX, right: right + scrollX };
    return { ...across, top: top + scrollY, bottom: bottom + scrollY };
  }

  /**
   * The boxes of all text, pictures, controls and cards on the page.
   * @param {(Element | undefined)[]} skipped
   * @param {(element: Element, box: Box) => boolean} isMenu For what floats over the page only for a while.
   */
  content(skipped, isMenu = () => false) {
    /** @type {Box[]} */
    const found = [];
    const range = document.createRange();
    /** @type {(parent: Element, clip: Box) => void} */
    const visit = (parent, clip) => {
      for (const node of parent.childNodes) {
        if (node instanceof Text && node.data.trim()) {
          range.selectNode(node);
          found.push(overlap(this.boxOf(range), clip));
        }
        if (!(node instanceof Element) || skipped.includes(node)) continue;
        const style = getComputedStyle(node);
        if (isOutOfTheWay(style)) continue;
        const box = overlap(this.boxOf(node), clip);
        if (style.position === "absolute" && isMenu(node, box)) continue;
        if (this.#isSolid(node, style, box)) found.push(box);
        else visit(node, style.overflow === "visible" ? clip : box);
      }
    };
    visit(document.body, { left: 0, right: this.width, top: 0, bottom: Infinity });
    return found.filter(hasArea);
  }

  /**
   * @param {Element} element
   * @param {CSSStyleDeclaration} style
   * @param {Box} box
   */
  #isSolid(element, style, box) {
    if (DRAWN.has(element.localName)) return true;
    if (!hasArea(box) || box.right - box.left > this.width * BACKDROP_SHARE) return false;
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

/** @param {CSSStyleDeclaration} style */
function isOutOfTheWay({ display, visibility, opacity, position }) {
  return display === "none" || visibility === "hidden" || opacity === "0" || position === "fixed";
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
