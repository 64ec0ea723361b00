/** The settings that can change while Hearch runs. Each is saved as it is changed. */
/** @import { Api, Llm, Settings } from "/shared/api/types.js" */
/** @import { Context } from "./view.js" */
import { button, fill, h } from "/shared/ui/dom.js";
import { consent, form, later, Outcome } from "./view.js";

/** @typedef {{name: string, label: string, hint?: string, step?: string, choices?: string[][]}} Field */

/** @type {Record<string, Field[]>} */
const SECTIONS = {
  Languages: [
    { name: "language", label: "Your language", hint: "A code such as en. Summaries are written in it." },
    { name: "other_languages", label: "Also search in", hint: "Codes with commas between." },
  ],
  Crawling: [
    {
      name: "discover",
      label: "Discover sites",
      hint: "Follow links to new sites, and take the clean ones.",
    },
    { name: "topics", label: "Topics to favour", hint: "Words with commas between." },
    { name: "crawl_languages", label: "Languages to favour", hint: "Codes with commas between." },
    { name: "site_pages", label: "Pages a site" },
    { name: "crawl_delay", label: "Seconds between requests to a site", step: "any" },
    { name: "disk_budget_mb", label: "Disk budget, MB" },
    { name: "daily_download_mb", label: "Downloads a day, MB" },
  ],
};

/** @type {Field[]} */
const LLM_FIELDS = [
  {
    name: "llm_mode",
    label: "Use the LLM",
    choices: [
      ["click", "When I click"],
      ["auto", "For every search"],
      ["off", "Never"],
    ],
  },
  { name: "llm_model", label: "Model" },
  {
    name: "llm_base_url",
    label: "Address",
    hint: "Empty for Anthropic, or that of a server with the same API.",
  },
  { name: "llm_daily_calls", label: "Calls a day" },
];

/** @param {Context} context */
export function settingsView({ api }) {
  const sections = later(h("div", { class: "stack" }), async () => {
    const [settings, llm] = await Promise.all([api.call("settings"), api.call("llm")]);
    const plain = Object.entries(SECTIONS).map(([heading, fields]) =>
      section(
        heading,
        fields.map((field) => settingRow(field, settings, api)),
      ),
    );
    return [...plain, llmSection(llm, settings, api)];
  });
  return h("div", { class: "narrow stack" }, h("h1", {}, "Settings"), sections);
}

/**
 * @param {string} heading
 * @param {HTMLElement[]} rows
 */
function section(heading, rows) {
  return h("section", { class: "stack ruled" }, h("h2", { class: "label" }, heading), rows);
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
  const hint = locked.includes(name) ? `Set by HEARCH_${name.toUpperCase()}.` : field.hint;
  Object.assign(control, { id: name, disabled: locked.includes(name) });
  control.onchange = () =>
    outcome.report(async () => {
      if (!control.checkValidity()) throw new Error(control.validationMessage);
      await api.call("changeSettings", {}, { [name]: valueOf(control, values[name]) });
      await afterSaving?.(name);
      return "Saved.";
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
  return control.value.split(/[,;，、]/).flatMap((word) => word.trim() || []);
}

/**
 * @param {Llm} first
 * @param {Settings} settings
 * @param {Api} api
 */
function llmSection(first, settings, api) {
  const outcome = new Outcome();
  const about = h("div", { class: "note" });
  const key = h("input", { type: "password", autocomplete: "off", required: true, "aria-label": "API key" });

  /** @param {Llm} llm */
  function describe({ configured, disclosure, calls_today: used, daily_calls: allowed }) {
    const use = configured
      ? `${used} of ${allowed} calls used today.`
      : "None is set up. Hearch works without one.";
    fill(about, h("p", {}, disclosure), h("p", {}, use));
    key.placeholder = configured ? "Another API key" : "API key";
  }

  /** @param {string} text */
  const store = (text) =>
    outcome.report(async () => {
      describe(await api.call("setLlmKey", {}, { key: text }));
      key.value = "";
      return text ? "The key is stored." : "No key is stored now.";
    });

  /** @param {string} name */
  async function afterSaving(name) {
    // The mode is chosen right under the disclosure.
    if (name === "llm_mode") consent.give();
    describe(await api.call("llm"));
  }

  describe(first);
  const keyButtons = [
    h("button", { class: "button" }, "Store key"),
    button("Remove key", () => store(""), { class: "button" }),
  ];
  return section("LLM", [
    about,
    ...LLM_FIELDS.map((field) => settingRow(field, settings, api, afterSaving)),
    form(() => store(key.value.trim()), key, keyButtons),
    outcome.element,
  ]);
}
