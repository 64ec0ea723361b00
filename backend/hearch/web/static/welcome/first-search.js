/** The last step: a search that is known to work in this library, and the shortcuts. */
/** @import { Introduction } from "/shared/api/sign-in.js" */
/** @import { Api, Status } from "/shared/api/types.js" */
import { fill, h, outLink } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { linkTo } from "../address.js";

/** Looking for an example takes several searches, so it waits until the library has grown by this factor. */
const GROWTH = 1.2;

export class FirstSearch {
  element = h("div", { class: "stack lasting" });
  /** @type {string | null} */
  #query = null;
  #pagesWhenAsked = 0;
  #drawn = "";
  #api;

  /** @param {Api} api */
  constructor(api) {
    this.#api = api;
  }

  /** Has the next update look for another example. */
  forget() {
    this.#query = null;
    this.#pagesWhenAsked = 0;
  }

  /**
   * @param {Status} status
   * @param {Introduction | undefined} extension
   */
  async update({ pages, searchable }, extension) {
    if (!this.#query && pages > this.#pagesWhenAsked * GROWTH) {
      this.#query = (await this.#api.call("example")).query;
      // Pages that are stored but not yet indexed may still give an example.
      if (searchable) this.#pagesWhenAsked = pages;
    }
    const state = JSON.stringify([this.#query, extension]);
    if (state !== this.#drawn)
      fill(this.element, this.#invitation(extension), extension && shortcutList(extension));
    this.#drawn = state;
  }

  /** @param {Introduction | undefined} extension */
  #invitation(extension) {
    const query = this.#query;
    if (!query)
      return [h("p", {}, t("A search to try will appear here when the library has pages for one."))];
    const [usual, ...others] = extension?.engines ?? [];
    if (!usual)
      return [
        h("p", {}, linkTo({ q: query }, t("Search {engine} for “{query}”", { engine: "Hearch", query }))),
      ];
    /** @type {(engine: typeof usual, label: string, style?: string) => HTMLElement} */
    const link = ({ address }, label, style) =>
      outLink(address + encodeURIComponent(query), label, { target: "_blank", class: style });
    return [
      h("p", {}, t("Your library's pages appear beside the results. It has good ones for this search:")),
      h(
        "p",
        {},
        link(usual, t("Search {engine} for “{query}”", { engine: usual.name, query }), "button primary"),
      ),
      h(
        "p",
        { class: "row quiet" },
        others.map((engine) => link(engine, engine.name)),
      ),
    ];
  }
}

/** @param {Introduction} extension */
function shortcutList({ shortcuts }) {
  const rows = shortcuts
    .filter(({ name }) => name === "palette" || name === "surprise")
    .map(({ purpose, keys }) =>
      h(
        "li",
        { class: "row" },
        keys && h("kbd", {}, keys),
        purpose,
        !keys && h("span", { class: "quiet" }, t("It has no key yet: set one in the extension's options.")),
      ),
    );
  return h("ul", { class: "stack shortcuts" }, rows);
}
