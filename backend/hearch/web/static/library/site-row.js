/** @import { Site } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { button, fill, h, outLink } from "/shared/ui/dom.js";
import { count } from "/shared/ui/words.js";
import { linkTo } from "../address.js";
import { select } from "../view.js";

/** @type {[string, string][]} */
const PREFERENCES = [
  ["normal", "Normal"],
  ["boost", "Boost"],
  ["demote", "Demote"],
  ["block", "Block"],
];
const STATES = {
  candidate: "Candidate",
  queued: "Queued",
  crawling: "Reading",
  ready: "Ready",
  failed: "Failed",
  refused: "Refused",
  blocked: "Blocked",
};

export class SiteRow {
  #title = h("span", { class: "quiet clipped" });
  #state = h("td", {});
  #pages = h("td", { class: "number" });
  #clutter = h("td", { class: "number" });
  #drawn = "";
  #site;
  #preference;
  #take;

  /**
   * @param {Site} site
   * @param {Context} context
   * @param {(act: () => Promise<string>) => unknown} run Runs an action, and reports what it returns.
   */
  constructor(site, { api, favicons }, run) {
    const name = site.site;
    /** @type {(request: () => Promise<unknown>, said: string) => unknown} */
    const act = (request, said) => run(() => request().then(() => said));
    /** @type {(label: string, onclick: () => unknown) => HTMLElement} */
    const action = (label, onclick) =>
      button(label, onclick, { class: "link", "aria-label": `${label} ${name}` });
    const remove = () => {
      const isSure =
        !this.#site.pages || confirm(`Remove ${name} and its ${count(this.#site.pages, "page")}?`);
      if (isSure) act(() => api.call("removeSite", { url: name }), `Removed ${name}.`);
    };
    this.#site = site;
    this.#take = action("Take", () =>
      act(() => api.call("addSite", {}, { url: site.url }), `Queued ${name}.`),
    );
    this.#preference = select(`Ranking of ${name}`, PREFERENCES, site.preference, (preference) =>
      act(() => api.call("setPreference", { url: name }, { preference }), `${name} is set to ${preference}.`),
    );
    const similar = linkTo({ view: "similar", site: name }, "Similar", {
      "aria-label": `Similar to ${name}`,
    });
    this.element = h(
      "tr",
      {},
      h(
        "th",
        { scope: "row" },
        h("span", { class: "name" }, favicons.draw(name), outLink(site.url, name)),
        this.#title,
      ),
      this.#state,
      this.#pages,
      this.#clutter,
      h("td", {}, this.#preference),
      h("td", { class: "actions" }, this.#take, similar, action("Remove", remove)),
    );
  }

  /** @param {Site} site */
  update(site) {
    this.#site = site;
    this.#preference.value = site.preference;
    if (JSON.stringify(site) === this.#drawn) return;
    this.#drawn = JSON.stringify(site);
    const { state, reason, warning, pages, pending, penalty } = site;
    this.#title.textContent = site.title;
    this.#take.hidden = state !== "candidate" && state !== "refused";
    fill(
      this.#state,
      h("span", { class: `state ${state}` }, STATES[state] ?? state),
      h("span", { class: "quiet" }, reason),
      warning && h("span", { class: "warning" }, warning),
    );
    fill(
      this.#pages,
      pages.toLocaleString("en"),
      pending > 0 && h("span", { class: "quiet" }, `${pending} to go`),
    );
    this.#clutter.textContent = penalty?.toFixed(1) ?? "";
  }
}
