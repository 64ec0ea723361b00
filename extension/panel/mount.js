/** Keeps the panel's host in the best place while the page loads, changes and scrolls. */
/** @import { Engine } from "../common/engines.js" */
/** @import { Landmarks, Place, Places } from "./places.js" */
/** @import { Frame } from "./frame.js" */
import { firstOf } from "../common/engines.js";
import { Ruler } from "./free-space.js";
import { findPlaces, hasComeIntoView, widthOf } from "./places.js";
import { isDarkBehind } from "./theme.js";

const REMEASURE_MS = 200;
/** How long after loading an unknown layout may take to show its results, before the panel falls back. */
const PATIENCE_MS = 1000;
const ON_TOP = 2147483646;
const HOST_STYLE = { all: "initial", display: "flex", "flex-direction": "column", "z-index": 1 };

export class Mount {
  /** @type {Landmarks} */
  #landmarks = {};
  /** @type {Places | undefined} */
  #places;
  #measuringSoon = false;
  #wanted = false;
  #impatient = false;
  #sizes = new ResizeObserver(() => this.#measureSoon());
  #engine;
  #frame;
  #beforeMeasuring;

  /**
   * @param {Engine} engine
   * @param {Frame} frame
   * @param {() => void} beforeMeasuring Called whenever the engine's page may have changed.
   */
  constructor(engine, frame, beforeMeasuring) {
    this.#engine = engine;
    this.#frame = frame;
    this.#beforeMeasuring = beforeMeasuring;
    frame.onToggle = () => this.#move();
    addEventListener("resize", () => this.#measureSoon());
    addEventListener("scroll", () => this.#places?.further && this.#move(), { passive: true });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#measureSoon());
    if (document.readyState !== "loading") this.#onLoaded();
    else addEventListener("DOMContentLoaded", () => this.#onLoaded(), { once: true });
  }

  show() {
    this.#wanted = true;
    if (!this.#frame.host.isConnected) this.#measure();
  }

  hide() {
    this.#wanted = false;
    this.#places = undefined;
    this.#frame.host.remove();
  }

  /** @param {MutationRecord[]} changes */
  notice(changes) {
    const { host } = this.#frame;
    if (!this.#wanted) return;
    // The first mount is at once. Later ones wait, so that a page that removes the host cannot spin us.
    if (!this.#places) this.#measure();
    else if (!host.isConnected || changes.some(mayMatter)) this.#measureSoon();
  }

  #onLoaded() {
    this.#measure();
    setTimeout(() => {
      this.#impatient = true;
      this.#measure();
    }, PATIENCE_MS);
  }

  #measureSoon() {
    if (this.#measuringSoon) return;
    this.#measuringSoon = true;
    const measure = () => {
      this.#measuringSoon = false;
      this.#measure();
    };
    setTimeout(() => requestAnimationFrame(measure), REMEASURE_MS);
  }

  #measure() {
    if (!this.#wanted || !document.body) return;
    this.#findLandmarks();
    if (!this.#landmarks.results && !this.#impatient) return;
    const { host } = this.#frame;
    this.#beforeMeasuring();
    // Out of the flow for a moment, so that the side column is measured as the engine laid it out.
    if (this.#landmarks.side?.contains(host)) host.style.setProperty("position", "absolute", "important");
    this.#places = findPlaces(this.#landmarks, host);
    this.#move();
    this.#frame.setDark(isDarkBehind(this.#landmarks.results ?? document.body));
  }

  #findLandmarks() {
    for (const name of /** @type {const} */ (["area", "results", "side"])) {
      // Later selectors are for older layouts, and may match a wrapper that merely arrives first.
      const selectors = this.#engine[name]?.slice(0, document.readyState === "loading" ? 1 : undefined);
      const [known, found] = [this.#landmarks[name], firstOf(selectors)];
      if (known === found) continue;
      if (known) this.#sizes.unobserve(known);
      if (found) this.#sizes.observe(found);
      this.#landmarks[name] = found;
    }
  }

  #move() {
    if (!this.#places) return;
    const { first, further } = this.#places;
    /** @type {Place} */
    const place = further && hasComeIntoView(further) ? { form: "full", box: further } : first;
    const { host } = this.#frame;
    const form = this.#frame.takeForm(place.form);
    if ("column" in place) {
      if (host.parentNode !== place.column) place.column.prepend(host);
    } else if (host.parentNode !== document.body) {
      document.body.append(host);
    }
    const geometry = Object.entries({ ...HOST_STYLE, ...geometryOf(place, form) });
    host.style.cssText = geometry.map(([name, value]) => `${name}: ${value} !important;`).join("");
  }
}

/** Attributes change at every hover; only the root's are likely to be a theme. @param {MutationRecord} change */
function mayMatter({ type, target }) {
  return type === "childList" || target === document.documentElement || target === document.body;
}

/**
 * @param {Place} place
 * @param {string} form
 */
function geometryOf(place, form) {
  if ("column" in place) return { position: "relative", "margin-bottom": "20px" };
  const ruler = new Ruler();
  const [start, end] = ruler.mirrored ? ["right", "left"] : ["left", "right"];
  const { left, top, bottom } = place.box;
  if (form === "tab") return { position: "fixed", top: `${top}px`, [end]: 0, "z-index": 100 };
  if (form === "drawer") {
    const size = { width: "min(400px, 100vw - 16px)", "max-height": "calc(100vh - 16px)" };
    return { position: "fixed", top: "8px", [end]: "8px", "z-index": ON_TOP, ...size };
  }
  const isBodyPositioned = getComputedStyle(document.body).position !== "static";
  const origin = isBodyPositioned ? ruler.boxOf(document.body) : { left: 0, top: 0 };
  return {
    position: "absolute",
    top: `${top - origin.top}px`,
    [start]: `${left - origin.left}px`,
    width: `${widthOf(place.box)}px`,
    "max-height": bottom === Infinity ? "none" : `${bottom - top}px`,
  };
}
