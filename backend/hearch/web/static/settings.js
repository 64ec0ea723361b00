/** The settings that can change while Hearch runs. Each is saved as it is changed. */
/** @import { Api, Llm, Settings } from "/shared/api/types.js" */
/** @import { Context } from "./view.js" */
import { button, fill, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { disclosureOf } from "/shared/ui/llm-offer.js";
import { mayBePrivate } from "./extension.js";
import { consent, form, later, listOf, Outcome } from "./view.js";

/** @typedef {{name: string, label: string, hint?: string, step?: string, choices?: string[][]}} Field */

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
    const [settings, llm] = await Promise.all([api.call("settings"), api.call("llm")]);
    /** @param {Field[]} fields */
    const rows = (fields) => fields.map((field) => settingRow(field, settings, api));
    return [
      section(t("Languages"), rows(FIELDS.languages)),
      section(t("Crawling"), rows(FIELDS.crawling)),
      section(t("What you read"), [...rows(FIELDS.use), recordRow(api)]),
      llmSection(llm, settings, api),
    ];
  });
  return h("div", { class: "narrow stack" }, h("h1", {}, t("Settings")), sections);
}

/**
 * @param {string} heading
 * @param {HTMLElement[]} rows
 */
function section(heading, rows) {
  return h("section", { class: "stack ruled" }, h("h2", { class: "label" }, heading), rows);
}

/** @param {Api} api */
function recordRow(api) {
  const outcome = new Outcome();
  const clear = () => outcome.report(() => api.call("clearUse").then(() => t("Cleared.")));
  const words = h(
    "span",
    {},
    t("The record of shown and opened pages"),
    h(
      "span",
      { class: "quiet" },
      t(
        "It decides which pages are kept whole. It stays on this computer, and takes nothing from private windows.",
      ),
    ),
    mayBePrivate() &&
      h(
        "span",
        { class: "quiet" },
        t("This window counts as private, since only the extension can tell that it is not."),
      ),
  );
  return h(
    "div",
    { class: "setting" },
    words,
    button(t("Clear"), clear, { class: "button" }),
    outcome.element,
  );
}

/**
 * @param {Field} field
 * @param {Settings} settings
 * @param {Api} api
 * @param {(name: string) => Promise<unknown>} [afterSaving]
 */
function settingRow(field, { values, locked }, api, afterSaving) {
  const { name, label } = field;
  const outcome = new Outcome();
  const control = controlFor(field, values[name]);
  const hint = locked.includes(name)
    ? t("Set by {variable}.", { variable: `HEARCH_${name.toUpperCase()}` })
    : field.hint;
  Object.assign(control, { id: name, disabled: locked.includes(name) });
  control.onchange = () =>
    outcome.report(async () => {
      if (!control.checkValidity()) throw new Error(control.validationMessage);
      await api.call("changeSettings", {}, { [name]: valueOf(control, values[name]) });
      await afterSaving?.(name);
      return t("Saved.");
    });
  const words = h("label", { for: name }, label, hint && h("span", { class: "quiet" }, hint));
  return h("div", { class: "setting" }, words, control, outcome.element);
}

/**
 * @param {Field} field
 * @param {Settings["values"][string]} value
 */
function controlFor({ choices, step }, value) {
  if (choices)
    return h(
      "select",
      {},
      choices.map(([id, words]) => h("option", { value: id, selected: id === value }, words)),
    );
  if (typeof value === "boolean") return h("input", { type: "checkbox", checked: value });
  if (typeof value === "number") return h("input", { type: "number", min: 0, step, required: true, value });
  return h("input", { value: [value].flat().join(", "), spellcheck: "false" });
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {Settings["values"][string]} like
 */
function valueOf(control, like) {
  if (typeof like === "boolean") return control.matches(":checked");
  if (typeof like === "number") return Number(control.value);
  if (typeof like === "string") return control.value.trim();
  return listOf(control.value);
}

/**
 * @param {Llm} first
 * @param {Settings} settings
 * @param {Api} api
 */
function llmSection(first, settings, api) {
  const outcome = new Outcome();
  const about = h("div", { class: "note" });
  const key = h("input", {
    type: "password",
    autocomplete: "off",
    required: true,
    "aria-label": t("API key"),
  });

  /** @param {Llm} llm */
  function describe(llm) {
    const { configured, calls_today: used, daily_calls: count } = llm;
    const use = configured
      ? t("{used} of {count} calls used today.", { used, count })
      : t("None is set up. Hearch works without one.");
    fill(about, h("p", {}, disclosureOf(llm)), h("p", {}, use));
    key.placeholder = configured ? t("Another API key") : t("API key");
  }

  /** @param {string} text */
  const store = (text) =>
    outcome.report(async () => {
      describe(await api.call("setLlmKey", {}, { key: text }));
      key.value = "";
      return text ? t("The key is stored.") : t("No key is stored now.");
    });

  /** @param {string} name */
  async function afterSaving(name) {
    // The mode is chosen right under the disclosure.
    if (name === "llm_mode") consent.give();
    describe(await api.call("llm"));
  }

  describe(first);
  const keyButtons = [
    h("button", { class: "button" }, t("Store key")),
    button(t("Remove key"), () => store(""), { class: "button" }),
  ];
  return section(t("Language model (LLM)"), [
    about,
    ...LLM_FIELDS.map((field) => settingRow(field, settings, api, afterSaving)),
    form(() => store(key.value.trim()), key, keyButtons),
    outcome.element,
  ]);
}
