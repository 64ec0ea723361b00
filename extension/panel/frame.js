/** The panel's outside: its header, its tab, and the forms that it takes. */
import base from "/shared/styles/base.css" with { type: "text" };
import results from "/shared/styles/results.css" with { type: "text" };
import { button, fill, h } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { count } from "/shared/ui/words.js";
import { closedHost } from "../common/page.js";
import { readPreferences, savePreferences } from "../common/preferences.js";
import panel from "./panel.css" with { type: "text" };
import { keepVeiled } from "./veil.js";

/** @typedef {{text: string, step?: string, take?: () => unknown, isTrouble?: boolean}} Line */

export class Frame {
  /** Called when the user opens or closes the drawer. */
  onToggle = () => {};
  #drawerOpen = false;
  #folded = false;
  #heading = h("p", { class: "heading", role: "status" });
  #body = h("div", { class: "body" });
  #badge = h("span", { class: "badge" });
  #tab = button([glyph("mark"), this.#badge], () => this.#setDrawer(true), { class: "tab" });
  #widen = this.#control("widen", "Open the whole panel", () => this.#setDrawer(true));
  #close = this.#control("close", "Close", () => this.#setDrawer(false));
  #fold = this.#control("fold", "Show results", () => this.#toggleFold());
  #root = h(
    "aside",
    { class: "hearch panel", lang: "en", dir: "ltr", "aria-label": "Hearch: pages from your library" },
    this.#tab,
    h(
      "div",
      { class: "card" },
      h("header", {}, glyph("mark"), this.#heading, this.#fold, this.#widen, this.#close),
      this.#body,
    ),
  );
  host = closedHost("hearch-panel", base + results + panel, this.#root);

  constructor() {
    readPreferences().then(({ panelFolded }) => this.#setFolded(panelFolded));
    keepVeiled(this.#root);
    this.#root.addEventListener("keydown", (event) => {
      // Engines bind Enter and the arrows to their own results.
      event.stopPropagation();
      if (event.key === "Escape" && this.#drawerOpen) this.#setDrawer(false);
    });
  }

  /** Whether the user is pointing at the panel or working in it, so that nothing in it should move. */
  get isInUse() {
    return this.#root.matches(":hover, :focus-within");
  }

  /** Shows one line, with its next step. @param {Line} line */
  showLine({ text, step, take, isTrouble }) {
    fill(this.#heading, text, " ", step && take && button(step, take, { class: "link" }));
    this.#body.replaceChildren();
    this.#describe("line", isTrouble ? "!" : "", text);
  }

  /**
   * @param {Element} content
   * @param {number} pages
   */
  showResults(content, pages) {
    const text = `${count(pages, "page")} from your library`;
    fill(this.#heading, h("strong", {}, "Hearch"), " ", h("span", { class: "tally" }, text));
    if (content.parentNode !== this.#body) fill(this.#body, content);
    this.#describe("results", String(pages), text);
  }

  /**
   * Takes the form that the place allows, or the drawer if the user has opened that, and returns it.
   * @param {"full" | "rail" | "tab"} allowed
   */
  takeForm(allowed) {
    if (allowed === "full") this.#drawerOpen = false;
    this.#root.dataset.form = this.#drawerOpen ? "drawer" : allowed;
    return this.#root.dataset.form;
  }

  /** @param {boolean} dark */
  setDark(dark) {
    this.#root.dataset.theme = dark ? "dark" : "light";
  }

  /**
   * @param {"line" | "results"} content
   * @param {string} badge
   * @param {string} text
   */
  #describe(content, badge, text) {
    this.#root.dataset.content = content;
    this.#badge.textContent = badge;
    this.#tab.title = this.#tab.ariaLabel = `Hearch: ${text}`;
  }

  /** @param {boolean} open */
  #setDrawer(open) {
    this.#drawerOpen = open;
    this.onToggle();
    const next = [this.#close, this.#tab, this.#widen].find((control) => control.checkVisibility());
    next?.focus({ preventScroll: true });
  }

  #toggleFold() {
    this.#setFolded(!this.#folded);
    savePreferences({ panelFolded: this.#folded });
  }

  /** @param {boolean} folded */
  #setFolded(folded) {
    this.#folded = folded;
    this.#root.classList.toggle("folded", this.#folded);
    this.#fold.ariaExpanded = String(!this.#folded);
    this.#fold.title = this.#folded ? "Show results" : "Hide results";
  }

  /**
   * @param {"widen" | "close" | "fold"} name
   * @param {string} label
   * @param {() => void} onclick
   */
  #control(name, label, onclick) {
    return button(glyph(name), onclick, { class: `icon-button ${name}`, "aria-label": label, title: label });
  }
}
