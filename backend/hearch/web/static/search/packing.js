/** @typedef {{x: number, y: number, r: number}} Circle */

const ANGLES = 24;
const SPIRAL_PITCH = 7;
const DESCENT = 0.5;
const STEPS_BACK = 600;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Lays circles around the origin without overlap, each as near to it as it can get. The same radii always
 * give the same picture, which a force simulation would not.
 * @param {number[]} radii The first ends up in the middle.
 * @param {number} gap
 * @returns {{circles: Circle[], r: number}} Centred on the origin, with the radius that holds them all.
 */
export function pack(radii, gap) {
  /** @type {Circle[]} */
  const placed = [];
  for (const r of radii) placed.push(placed.length ? nearestFree(placed, r, gap) : { x: 0, y: 0, r });
  const { left, top, width, height } = boundsOf(placed);
  const circles = placed.map(({ x, y, r }) => ({ x: x - left - width / 2, y: y - top - height / 2, r }));
  return { circles, r: Math.max(...circles.map(({ x, y, r }) => Math.hypot(x, y) + r)) };
}

/**
 * Spreads circles over a strip, each with a label under it, so that nothing touches. They wind outward from
 * the middle in an oval, or downward in a tall strip, so that the first are on the first screen.
 * @param {{r: number, label: number}[]} items `label` is a width.
 * @param {{width: number, height: number, label: number, gap: number}} room `label` is a height.
 * @returns {Circle[]} Around the origin.
 */
export function spread(items, { width, height, label: labelHeight, gap }) {
  /** @type {(Circle & {label: number})[]} */
  const placed = [];
  /** @type {(one: (typeof placed)[number], other: (typeof placed)[number]) => boolean} */
  const labelTouches = (one, other) => {
    const [across, top] = [Math.abs(one.x - other.x) - one.label / 2, one.y + one.r];
    const down = Math.max(top - other.y, other.y - top - labelHeight, 0);
    const onLabel = across < other.label / 2 + gap && Math.abs(top - other.y - other.r) < labelHeight;
    return onLabel || Math.hypot(Math.max(0, across), down) < other.r + gap;
  };
  /** @type {(one: (typeof placed)[number], other: (typeof placed)[number]) => boolean} */
  const touches = (one, other) =>
    Math.hypot(one.x - other.x, one.y - other.y) < one.r + other.r + gap ||
    labelTouches(one, other) ||
    labelTouches(other, one);
  const isTall = width < height;
  let step = 0;
  for (const { r, label } of items) {
    const reach = Math.max(0, width / 2 - Math.max(r, label / 2));
    // Small gaps further back may suit this circle, but a tall strip is too long to search again.
    for (step = isTall ? Math.max(0, step - STEPS_BACK) : 0; ; step += 1) {
      const [distance, angle] = [SPIRAL_PITCH * Math.sqrt(step), step * GOLDEN_ANGLE];
      const x = Math.sin(angle) * (isTall ? reach : (distance * width) / height);
      const y = isTall ? step * DESCENT : distance * Math.cos(angle);
      const spot = { x: Math.max(-reach, Math.min(reach, x)), y, r, label };
      if (placed.findLast((other) => touches(spot, other))) continue;
      placed.push(spot);
      break;
    }
  }
  return placed;
}

/** @param {Circle[]} circles */
export function boundsOf(circles) {
  const left = Math.min(...circles.map(({ x, r }) => x - r));
  const top = Math.min(...circles.map(({ y, r }) => y - r));
  const width = Math.max(...circles.map(({ x, r }) => x + r)) - left;
  return { left, top, width, height: Math.max(...circles.map(({ y, r }) => y + r)) - top };
}

/**
 * @param {Circle[]} placed
 * @param {number} r
 * @param {number} gap
 */
function nearestFree(placed, r, gap) {
  let best = { x: Infinity, y: Infinity, r };
  for (const neighbour of placed) {
    for (let turn = 0; turn < ANGLES; turn += 1) {
      const angle = (2 * Math.PI * turn) / ANGLES;
      const reach = neighbour.r + r + gap;
      const [x, y] = [neighbour.x + reach * Math.cos(angle), neighbour.y + reach * Math.sin(angle)];
      if (Math.hypot(x, y) >= Math.hypot(best.x, best.y)) continue;
      if (placed.every((other) => Math.hypot(other.x - x, other.y - y) >= other.r + r + gap / 2))
        best = { x, y, r };
    }
  }
  return best;
}
