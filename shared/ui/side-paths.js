/** @import { Result, StreamEvent, Via } from "../api/types.js" */
/** @import { Surface } from "./result.js" */
import { button, h } from "./dom.js";
import { resultCard, snippetOf } from "./result.js";

const HEADINGS = { rabbit_holes: "Rabbit holes", other_languages: "In other languages" };
const MAX_SUGGESTIONS = 6;

/** What exploring adds to the direct results. Groups appear in the order in which they arrive. */
export class SidePaths {
  element = h("div", { class: "side-paths" });
  /** @type {Map<string, {result: Result, card: HTMLElement}>} */
  #shown = new Map();
  /** @type {Map<string, HTMLElement>} */
  #lists = new Map();
  /** @type {Set<string>} */
  #suggested = new Set();
  #surface;
  #options;
  #rounds = 1;

  /**
   * @param {Surface} surface
   * @param {{perGroup: number, isShownElsewhere: (result: Result) => boolean}} options
   */
  constructor(surface, options) {
    this.#surface = surface;
    this.#options = options;
  }

  get size() {
    return this.#shown.size;
  }

  /** Makes room for what an LLM finds, without taking away what the user may be reading. */
  makeRoom() {
    this.#rounds += 1;
  }

  /** @param {StreamEvent} event */
  take(event) {
    if (event.type === "suggestions") event.queries.forEach((via) => this.#suggest(via));
    else if (event.type === "expansion") event.results.forEach((result) => this.#add(event.group, result));
    else if (event.type === "summary") this.#summarise(event.url, event.summary);
  }

  /**
   * @param {keyof typeof HEADINGS} group
   * @param {Result} result
   */
  #add(group, result) {
    if (!(group in HEADINGS) || this.#shown.has(result.url) || this.#options.isShownElsewhere(result)) return;
    const list = this.#list(HEADINGS[group], "results");
    if (list.childElementCount >= this.#options.perGroup * this.#rounds) return;
    const card = resultCard(result, this.#surface);
    this.#shown.set(result.url, { result, card });
    list.append(card);
  }

  /** @param {Via} via */
  #suggest({ query, lang }) {
    if (this.#suggested.has(query) || this.#suggested.size >= MAX_SUGGESTIONS * this.#rounds) return;
    this.#suggested.add(query);
    const chip = button(query, () => this.#surface.search(query), { class: "chip", lang });
    this.#list("Step sideways", "chips").append(h("li", {}, chip));
  }

  /**
   * @param {string} url
   * @param {string} summary
   */
  #summarise(url, summary) {
    const shown = this.#shown.get(url);
    // Unlike the first summary, which was taken from the page, this one is in the user's language.
    shown?.card.querySelector(".snippet")?.replaceWith(snippetOf({ ...shown.result, summary, lang: "" }));
  }

  /**
   * @param {string} heading
   * @param {string} style
   */
  #list(heading, style) {
    const list = this.#lists.get(heading) ?? h("ul", { class: style });
    if (!list.parentNode) this.element.append(h("section", {}, h("h2", { class: "label" }, heading), list));
    this.#lists.set(heading, list);
    return list;
  }
}
