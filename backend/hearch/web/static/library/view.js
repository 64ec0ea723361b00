/** The library: its progress, its sites, and the ways in and out. */
/** @import { Api, Status } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { button, fill, h, setText } from "/shared/ui/dom.js";
import { crawlLine } from "/shared/ui/words.js";
import { form, keepFresh, Outcome, select } from "../view.js";
import { SiteTable } from "./site-table.js";
import { subscriptionsSection } from "./subscriptions.js";
import { transferControls } from "./transfer.js";

/** @param {Context} context */
export function libraryView(context) {
  const { api, signal } = context;
  const outcome = new Outcome();
  const table = new SiteTable(context, outcome);
  const figures = h("dl", { class: "figures" });
  const doing = h("span", { class: "quiet", role: "status" });
  const pause = button("Pause", togglePause, { class: "button" });
  let paused = false;

  /** @param {Status} status */
  function showStatus(status) {
    paused = status.crawl.state === "paused";
    setText(pause, paused ? "Resume" : "Pause");
    setText(doing, crawlLine(status.crawl));
    fill(figures, figuresOf(status));
  }

  function togglePause() {
    outcome.report(async () => {
      showStatus(await api.call("setCrawl", {}, { paused: !paused }));
      return "";
    });
  }

  const problem = keepFresh(signal, () =>
    Promise.all([api.call("status").then(showStatus), table.refresh()]),
  );
  return h(
    "div",
    { class: "wide stack" },
    h("h1", {}, "Library"),
    figures,
    h("p", { class: "row" }, pause, doing),
    problem,
    h(
      "section",
      { class: "stack ruled" },
      h("h2", { class: "label" }, "Add and export"),
      h("div", { class: "row spread" }, addForm(api, outcome, table), transferControls(api, outcome)),
      outcome.element,
    ),
    h("section", { class: "stack ruled" }, h("h2", { class: "label" }, "Sites"), table.element),
    subscriptionsSection(context),
  );
}

/** @param {Status} status */
function figuresOf({ pages, sites, pending, candidates, leads, budget }) {
  /** @param {number} number */
  const plain = (number) => Math.round(number).toLocaleString("en");
  return Object.entries({
    Pages: [plain(pages)],
    Sites: [plain(sites)],
    "Pages to read": [plain(pending)],
    "Sites to assess": [plain(candidates + leads)],
    Disk: [plain(budget.disk_mb), ` of ${plain(budget.disk_budget_mb)} MB`],
    "Downloaded today": [plain(budget.downloaded_today_mb), ` of ${plain(budget.daily_download_mb)} MB`],
  }).map(([name, [figure, limit]]) =>
    h("div", {}, h("dt", {}, name), h("dd", {}, figure, h("small", {}, limit))),
  );
}

/**
 * @param {Api} api
 * @param {Outcome} outcome
 * @param {SiteTable} table
 */
function addForm(api, outcome, table) {
  const field = h("input", {
    required: true,
    placeholder: "example.org",
    "aria-label": "Address to add",
    spellcheck: "false",
  });
  /** @type {[string, string][]} */
  const scopes = [
    ["site", "Whole site"],
    ["path", "Under this path"],
    ["page", "Only this page"],
  ];
  const scope = select("How much to add", scopes, "site", () => field.focus());
  const add = async () => {
    const site = await api.call("addSite", {}, { url: field.value.trim(), scope: scope.value });
    field.value = "";
    await table.refresh();
    return site.added ? `Queued ${site.site}.` : `${site.site} was already in your library.`;
  };
  return form(() => outcome.report(add), field, scope, h("button", { class: "button primary" }, "Add"));
}
