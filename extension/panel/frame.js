/** The panel's outside: its header, its tab, and the forms that it takes. */
import base from "/shared/styles/base.css" with { type: "text" };
import results from "/shared/styles/results.css" with { type: "text" };
import { button, fill, h } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { locale, t } from "/shared/ui/i18n.js";
import { closedHost } from "../common/closed-host.js";
import { savePreferences } from "../common/preferences.js";
import panel from "./panel.css" with { type: "text" };
import { keepVeiled } from "./veil.js";

/** @typedef {{text: string, step?: string, take?: () => unknown, isTrouble?: boolean}} Line */

/** Heights in pixels, as panel.css gives them. */
const HEIGHTS = { header: 34, result: 90, footer: 30, line: 110 };
const LEAST_RESULTS = 3;

export class Frame {
  /** Called when the user folds the panel or unfolds it, or opens or closes the drawer. */
  onToggle = () => {};
  #drawerOpen = false;
  #folded = false;
  #pages = 0;
  #heading = h("p", { class: "heading", role: "status" });
  #body = h("div", { class: "body" });
  #badge = h("span", { class: "badge" });
  #tab = button([glyph("mark"), this.#badge], () => this.#open(), { class: "tab" });
  #close = this.#control("close", t("Close"), () => this.#shut());
  #fold = this.#control("fold", t("Show results"), () =>
    this.#folded ? this.#open() : this.#saveFolded(true),
  );
  #root = h(
    "aside",
    { class: "hearch panel", lang: locale, dir: "ltr", "aria-label": t("Hearch: pages from your library") },
    this.#tab,
    h(
      "div",
      { class: "card" },
      h("header", {}, glyph("mark"), this.#heading, this.#fold, this.#close),
      this.#body,
    ),
  );
  host = closedHost("hearch-panel", base + results + panel, this.#root);

  constructor() {
    keepVeiled(this.#root);
    this.#root.addEventListener("keydown", (event) => {
      // Engines bind Enter and the arrows to their own results.
      event.stopPropagation();
      if (event.key === "Escape" && this.#drawerOpen) this.#shut();
    });
  }

  /** Whether the user is pointing at the panel or working in it. */
  get isInUse() {
    return this.#root.matches(":hover, :focus-within");
  }

  /** Only results are worth moving the page for. */
  get needsRoom() {
    return this.#pages > 0 && !this.#folded;
  }

  get height() {
    if (!this.needsRoom) return { least: HEIGHTS.line, wanted: HEIGHTS.line };
    const { header, result, footer } = HEIGHTS;
    return {
      least: header + result * Math.min(this.#pages, LEAST_RESULTS),
      wanted: header + result * this.#pages + footer,
    };
  }

  /** Shows one line, with its next step. @param {Line} line */
  showLine({ text, step, take, isTrouble }) {
    fill(this.#heading, text, " ", step && take && button(step, take, { class: "link" }));
    this.#body.replaceChildren();
    this.#describe(0, isTrouble ? "!" : "", text);
  }

  /**
   * @param {Element} content
   * @param {number} pages
   * @param {string} text What they are.
   */
  showResults(content, pages, text) {
    fill(this.#heading, h("strong", {}, "Hearch"), " ", h("span", { class: "tally" }, text));
    if (content.parentNode !== this.#body) fill(this.#body, content);
    this.#describe(pages, String(pages), text);
  }

  /**
   * Takes the form that the place allows, or the drawer if the user has opened that, and returns it.
   * @param {"full" | "tab"} allowed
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

  /** @param {boolean} folded */
  setFolded(folded) {
    this.#folded = folded;
    this.#root.classList.toggle("folded", folded);
    this.#fold.ariaExpanded = String(!folded);
    this.#fold.title = folded ? t("Show results") : t("Hide results");
  }

  /**
   * @param {number} pages
   * @param {string} badge
   * @param {string} text
   */
  #describe(pages, badge, text) {
    this.#pages = pages;
    this.#root.dataset.content = pages ? "results" : "line";
    this.#badge.textContent = badge;
    this.#tab.title = this.#tab.ariaLabel = `Hearch: ${text}`;
  }

  /** Unfolds the panel in its place or, if there is none, over the page. */
  #open() {
    this.#drawerOpen = true;
    this.#saveFolded(this.#folded && this.#pages === 0);
  }

  #shut() {
    this.#drawerOpen = false;
    this.#redraw();
  }

  /** @param {boolean} folded */
  #saveFolded(folded) {
    this.setFolded(folded);
    savePreferences({ panelFolded: folded });
    this.#redraw();
  }

  #redraw() {
    this.onToggle();
    const next = [this.#close, this.#tab, this.#fold].find((control) => control.checkVisibility());
    next?.focus({ preventScroll: true });
  }

  /**
   * @param {"close" | "fold"} name
   * @param {string} label
   * @param {() => void} onclick
   */
  #control(name, label, onclick) {
    return button(glyph(name), onclick, { class: `icon-button ${name}`, "aria-label": label, title: label });
  }
}
