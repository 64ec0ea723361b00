/** What other engines find, under the name and the licence of each. */
/** @import { EngineCredit, Result } from "../api/types.js" */
/** @import { Surface } from "./result.js" */
import { kindOf, messageOf } from "../api/errors.js";
import { button, fill, h, outLink, problemLine, whenVisited } from "./dom.js";
import { phrase, t } from "./i18n.js";
import { resultCard } from "./result.js";
import { undoLine } from "./result-menu.js";

/**
 * @typedef {object} Options
 * @property {AbortSignal} signal
 * @property {number} perGroup
 * @property {(result: Result) => boolean} isShownElsewhere
 * @property {() => void} onGrowth
 */

/** Engines appear in the order in which they answer, so that a late one moves nothing. */
export class OtherEngines {
  #sections = h("div", { class: "side-paths" });
  #notices = h("div", { class: "quiet progress", role: "status" });
  element = h("div", { class: "other-engines", tabindex: -1 }, this.#sections, this.#notices);
  size = 0;
  /** A stream that is started anew repeats its events. @type {Set<string>} */
  #seen = new Set();
  #surface;
  #options;

  /**
   * @param {Surface} surface
   * @param {Options} options
   */
  constructor(surface, options) {
    this.#surface = { ...surface, footer: (/** @type {Result} */ result) => addition(result, surface) };
    this.#options = options;
  }

  /** @param {string} q */
  async ask(q) {
    // The address bar prerenders pages while the user is still typing.
    await whenVisited();
    try {
      for await (const event of this.#surface.api.stream("askOtherEngines", { q }, this.#options.signal)) {
        if (event.type === "found" && this.#isNew(event.engine.id)) this.#add(event.engine, event.results);
        else if (event.type === "notice") this.#say(event.message);
      }
    } catch (error) {
      // A shared server may be of a version without this route.
      if (kindOf(error) !== "missing") this.#say(messageOf(error));
    }
  }

  /** @param {string} name */
  #isNew(name) {
    return !this.#seen.has(name) && this.#seen.add(name);
  }

  /** @param {string} message */
  #say(message) {
    if (this.#isNew(message)) this.#notices.append(h("p", {}, message));
  }

  /**
   * @param {EngineCredit} engine
   * @param {Result[]} results
   */
  #add(engine, results) {
    const { perGroup, isShownElsewhere, onGrowth } = this.#options;
    const shown = results.filter((result) => !isShownElsewhere(result)).slice(0, perGroup);
    if (!shown.length) return;
    const target = this.#surface.newTab && "_blank";
    const heading = phrase("From {engine}", { engine: outLink(engine.url, engine.name, { target }) });
    const cards = shown.map((result) => resultCard(result, this.#surface));
    this.#sections.append(
      h(
        "section",
        {},
        h("div", { class: "credit" }, h("h2", { class: "label" }, heading), licenceOf(engine, target)),
        h("ul", { class: "results" }, cards),
      ),
    );
    this.size += shown.length;
    onGrowth();
  }
}

/**
 * @param {EngineCredit} engine
 * @param {string | false} [target]
 */
export function licenceOf({ licence, licence_url: url }, target) {
  return outLink(url, licence || t("No licence stated"), { target });
}

/**
 * Offers to add the site of a result, and then to take that back.
 * @param {Result} result
 * @param {Surface} surface
 */
function addition({ url, site, outside }, { api }) {
  if (outside?.site_added) return h("p", { class: "addition" }, t("You have added this site."));
  const offer = button(t("Add this site"), add, { class: "link", title: site });
  const holder = h("div", { class: "addition" }, offer);
  const whole = { url, scope: "site" };

  async function add() {
    try {
      const { added } = await api.call("addSite", {}, whole);
      if (!added) return fill(holder, t("You have added this site."));
      const undo = () => api.call("removeSite", whole);
      fill(holder, undoLine(t("Queued {site}.", { site }), undo, offerAgain));
      holder.querySelector("button")?.focus();
    } catch (error) {
      fill(holder, offer, problemLine(error));
      offer.focus();
    }
  }

  function offerAgain() {
    fill(holder, offer);
    offer.focus();
  }

  return holder;
}
