/** The settings that can change while Hearch runs. */
/** @import { Api, Llm, Settings } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
/** @import { Field } from "./fields.js" */
import { button, fill, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { disclosureOf } from "/shared/ui/llm-offer.js";
import { privateWindowNote } from "../extension.js";
import { consent, later, Outcome } from "../view.js";
import { keyForm, section, settingRow } from "./fields.js";
import { otherEnginesSection } from "./other-engines.js";

/** @type {Record<string, Field[]>} */
const FIELDS = {
  languages: [
    {
      name: "language",
      label: t("Your language"),
      hint: t("A code such as en. Summaries are written in it."),
    },
    { name: "other_languages", label: t("Also search in"), hint: t("Codes with commas between.") },
  ],
  crawling: [
    {
      name: "discover",
      label: t("Discover sites"),
      hint: t("Follow links to new sites, and take the clean ones."),
    },
    { name: "topics", label: t("Topics to favour"), hint: t("Words with commas between.") },
    { name: "crawl_languages", label: t("Languages to favour"), hint: t("Codes with commas between.") },
    { name: "site_pages", label: t("Pages a site") },
    { name: "crawl_delay", label: t("Seconds between requests to a site"), step: "any" },
    { name: "disk_budget_mb", label: t("Disk budget, MB") },
    { name: "daily_download_mb", label: t("Downloads a day, MB") },
    {
      name: "spare_battery",
      label: t("Spare the battery"),
      hint: t("On battery, background crawling waits. Sites that you add are still read."),
    },
  ],
  use: [
    {
      name: "deepen_shown",
      label: t("Fetch pages that were shown"),
      hint: t(
        "When a result is known only in part, Hearch fetches all of it. Its site sees that visit, but not your search.",
      ),
    },
  ],
};

/** @type {Field[]} */
const LLM_FIELDS = [
  {
    name: "llm_mode",
    label: t("Use the LLM"),
    choices: [
      ["click", t("When I click")],
      ["auto", t("For every search")],
      ["off", t("Never")],
    ],
  },
  { name: "llm_model", label: t("Model") },
  {
    name: "llm_base_url",
    label: t("Address"),
    hint: t("Empty for Anthropic, or that of a server with the same API."),
  },
  { name: "llm_daily_calls", label: t("Calls a day") },
];

/** @param {Context} context */
export function settingsView({ api }) {
  const sections = later(h("div", { class: "stack" }), async () => {
    const [settings, llm, engines] = await Promise.all([
      api.call("settings"),
      api.call("llm"),
      api.call("otherEngines"),
    ]);
    /** @param {Field[]} fields */
    const rows = (fields) => fields.map((field) => settingRow(field, settings, api));
    return [
      section(t("Languages"), rows(FIELDS.languages)),
      section(t("Crawling"), rows(FIELDS.crawling)),
      section(t("What you read"), [...rows(FIELDS.use), recordRow(api), privateWindowNote()]),
      otherEnginesSection(engines, settings, api),
      llmSection(llm, settings, api),
    ];
  });
  return h("div", { class: "narrow stack" }, h("h1", {}, t("Settings")), sections);
}

/** @param {Api} api */
function recordRow(api) {
  const outcome = new Outcome();
  const clear = () => outcome.report(() => api.call("clearUse").then(() => t("Cleared.")));
  const hint = t(
    "It decides which pages are kept whole. It stays on this computer, and takes nothing from private windows.",
  );
  return h(
    "div",
    { class: "setting" },
    h("span", {}, t("The record of shown and opened pages"), h("span", { class: "quiet" }, hint)),
    button(t("Clear"), clear, { class: "button" }),
    outcome.element,
  );
}

/**
 * @param {Llm} first
 * @param {Settings} settings
 * @param {Api} api
 */
function llmSection(first, settings, api) {
  const about = h("div", { class: "note" });
  const key = keyForm(t("API key"), (key) => api.call("setLlmKey", {}, { key }).then(describe));

  /** @param {Llm} llm */
  function describe(llm) {
    const { configured, calls_today: used, daily_calls: count } = llm;
    const use = configured
      ? t("{used} of {count} calls used today.", { used, count })
      : t("None is set up. Hearch works without one.");
    fill(about, h("p", {}, disclosureOf(llm)), h("p", {}, use));
    key.show(configured);
  }

  /** @param {string} name */
  async function afterSaving(name) {
    // The mode is chosen right under the disclosure.
    if (name === "llm_mode") consent.give();
    describe(await api.call("llm"));
  }

  describe(first);
  return section(t("Language model (LLM)"), [
    about,
    ...LLM_FIELDS.map((field) => settingRow(field, settings, api, afterSaving)),
    key.element,
  ]);
}
