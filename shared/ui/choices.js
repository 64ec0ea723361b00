/** @import { Child } from "./dom.js" */
import { h } from "./dom.js";
import { t } from "./i18n.js";

/** @typedef {{content: Child | Child[], choose: () => unknown, style?: string}} Choice */

/** The list under a combobox: the focus stays in the field, and the arrows move a highlight. */
export class Choices {
  element = h("div", { id: "choices", role: "listbox", "aria-label": t("Results and actions") });
  /** @type {{row: HTMLElement, choice: Choice}[]} */
  #rows = [];
  #place = 0;
  #field;
  #run;

  /**
   * @param {HTMLInputElement} field
   * @param {(choice: Choice) => unknown} run
   */
  constructor(field, run) {
    this.#field = field;
    this.#run = run;
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /**
   * @param {Choice[]} choices
   * @param {number} highlighted -1 for none.
   */
  replace(choices, highlighted = 0) {
    this.#rows = [];
    this.element.replaceChildren();
    this.append(choices);
    this.highlight(highlighted);
    this.element.scrollTop = 0;
  }

  /** @param {Choice[]} choices */
  append(choices) {
    for (const choice of choices) {
      const place = this.#rows.length;
      const attributes = { id: `choice-${place}`, role: "option", class: choice.style ?? "action" };
      const pointer = { onclick: () => this.#run(choice), onmousemove: () => this.highlight(place) };
      const row = h("div", { ...attributes, ...pointer, "aria-selected": "false" }, choice.content);
      this.#rows.push({ row, choice });
      this.element.append(row);
    }
  }

  /** @param {number} steps */
  move(steps) {
    const from = steps < 0 ? Math.max(0, this.#place) : this.#place;
    this.highlight((from + steps + this.#rows.length) % this.#rows.length);
    this.#rows[this.#place]?.row.scrollIntoView({ block: "nearest" });
  }

  /** Returns whether there was one. */
  chooseHighlighted() {
    const highlighted = this.#rows[this.#place];
    if (highlighted) this.#run(highlighted.choice);
    return highlighted !== undefined;
  }

  /** @param {number} place -1 for none. */
  highlight(place) {
    this.#place = place;
    this.#rows.forEach(({ row }, index) => (row.ariaSelected = String(index === place)));
    this.#field.setAttribute("aria-activedescendant", this.#rows[place]?.row.id ?? "");
  }
}
