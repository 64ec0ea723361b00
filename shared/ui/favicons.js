/** @import { Api } from "../api/types.js" */
import { h } from "./dom.js";

const SITES_A_REQUEST = 100;

/** Draws favicons from the library's own copies, so that no site learns that it was a result. */
export class Favicons {
  /** @type {Map<string, Promise<string | undefined>>} */
  #known = new Map();
  /** @type {{sites: string[], answer: Promise<Record<string, string>>} | undefined} */
  #batch;
  #api;

  /** @param {Api} api */
  constructor(api) {
    this.#api = api;
  }

  /** The site's initial, replaced by its icon if it has one. @param {string} site */
  draw(site) {
    const holder = h("span", { class: "favicon", "aria-hidden": "true", "data-initial": [...site][0] });
    this.#address(site).then((src) => {
      if (!src?.startsWith("data:image/")) return;
      const image = h("img", { src, alt: "" });
      image.onload = () => holder.replaceChildren(image);
    });
    return holder;
  }

  /** @param {string} site */
  #address(site) {
    const address = this.#known.get(site) ?? this.#ask(site);
    this.#known.set(site, address);
    return address;
  }

  /** Sites that are drawn in the same task share one request. @param {string} site */
  async #ask(site) {
    if (!this.#batch || this.#batch.sites.length === SITES_A_REQUEST) {
      /** @type {string[]} */
      const sites = [];
      const answer = Promise.resolve().then(() => {
        this.#batch = undefined;
        return this.#api.call("icons", { site: sites }).catch(() => ({}));
      });
      this.#batch = { sites, answer };
    }
    this.#batch.sites.push(site);
    const icons = await this.#batch.answer;
    return Object.hasOwn(icons, site) ? icons[site] : undefined;
  }
}
