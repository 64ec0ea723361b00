/** Text that the user is to paste somewhere else. */
import { button, h } from "./dom.js";
import { t } from "./i18n.js";

const COPIED_MS = 2000;

/** @param {string} text */
export function copyable(text) {
  const code = h("code", { dir: "ltr" }, text);
  const copy = button(t("Copy"), take, { class: "button", "aria-live": "polite" });

  async function take() {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = t("Copied");
      setTimeout(() => (copy.textContent = t("Copy")), COPIED_MS);
    } catch {
      getSelection()?.selectAllChildren(code);
    }
  }

  return h("span", { class: "copyable" }, code, copy);
}

/**
 * A command as it must be typed on this computer, which whoever serves or builds the page writes into it.
 * A store's package and a shared server's page have none.
 * @param {string} words What follows "hearch".
 */
export function command(words) {
  const program = document.querySelector("meta[name=command]")?.getAttribute("content");
  return program ? `${program} ${words}`.trim() : undefined;
}

/** @param {string} words */
export function inTerminal(words) {
  const line = command(words);
  return line
    ? h("div", { class: "stack" }, h("p", {}, t("In a terminal, run:")), copyable(line))
    : undefined;
}
