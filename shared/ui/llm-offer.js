/** @import { Llm } from "../api/types.js" */
import { button, fill, h } from "./dom.js";
import { named, t } from "./i18n.js";

/**
 * Remembers whether the user has been told what an LLM call sends.
 * @typedef {{isGiven: () => Promise<boolean>, give: () => unknown}} Consent
 */

/** @param {Llm} llm */
export function isUsable({ configured, mode }) {
  return configured && mode !== "off";
}

/**
 * A button that uses the LLM. The first time, it says what will be sent, and asks.
 * @param {string} label
 * @param {Llm} llm
 * @param {Consent} consent
 * @param {() => unknown} use
 */
export function llmOffer(label, llm, consent, use) {
  const offer = button(label, async () => ((await consent.isGiven()) ? accept() : ask()), {
    class: "button",
  });
  // The holder takes the focus when its buttons go, so that the keyboard keeps its place.
  const holder = h("div", { class: "llm-offer", tabindex: -1 }, offer);

  function accept() {
    consent.give();
    holder.focus({ preventScroll: true });
    holder.replaceChildren();
    use();
  }

  function decline() {
    fill(holder, offer);
    offer.focus();
  }

  function ask() {
    const choices = [
      button(t("Continue"), accept, { class: "button primary" }),
      button(t("Not now"), decline, { class: "button" }),
    ];
    fill(holder, disclosure(llm, choices));
    holder.focus({ preventScroll: true });
  }

  return holder;
}

/** @param {Llm} llm */
export function disclosureOf({ disclosure, address, model }) {
  return named("disclosure", disclosure, { address, model });
}

/**
 * @param {Llm} llm
 * @param {HTMLElement[]} choices
 */
export function disclosure(llm, choices) {
  return h("div", { class: "note" }, h("p", {}, disclosureOf(llm)), h("p", { class: "row" }, choices));
}
