/** @import { Site } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { button, fill, h, outLink } from "/shared/ui/dom.js";
import { formatNumber, t } from "/shared/ui/i18n.js";
import { decimal } from "/shared/ui/words.js";
import { linkTo } from "../address.js";
import { select } from "../view.js";

/** @type {[string, string][]} */
const PREFERENCES = [
  ["normal", t("Normal")],
  ["boost", t("Boost")],
  ["demote", t("Demote")],
  ["block", t("Block")],
];
const STATES = {
  candidate: t("Candidate"),
  queued: t("Queued"),
  crawling: t("Being read"),
  ready: t("Ready"),
  failed: t("Failed"),
  refused: t("Refused"),
  blocked: t("Blocked"),
};

/** Above the second, Hearch would not take a site by itself. */
const PENALTIES = { little: 3, some: 8 };

export class SiteRow {
  #title = h("span", { class: "quiet clipped" });
  #state = h("td", {});
  #pages = h("td", { class: "number", "data-label": t("Pages") });
  #bloat = h("td", { class: "number", "data-label": t("Ads and bloat") });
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
        !this.#site.pages ||
        confirm(t("Remove {site} and its {count} pages?", { site: name, count: this.#site.pages }));
      if (isSure) act(() => api.call("removeSite", { url: name }), t("Removed {site}.", { site: name }));
    };
    this.#site = site;
    this.#take = action(t("Take"), () =>
      act(() => api.call("addSite", {}, { url: site.url }), t("Queued {site}.", { site: name })),
    );
    this.#preference = select(
      t("Ranking of {site}", { site: name }),
      PREFERENCES,
      site.preference,
      (preference) => act(() => api.call("setPreference", { url: name }, { preference }), t("Saved.")),
    );
    const similar = linkTo({ view: "similar", site: name }, t("Similar"), {
      "aria-label": `${t("Similar")} ${name}`,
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
      this.#bloat,
      h("td", {}, this.#preference),
      h("td", { class: "actions" }, this.#take, similar, action(t("Remove"), remove)),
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
      formatNumber(pages),
      pending > 0 && h("span", { class: "quiet" }, t("{count} to go", { count: pending })),
    );
    fill(
      this.#bloat,
      penalty !== null && [bloatWord(penalty), h("span", { class: "quiet" }, decimal(penalty, 1))],
    );
  }
}

/** @param {number} penalty */
function bloatWord(penalty) {
  if (penalty <= PENALTIES.little) return t("Clean");
  return penalty <= PENALTIES.some ? t("Some") : t("Heavy");
}
