/** @import { Result, Results } from "/shared/api/types.js" */
/** @import { Surface } from "/shared/ui/result.js" */
/** @import { Frame, Line } from "./frame.js" */
import { button, h } from "/shared/ui/dom.js";
import { Exploration } from "/shared/ui/exploration.js";
import { t } from "/shared/ui/i18n.js";
import { OtherEngines } from "/shared/ui/other-engines.js";
import { resultCard } from "/shared/ui/result.js";
import { ask } from "../common/messages.js";
import { readPreferences, savePreferences } from "../common/preferences.js";
import { linkedPages, pageKey } from "./engine-links.js";
import { alreadyShownLine, isFilling, missLine, troubleLine } from "./lines.js";

const SHOWN = 5;
/** More than are shown, since the engine may list some of them itself. */
const FETCHED = 8;
const PER_GROUP = 3;
const FILLING_POLL_MS = 2000;

const consent = {
  isGiven: async () => (await readPreferences()).llmDisclosed,
  give: () => savePreferences({ llmDisclosed: true }),
};

/** What the panel shows for one query. */
export class PanelSearch {
  /** Whether Hearch could not be asked, so that asking again may help. */
  failed = false;
  #stop = new AbortController();
  #list = h("ol", { class: "results" });
  /** @type {Result[]} */
  #good = [];
  /** @type {Map<Result, HTMLElement>} */
  #cards = new Map();
  /** @type {Result[]} */
  #shown = [];
  /** @type {Line | undefined} */
  #miss;
  #showsSidePaths = false;
  #drawn = "";
  #request;
  #surface;
  #view;
  #exploration;
  #otherEngines;
  #content;
  #firstStatus;

  /**
   * @param {string} query
   * @param {Surface} surface
   * @param {{frame: Frame, reveal: () => void, restart: () => void}} view
   */
  constructor(query, surface, view) {
    this.#request = { q: query, limit: FETCHED, explain: true, careful: true };
    this.#surface = surface;
    this.#view = view;
    const following = {
      signal: this.#stop.signal,
      perGroup: PER_GROUP,
      isShownElsewhere: (/** @type {Result} */ result) => this.#isShown(result),
      onGrowth: () => this.#draw(),
    };
    this.#exploration = new Exploration(surface, {
      ...following,
      query: this.#request,
      consent,
      mayBePrivate: false,
      onDirect: (direct) => this.#takeDirect(direct),
    });
    this.#otherEngines = new OtherEngines(surface, following);
    const everything = button(t("All results in Hearch"), () => ask("openSearchPage", { q: query }), {
      class: "link",
    });
    this.#content = h(
      "div",
      {},
      this.#list,
      h("p", { class: "everything" }, everything),
      this.#exploration.element,
      this.#otherEngines.element,
    );
    // Asked before the search, so that "no longer filling" means that the search has missed no page.
    this.#firstStatus = surface.api.call("status").catch(() => undefined);
    this.#exploration.start().catch((error) => this.#fail(error));
  }

  stop() {
    this.#stop.abort();
  }

  /** Fills the list with pages that the engine does not show. What the user may have seen stays as it is. */
  choose() {
    // Also before the answer, which then finds the links parsed.
    const linked = linkedPages();
    if (!this.#good.length) return;
    const kept = this.#view.frame.host.isConnected ? this.#shown : [];
    const fresh = this.#good.filter((result) => !kept.includes(result) && !linked.has(pageKey(result.url)));
    this.#shown = [...kept, ...oneASiteFirst(fresh)].slice(0, SHOWN);
    if (!kept.length) this.#list.replaceChildren();
    this.#list.append(...this.#shown.slice(kept.length).map((result) => this.#cardOf(result)));
    this.#draw();
  }

  /** By the panel or by the engine. @param {Result} result */
  #isShown({ url }) {
    const key = pageKey(url);
    return this.#shown.some((result) => pageKey(result.url) === key) || linkedPages().has(key);
  }

  /** @param {Result} result */
  #cardOf(result) {
    const card = this.#cards.get(result) ?? resultCard(result, this.#surface);
    this.#cards.set(result, card);
    return card;
  }

  /** @param {Results} direct */
  #takeDirect(direct) {
    const { notice, results } = direct;
    if (notice && !results.length) return this.#fail(new Error(notice));
    if (notice) this.#list.after(h("p", { class: "quiet" }, notice));
    this.#addGood(direct);
    this.#otherEngines.ask(this.#request.q);
    this.#watchLibrary().catch((error) => this.#fail(error));
  }

  /** @param {Results} answer */
  #addGood({ results, confident }) {
    const known = new Set(this.#good.map(({ url }) => url));
    const fresh = results.filter(({ good, url }) => confident && good && !known.has(url));
    if (!fresh.length) return;
    this.#good.push(...fresh);
    this.#miss = alreadyShownLine(this.#request.q);
    this.choose();
    savePreferences({ panelSeen: true });
  }

  /** Explains a miss. While the library fills, keeps looking, so that good pages appear by themselves. */
  async #watchLibrary() {
    const { api } = this.#surface;
    let status = (await this.#firstStatus) ?? (await api.call("status"));
    while (!this.#stop.signal.aborted && this.#good.length < SHOWN) {
      if (!this.#good.length) this.#miss = missLine(this.#request.q, status);
      this.#draw();
      if (!isFilling(status)) return;
      // Frames stop in a hidden tab, and so does this.
      await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), FILLING_POLL_MS));
      status = await api.call("status");
      this.#addGood(await api.call("search", this.#request));
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    this.failed = true;
    this.#miss = troubleLine(error, this.#view.restart);
    this.#draw();
  }

  #draw() {
    if (this.#stop.signal.aborted || !this.#miss) return;
    const further = this.#exploration.paths.size;
    const own = this.#shown.length || (this.#showsSidePaths ? further : 0);
    const others = this.#otherEngines.size;
    if (own) {
      this.#drawPages(own, t("{count} pages from your library", { count: own }));
    } else if (others) {
      // They are the only good pages, and so come before the side paths.
      if (!this.#content.isConnected) this.#list.after(this.#otherEngines.element);
      this.#drawPages(others, t("{count} pages from other engines", { count: others }));
    } else {
      const line = further && !this.failed ? { ...this.#miss, ...this.#sidePathsStep(further) } : this.#miss;
      this.#redraw(`${line.text} ${line.step}`, () => this.#view.frame.showLine(line));
    }
  }

  /**
   * @param {number} pages
   * @param {string} tally
   */
  #drawPages(pages, tally) {
    this.#redraw(tally, () => this.#view.frame.showResults(this.#content, pages, tally));
  }

  /**
   * @param {string} heading Nothing is done while it stays the same.
   * @param {() => void} draw
   */
  #redraw(heading, draw) {
    if (heading === this.#drawn) return;
    this.#drawn = heading;
    draw();
    this.#view.reveal();
  }

  /** @param {number} pages */
  #sidePathsStep(pages) {
    const take = () => {
      this.#showsSidePaths = true;
      this.#draw();
      this.#content.querySelector("a")?.focus();
    };
    return { step: t("{count} near finds", { count: pages }), take };
  }
}

/** @param {Result[]} results */
function oneASiteFirst(results) {
  const firsts = results.filter((result) => results.find(({ site }) => site === result.site) === result);
  return [...firsts, ...results.filter((result) => !firsts.includes(result))];
}
