/** Engines have a dark setting of their own, so the page's colours decide, not the system's. */

/** @param {Element} element */
export function isDarkBehind(element) {
  for (let box = /** @type {Element | null} */ (element); box; box = box.parentElement) {
    const { lightness, alpha } = measure(getComputedStyle(box).backgroundColor);
    if (alpha > 0.5) return lightness < 0.5;
  }
  return measure(getComputedStyle(element).color).lightness > 0.5;
}

/** @param {string} colour A computed colour, in one of the notations that browsers keep. */
function measure(colour) {
  const [first = 0, second = 0, third = 0, alpha = 1] = colour.match(/-?[\d.]+/g)?.map(Number) ?? [];
  if (colour.startsWith("ok")) return { lightness: first, alpha };
  if (colour.startsWith("l")) return { lightness: first / 100, alpha };
  const luma = 0.2126 * first + 0.7152 * second + 0.0722 * third;
  return { lightness: colour.startsWith("rgb") ? luma / 255 : luma, alpha };
}
