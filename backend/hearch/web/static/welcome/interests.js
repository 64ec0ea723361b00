/** @import { Api } from "/shared/api/types.js" */
import { form, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { importButton } from "../library/transfer.js";
import { listOf, Outcome } from "../view.js";

/**
 * @param {Api} api
 * @param {(topics: string[]) => void} onKnown Called with the stored interests, and again when they change.
 */
export async function interestsForm(api, onKnown) {
  const outcome = new Outcome();
  const { values, locked } = await api.call("settings");
  const stored = /** @type {string[]} */ (values.topics);
  const field = h("input", {
    value: stored.join(", "),
    placeholder: t("bread, old computers, birds"),
    "aria-label": t("Your interests"),
    disabled: locked.includes("topics"),
  });

  async function save() {
    const topics = listOf(field.value);
    await api.call("changeSettings", {}, { topics });
    onKnown(topics);
    return t("Saved.");
  }

  onKnown(stored);
  return [
    h(
      "p",
      {},
      t("Hearch reads about your interests first. It can also follow the feeds of your feed reader."),
    ),
    form(
      () => outcome.report(save),
      field,
      h("button", { class: "button" }, t("Save")),
      importButton(t("Import feeds…"), api, outcome),
    ),
    outcome.element,
  ];
}
