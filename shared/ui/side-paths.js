/** @import { Result, StreamEvent, Via } from "../api/types.js" */
/** @import { Surface } from "./result.js" */
import { button, h } from "./dom.js";
import { linkLine } from "./explanation.js";
import { t } from "./i18n.js";
import { resultCard } from "./result.js";

const HEADINGS = { rabbit_holes: t("Rabbit holes"), other_languages: t("In other languages") };
const MAX_SUGGESTIONS = 6;

/** What exploring adds to the direct results. Groups appear in the order in which they arrive. */
export class SidePaths {
  element = h("div", { class: "side-paths" });
  /** @type {Set<string>} */
  #shown = new Set();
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
    this.#shown.add(result.url);
    list.append(resultCard(result, this.#surface));
  }

  /** @param {Via} via */
  #suggest({ query, lang, link }) {
    if (this.#suggested.has(query) || this.#suggested.size >= MAX_SUGGESTIONS * this.#rounds) return;
    this.#suggested.add(query);
    const why = link && h("span", { class: "why" }, linkLine(link));
    const chip = button(query, () => this.#surface.search(query), {
      class: "chip",
      lang,
      title: why?.textContent,
    });
    this.#list(t("Step sideways"), "chips").append(h("li", {}, chip, why));
  }

  /**
   * The result may be a direct one. It never gets shorter, so that what follows it stays in place.
   * @param {string} url
   * @param {string} summary
   */
  #summarise(url, summary) {
    const root = /** @type {Document | ShadowRoot} */ (this.element.getRootNode());
    const snippet = root.querySelector(`[data-url="${CSS.escape(url)}"] .snippet`);
    if (!(snippet instanceof HTMLElement)) return;
    snippet.style.minHeight = `${snippet.getBoundingClientRect().height}px`;
    snippet.classList.remove("absent");
    snippet.removeAttribute("lang");
    snippet.textContent = summary;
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
