/** The rows that settings are made of. Each is saved as it is changed. */
/** @import { Api, Settings } from "/shared/api/types.js" */
/** @import { Child } from "/shared/ui/dom.js" */
import { button, form, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { listOf, Outcome } from "../view.js";

/** @typedef {{name: string, label: string, hint?: string, step?: string, choices?: string[][]}} Field */

/**
 * @param {string} heading
 * @param {Child[]} rows
 */
export function section(heading, rows) {
  return h("section", { class: "stack ruled" }, h("h2", { class: "label" }, heading), rows);
}

/**
 * Says so if the environment fixes a setting.
 * @param {string} name
 * @param {Settings} settings
 */
export function lockOf(name, { locked }) {
  const variable = `HEARCH_${name.toUpperCase()}`;
  return locked.includes(name) ? t("Set by {variable}.", { variable }) : undefined;
}

/**
 * @param {Field} field
 * @param {Settings} settings
 * @param {Api} api
 * @param {(name: string) => Promise<unknown>} [afterSaving]
 */
export function settingRow(field, settings, api, afterSaving) {
  const { name, label } = field;
  const [value, lock] = [settings.values[name], lockOf(name, settings)];
  const outcome = new Outcome();
  const control = controlFor(field, value);
  const hint = lock ?? field.hint;
  Object.assign(control, { id: name, disabled: lock !== undefined });
  control.onchange = () =>
    outcome.report(async () => {
      if (!control.checkValidity()) throw new Error(control.validationMessage);
      await api.call("changeSettings", {}, { [name]: valueOf(control, value) });
      await afterSaving?.(name);
      return t("Saved.");
    });
  const words = h("label", { for: name }, label, hint && h("span", { class: "quiet" }, hint));
  return h("div", { class: "setting" }, words, control, outcome.element);
}

/**
 * A field for a secret, which is never read back.
 * @param {string} label
 * @param {(key: string) => Promise<unknown>} store An empty key removes the stored one.
 */
export function keyForm(label, store) {
  const outcome = new Outcome();
  const field = h("input", { type: "password", autocomplete: "off", required: true, "aria-label": label });
  /** @param {string} key */
  const save = (key) =>
    outcome.report(async () => {
      await store(key);
      field.value = "";
      return key ? t("The key is stored.") : t("No key is stored now.");
    });
  const buttons = [
    h("button", { class: "button" }, t("Store key")),
    button(t("Remove key"), () => save(""), { class: "button" }),
  ];
  const controls = form(() => save(field.value.trim()), field, buttons);
  return {
    element: h("div", { class: "stack" }, controls, outcome.element),
    /** @param {boolean} hasKey */
    show: (hasKey) => (field.placeholder = hasKey ? t("Another API key") : t("API key")),
  };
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
