/** The table of sites, with its filters and pages. */
/** @import { Query } from "/shared/api/types.js" */
/** @import { State } from "../address.js" */
/** @import { Context, Outcome } from "../view.js" */
import { button, h, setText } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { amend, currentState } from "../address.js";
import { select } from "../view.js";
import { SiteRow } from "./site-row.js";

const PAGE_SIZE = 50;
const MAX_FILTER_LENGTH = 200;

/** @type {Record<string, {label: string, query: Query} | undefined>} */
const GROUPS = {
  "": { label: t("All sites"), query: {} },
  own: { label: t("Added by you"), query: { origin: "user" } },
  discovered: { label: t("Discovered"), query: { origin: "discovered" } },
  candidates: { label: t("Candidates"), query: { state: "candidate" } },
  crawling: { label: t("Being read"), query: { state: "crawling" } },
  failed: { label: t("Failed"), query: { state: "failed" } },
  refused: { label: t("Refused"), query: { state: "refused" } },
  blocked: { label: t("Blocked"), query: { state: "blocked" } },
};

export class SiteTable {
  /** @type {Map<string, SiteRow>} */
  #rows = new Map();
  #body = h("tbody", {});
  #tally = h("span", { class: "quiet" });
  #back = button(t("Previous"), () => this.#turn(-1), { class: "button" });
  #forward = button(t("Next"), () => this.#turn(1), { class: "button" });
  #offset = 0;
  #requests = 0;
  #context;
  #outcome;

  /**
   * @param {Context} context
   * @param {Outcome} outcome
   */
  constructor(context, outcome) {
    this.#context = context;
    this.#outcome = outcome;
    const heads = [t("Site"), t("State"), t("Pages"), t("Ads and bloat"), t("Ranking"), t("Actions")].map(
      (name) => h("th", { scope: "col" }, name),
    );
    this.element = h(
      "div",
      { class: "stack" },
      h("div", { class: "row" }, this.#filters(), this.#tally),
      h("table", { class: "sites" }, h("thead", {}, h("tr", {}, heads)), this.#body),
      h("p", { class: "row" }, this.#back, this.#forward),
    );
  }

  async refresh() {
    const request = (this.#requests += 1);
    const { show = "", name } = currentState();
    const query = { ...GROUPS[show]?.query, q: name, limit: PAGE_SIZE, offset: this.#offset };
    const { sites, total } = await this.#context.api.call("sites", query);
    if (request !== this.#requests) return;
    const stale = new Map(this.#rows);
    // Rows are changed in place, so that progress takes neither the focus nor an open menu away.
    for (const site of sites) stale.delete(site.site);
    for (const [gone, row] of stale) {
      row.element.remove();
      this.#rows.delete(gone);
    }
    sites.forEach((site, place) => {
      const row = this.#rows.get(site.site) ?? new SiteRow(site, this.#context, (act) => this.#run(act));
      this.#rows.set(site.site, row);
      row.update(site);
      if (this.#body.children[place] !== row.element)
        this.#body.insertBefore(row.element, this.#body.children[place] ?? null);
    });
    const range = { first: this.#offset + 1, last: this.#offset + sites.length, count: total };
    setText(
      this.#tally,
      total > PAGE_SIZE ? t("{first} to {last} of {count} sites", range) : t("{count} sites", range),
    );
    this.#back.hidden = this.#offset === 0;
    this.#forward.hidden = this.#offset + PAGE_SIZE >= total;
  }

  #filters() {
    const { show, name } = this.#context.state;
    const attributes = {
      type: "search",
      placeholder: t("Filter by name"),
      "aria-label": t("Filter by name"),
    };
    const field = h("input", { ...attributes, maxlength: MAX_FILTER_LENGTH, value: name });
    field.oninput = () => this.#filter({ name: field.value.trim() || undefined });
    /** @type {[string, string][]} */
    const groups = Object.entries(GROUPS).map(([id, group]) => [id, group?.label ?? id]);
    return [field, select(t("Which sites"), groups, show, (id) => this.#filter({ show: id || undefined }))];
  }

  /** @param {State} changes */
  #filter(changes) {
    amend(changes);
    this.#offset = 0;
    this.#run(async () => "");
  }

  /** @param {number} pages */
  #turn(pages) {
    this.#offset = Math.max(0, this.#offset + pages * PAGE_SIZE);
    this.#run(async () => "").then(() => this.element.scrollIntoView());
  }

  /** @param {() => Promise<string>} act */
  #run(act) {
    return this.#outcome.report(() => act().finally(() => this.refresh()));
  }
}
