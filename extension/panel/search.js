/** @import { Result, Results } from "/shared/api/types.js" */
/** @import { Surface } from "/shared/ui/result.js" */
/** @import { Frame, Line } from "./frame.js" */
import { button, fill, h } from "/shared/ui/dom.js";
import { Exploration } from "/shared/ui/exploration.js";
import { resultCard } from "/shared/ui/result.js";
import { count } from "/shared/ui/words.js";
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
  #content;

  /**
   * @param {string} query
   * @param {Surface} surface
   * @param {{frame: Frame, reveal: () => void, restart: () => void}} view
   */
  constructor(query, surface, view) {
    this.#request = { q: query, limit: FETCHED, explain: true };
    this.#surface = surface;
    this.#view = view;
    this.#exploration = new Exploration(surface, {
      query: this.#request,
      signal: this.#stop.signal,
      consent,
      mayBePrivate: false,
      perGroup: PER_GROUP,
      isShownElsewhere: ({ url }) => this.#cardsHold(url) || linkedPages().has(pageKey(url)),
      onDirect: (direct) => this.#takeDirect(direct),
      onGrowth: () => this.#draw(),
    });
    const everything = button("All results in Hearch", () => ask("openSearchPage", { q: query }), {
      class: "link",
    });
    this.#content = h(
      "div",
      {},
      this.#list,
      h("p", { class: "everything" }, everything),
      this.#exploration.element,
    );
    this.#exploration.start().catch((error) => this.#fail(error));
  }

  stop() {
    this.#stop.abort();
  }

  /** Chooses the results anew, since the engine's own may arrive after ours. */
  leaveOutDuplicates() {
    if (!this.#good.length || (this.#shown.length && this.#view.frame.isInUse)) return;
    const linked = linkedPages();
    const chosen = oneASiteFirst(this.#good.filter(({ url }) => !linked.has(pageKey(url)))).slice(0, SHOWN);
    if (
      chosen.length !== this.#shown.length ||
      chosen.some((result, place) => result !== this.#shown[place])
    ) {
      this.#shown = chosen;
      fill(
        this.#list,
        chosen.map((result) => this.#cardOf(result)),
      );
    }
    this.#draw();
  }

  /** @param {string} url */
  #cardsHold(url) {
    return this.#shown.some((result) => result.url === url);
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
    this.#watchLibrary().catch((error) => this.#fail(error));
  }

  /** @param {Results} answer */
  #addGood({ results, confident }) {
    const known = new Set(this.#good.map(({ url }) => url));
    const fresh = results.filter(({ good, url }) => confident && good && !known.has(url));
    if (!fresh.length) return;
    this.#good.push(...fresh);
    this.#miss = alreadyShownLine(this.#request.q);
    this.leaveOutDuplicates();
    savePreferences({ panelSeen: true });
  }

  /** Explains a miss. While the library fills, keeps looking, so that good pages appear by themselves. */
  async #watchLibrary() {
    const { api } = this.#surface;
    while (!this.#stop.signal.aborted && this.#good.length < SHOWN) {
      // In this order, since the last page may have arrived between the search and the status.
      const status = await api.call("status");
      this.#addGood(await api.call("search", this.#request));
      if (!this.#good.length) this.#miss = missLine(this.#request.q, status);
      this.#draw();
      if (!isFilling(status)) return;
      // Frames stop in a hidden tab, and so does this.
      await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), FILLING_POLL_MS));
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
    const pages = this.#shown.length || (this.#showsSidePaths ? further : 0);
    const line = further && !this.failed ? { ...this.#miss, ...this.#sidePathsStep(further) } : this.#miss;
    const state = pages ? String(pages) : `${line.text} ${line.step}`;
    if (state === this.#drawn) return;
    this.#drawn = state;
    if (pages) this.#view.frame.showResults(this.#content, pages);
    else this.#view.frame.showLine(line);
    this.#view.reveal();
  }

  /** @param {number} pages */
  #sidePathsStep(pages) {
    const take = () => {
      this.#showsSidePaths = true;
      this.#draw();
      this.#content.querySelector("a")?.focus();
    };
    return { step: count(pages, "near find"), take };
  }
}

/** @param {Result[]} results */
function oneASiteFirst(results) {
  const firsts = results.filter((result) => results.find(({ site }) => site === result.site) === result);
  return [...firsts, ...results.filter((result) => !firsts.includes(result))];
}
