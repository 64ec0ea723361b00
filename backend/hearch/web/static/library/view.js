/** The library: its progress, its sites, and the ways in and out. */
/** @import { Api, Status } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { button, fill, form, h, setText } from "/shared/ui/dom.js";
import { inEnglishOr, t } from "/shared/ui/i18n.js";
import { crawlLine } from "/shared/ui/words.js";
import { keepFresh, Outcome, select } from "../view.js";
import { holdings } from "./holdings.js";
import { SiteTable } from "./site-table.js";
import { subscriptionsSection } from "./subscriptions.js";
import { transferControls } from "./transfer.js";

/** @param {Context} context */
export function libraryView(context) {
  const { api, signal } = context;
  const outcome = new Outcome();
  const table = new SiteTable(context, outcome);
  const figures = h("div", { class: "holdings" });
  const doing = h("span", { class: "quiet", role: "status" });
  const pause = button(t("Pause"), togglePause, { class: "button" });
  let paused = false;

  /** @param {Status} status */
  function showStatus(status) {
    paused = status.crawl.state === "paused";
    setText(pause, paused ? t("Resume") : t("Pause"));
    setText(doing, crawlLine(status.crawl));
    doing.className = status.crawl.state === "offline" ? "problem" : "quiet";
    fill(figures, holdings(status));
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
    { class: "stack" },
    h("h1", {}, t("Library")),
    figures,
    h("p", { class: "row" }, pause, doing),
    problem,
    h(
      "section",
      { class: "stack ruled" },
      h("h2", { class: "label" }, t("Add and export")),
      h("div", { class: "row spread" }, addForm(api, outcome, table), transferControls(api, outcome)),
      outcome.element,
    ),
    h("section", { class: "stack ruled" }, h("h2", { class: "label" }, t("Sites")), table.element),
    subscriptionsSection(context),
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
    "aria-label": t("Address to add"),
    spellcheck: "false",
  });
  /** @type {[string, string][]} */
  const scopes = [
    ["site", t("Whole site")],
    ["path", t("Under this path")],
    ["page", t("Only this page")],
  ];
  const scope = select(t("How much to add"), scopes, "site", () => field.focus());
  const add = async () => {
    const site = await api.call("addSite", {}, { url: field.value.trim(), scope: scope.value });
    field.value = "";
    await table.refresh();
    const said = site.added
      ? t("Queued {site}.", { site: site.site })
      : t("{site} was already in your library.", { site: site.site });
    return site.notice
      ? `${said} ${inEnglishOr(site.notice, t("Part of the address may be a secret, and was left out."))}`
      : said;
  };
  return form(() => outcome.report(add), field, scope, h("button", { class: "button primary" }, t("Add")));
}
