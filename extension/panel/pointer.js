/** Tells whether the user is about to click, so that the page holds still for them. */

const CONTROLS = "a[href], button, input, select, textarea, summary, [role=button], [role=link]";
/** A pointer that has moved this lately is on its way somewhere. */
const TRAVELLING_MS = 400;
/** Nobody clicks on what they have seen for less than this. */
const REACTION_MS = 600;

export class Pointer {
  #movedAt = -Infinity;
  #isDown = false;

  constructor() {
    for (const type of /** @type {const} */ (["pointermove", "pointerdown", "pointerup", "pointercancel"])) {
      /** @param {PointerEvent} event */
      const note = ({ isTrusted, buttons }) => {
        if (isTrusted) [this.#movedAt, this.#isDown] = [performance.now(), buttons > 0];
      };
      addEventListener(type, note, { capture: true, passive: true });
    }
  }

  /**
   * @param {Element} area
   * @param {number} shownAt When the area appeared. A pointer that lay there already is aiming at nothing.
   */
  isAimingAt(area, shownAt) {
    if (!area.matches(":hover")) return false;
    const now = performance.now();
    if (this.#isDown || now - this.#movedAt < TRAVELLING_MS) return true;
    const isDeliberate = this.#movedAt > shownAt || now - shownAt > REACTION_MS;
    return isDeliberate && area.querySelector(`:is(${CONTROLS}):hover`) !== null;
  }
}
