/** Keeps the panel's host in the best place while the page loads, changes and scrolls. */
/** @import { Engine } from "../common/engines.js" */
/** @import { Box } from "./free-space.js" */
/** @import { Landmarks, Place } from "./places.js" */
/** @import { Frame } from "./frame.js" */
import { firstOf } from "../common/engines.js";
import { Ruler, widthOf } from "./free-space.js";
import { hasComeIntoView, PIXELS, Survey } from "./places.js";
import { Pointer } from "./pointer.js";
import { Room } from "./room.js";
import { isDarkBehind } from "./theme.js";

const REMEASURE_MS = 200;
/** How long after loading an unknown layout may take to show its results, before the panel falls back. */
const PATIENCE_MS = 1000;
const ON_TOP = 2147483646;
const HOST_STYLE = { all: "initial", display: "flex", "flex-direction": "column", "z-index": 1 };

export class Mount {
  /** @type {Landmarks} */
  #landmarks = {};
  /** @type {Place | undefined} */
  #place;
  /** Takes over from the tab once it scrolls into view. @type {Box | undefined} */
  #further;
  /** Taken while Hearch is still searching, and dropped if the page changes. @type {Survey | undefined} */
  #ahead;
  #expecting = false;
  #room = new Room();
  #pointer = new Pointer();
  /** The window's usable width when the page was last moved, or found to be immovable. */
  #triedFor = 0;
  #resultsAt = Infinity;
  #measuringSoon = false;
  #wanted = false;
  #impatient = false;
  #sizes = new ResizeObserver(() => this.#measureSoon());
  #engine;
  #frame;
  #beforeShowing;

  /**
   * @param {Engine} engine
   * @param {Frame} frame
   * @param {() => void} beforeShowing Called when the engine's results are there, and the panel is not yet.
   */
  constructor(engine, frame, beforeShowing) {
    this.#engine = engine;
    this.#frame = frame;
    this.#beforeShowing = beforeShowing;
    frame.onToggle = () => this.#measure();
    addEventListener("resize", () => this.#measureSoon());
    addEventListener("scroll", () => this.#further && this.#move(), { passive: true });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#measureSoon());
    if (document.readyState !== "loading") this.#onLoaded();
    else addEventListener("DOMContentLoaded", () => this.#onLoaded(), { once: true });
  }

  /** Uses the wait for an answer to measure the page. */
  expect() {
    this.#expecting = true;
    this.notice([]);
  }

  /** Also to be called when the panel's content has changed, which may need another place. */
  show() {
    this.#wanted = true;
    this.#measure();
  }

  hide() {
    this.#wanted = this.#expecting = false;
    this.#place = this.#further = this.#ahead = undefined;
    this.#frame.host.remove();
    this.#giveRoomBack();
  }

  /** @param {MutationRecord[]} changes */
  notice(changes) {
    if (this.#resultsAt === Infinity && this.#findLandmarks()) this.#resultsAt = performance.now();
    if (changes.some(mayMatter)) this.#ahead = undefined;
    if (!this.#wanted) return this.#lookAhead();
    // The first mount is at once. Later ones wait, so that a page that removes the host cannot spin us.
    if (!this.#place) this.#measure();
    else if (!this.#frame.host.isConnected || changes.some(mayMatter)) this.#measureSoon();
  }

  #lookAhead() {
    if (!this.#expecting || !this.#findLandmarks()) return;
    this.#expecting = false;
    const look = () => {
      if (this.#wanted) return;
      this.#beforeShowing();
      this.#ahead = new Survey(this.#landmarks, this.#frame.host, new Ruler().docked(this.#frame.host));
    };
    setTimeout(look);
  }

  #onLoaded() {
    if (!this.#place) this.#measure();
    setTimeout(() => {
      this.#impatient = true;
      this.#measure();
    }, PATIENCE_MS);
  }

  #measureSoon() {
    this.#ahead = undefined;
    if (this.#measuringSoon) return;
    this.#measuringSoon = true;
    const measure = () => {
      this.#measuringSoon = false;
      this.#measure();
    };
    setTimeout(() => requestAnimationFrame(measure), REMEASURE_MS);
  }

  #measure() {
    if (!this.#wanted || !document.body || !(this.#findLandmarks() || this.#impatient)) return;
    if (!this.#place) this.#beforeShowing();
    this.#choosePlace(this.#surveyWithRoom());
    this.#frame.setDark(isDarkBehind(this.#landmarks.results ?? document.body));
    this.#move();
  }

  /** @param {Survey} survey */
  #choosePlace(survey) {
    const height = this.#frame.height.least;
    const box =
      survey.freeBox({ width: PIXELS.roomy, height }) ?? survey.freeBox({ width: PIXELS.narrowest, height });
    const below = !box && survey.column ? survey.opening(survey.column, height) : undefined;
    this.#place = box ? { form: "full", box } : survey.tabPlace();
    this.#further = below && widthOf(below) >= PIXELS.roomy ? below : undefined;
  }

  /** Moves the page if the results need that: once, and again only for a window of another width. */
  #surveyWithRoom() {
    const { host, needsRoom } = this.#frame;
    const ahead = this.#ahead;
    this.#ahead = undefined;
    const docked = ahead ? ahead.docked : new Ruler().docked(host);
    const usable = innerWidth - docked;
    if (!needsRoom || usable !== this.#triedFor) this.#giveRoomBack();
    const survey = ahead ?? new Survey(this.#landmarks, host, docked);
    const isSettled = this.#room.isMade || (this.#impatient && this.#triedFor === usable);
    return needsRoom && !isSettled ? this.#makeRoom(survey, usable) : survey;
  }

  /**
   * @param {Survey} survey
   * @param {number} usable
   */
  #makeRoom(survey, usable) {
    const { host, height, isInUse } = this.#frame;
    const { area } = this.#landmarks;
    if (!area || survey.freeBox({ width: PIXELS.roomy, height: height.least })) return survey;
    if (!isInUse && this.#pointer.isAimingAt(area, this.#resultsAt)) {
      this.#measureSoon();
      return survey;
    }
    this.#triedFor = usable;
    return this.#room.make(survey, this.#landmarks, host, height);
  }

  #giveRoomBack() {
    this.#room.giveBack();
    this.#triedFor = 0;
  }

  /** Returns whether the engine's results have all arrived. */
  #findLandmarks() {
    const isLoading = document.readyState === "loading";
    // Later selectors are for older layouts, and may match a wrapper that merely arrives first.
    const [area, results, side] = /** @type {const} */ (["area", "results", "side"]).map((name) =>
      firstOf(this.#engine[name]?.slice(0, isLoading ? 1 : undefined)),
    );
    const found = { area: area ?? holderOf(results, side), results, side };
    for (const name of /** @type {const} */ (["area", "results", "side"])) {
      const known = this.#landmarks[name];
      if (known === found[name]) continue;
      if (known) this.#sizes.unobserve(known);
      if (found[name]) this.#sizes.observe(found[name]);
    }
    this.#landmarks = found;
    return Boolean(results?.querySelector("a[href]") && (!isLoading || isFollowed(results)));
  }

  #move() {
    if (!this.#place) return;
    const further = this.#further;
    const { form, box } =
      further && hasComeIntoView(further)
        ? { form: /** @type {const} */ ("full"), box: further }
        : this.#place;
    const { host } = this.#frame;
    const geometry = Object.entries({ ...HOST_STYLE, ...geometryOf(box, this.#frame.takeForm(form)) });
    host.style.cssText = geometry.map(([name, value]) => `${name}: ${value} !important;`).join("");
    if (host.parentNode !== document.body) document.body.append(host);
  }
}

/**
 * The smallest element around both columns.
 * @param {Element | undefined} results
 * @param {Element | undefined} side
 */
function holderOf(results, side) {
  let holder = results?.parentElement;
  while (holder && side && !holder.contains(side)) holder = holder.parentElement;
  return holder ?? undefined;
}

/** Whether the parser has gone past an element. @param {Element | null} element @returns {boolean} */
function isFollowed(element) {
  return element !== null && (element.nextElementSibling !== null || isFollowed(element.parentElement));
}

/** Attributes change at every hover; only the root's are likely to be a theme. @param {MutationRecord} change */
function mayMatter({ type, target }) {
  return type === "childList" || target === document.documentElement || target === document.body;
}

/**
 * @param {Box} box
 * @param {string} form
 */
function geometryOf(box, form) {
  const ruler = new Ruler();
  const [start, end] = ruler.sides;
  const { left, right, top, bottom } = box;
  if (form === "tab")
    return { position: "fixed", top: `${top}px`, [end]: `${ruler.width - right}px`, "z-index": 100 };
  if (form === "drawer") {
    const size = { width: "min(400px, 100vw - 16px)", "max-height": "calc(100vh - 16px)" };
    return {
      position: "fixed",
      top: "8px",
      [end]: `${ruler.width - right + 8}px`,
      "z-index": ON_TOP,
      ...size,
    };
  }
  const isBodyPositioned = getComputedStyle(document.body).position !== "static";
  const origin = isBodyPositioned ? ruler.boxOf(document.body) : { left: 0, top: 0 };
  return {
    position: "absolute",
    top: `${top - origin.top}px`,
    [start]: `${left - origin.left}px`,
    width: `${widthOf(box)}px`,
    "max-height": bottom === Infinity ? "none" : `${bottom - top}px`,
  };
}
