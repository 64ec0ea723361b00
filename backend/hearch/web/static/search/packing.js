/** @typedef {{x: number, y: number, r: number}} Circle */

const ANGLES = 24;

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
