/** The controls for the ranking parameters of the search route. */
/** @import { State } from "../address.js" */
import { button, h } from "/shared/ui/dom.js";
import { formatNumber, named, t } from "/shared/ui/i18n.js";
import { currentState } from "../address.js";
import { select } from "../view.js";

const SLIDERS = [
  { name: "relevance", label: t("Relevance"), max: 1, step: 0.01 },
  { name: "diversity", label: t("Variety of subjects"), max: 1, step: 0.01 },
  { name: "fairness", label: t("Fairness to sites"), max: 1, step: 0.01 },
  { name: "strictness", label: t("Against ads and bloat"), max: 100, step: 1 },
  { name: "pagerank", label: t("Well-linked sites"), max: 5, step: 0.05 },
  { name: "k1", label: t("Repeated words (k1)"), max: 3, step: 0.05 },
  { name: "b", label: t("Against length (b)"), max: 1, step: 0.01 },
];
const FILTERS = { text_only: t("Text only"), no_scripts: t("No scripts"), no_trackers: t("No trackers") };
const TOP_SITES = [100, 1000, 10_000, 100_000, 1_000_000];
const NAMES = [...SLIDERS.map(({ name }) => name), ...Object.keys(FILTERS), "skip_top"];

/** @param {State} state */
export function weightsIn(state) {
  return Object.fromEntries(Object.entries(state).filter(([name]) => NAMES.includes(name)));
}

/** @param {State} state */
export function isFiltered(state) {
  return Object.keys(FILTERS).some((name) => state[name] === "true");
}

/** @param {State} state */
export function isTuned(state) {
  return [...NAMES, "category"].some((name) => name in state);
}

/**
 * @param {Record<string, number | boolean>} defaults
 * @param {{id: string, label: string}[]} categories
 * @param {(changes: State) => void} change
 */
export function tuningForm(defaults, categories, change) {
  const holder = h("div", { class: "stack" });
  const reset = button(
    t("Reset"),
    () => {
      change(Object.fromEntries([...NAMES, "category"].map((name) => [name, undefined])));
      draw();
      reset.focus();
    },
    { class: "link" },
  );

  function draw() {
    const state = currentState();
    const sliders = SLIDERS.map((row) => slider(row, state[row.name] ?? String(defaults[row.name]), change));
    const filters = Object.entries(FILTERS).map(([name, label]) => {
      const box = h("input", { type: "checkbox", checked: state[name] === "true" });
      box.onchange = () => change({ [name]: box.checked ? "true" : undefined });
      return h("label", { class: "row" }, box, label);
    });
    holder.replaceChildren(
      h("div", { class: "sliders" }, sliders),
      h(
        "div",
        { class: "row filters" },
        filters,
        skipTop(state.skip_top, change),
        steering(categories, state.category, change),
        reset,
      ),
    );
  }

  draw();
  return holder;
}

/**
 * @param {(typeof SLIDERS)[number]} row
 * @param {string} value
 * @param {(changes: State) => void} change
 */
function slider({ name, label, max, step }, value, change) {
  const input = h("input", { type: "range", name, min: 0, max, step, value });
  const shown = h("span", { "aria-hidden": "true" }, formatNumber(input.valueAsNumber));
  input.oninput = () => (shown.textContent = formatNumber(input.valueAsNumber));
  input.onchange = () => change({ [name]: input.value });
  return h("label", {}, label, shown, input);
}

/**
 * @param {string | undefined} chosen
 * @param {(changes: State) => void} change
 */
function skipTop(chosen, change) {
  /** @type {[string, string][]} */
  const choices = TOP_SITES.map((sites) => [
    String(sites),
    t("Without the top {count} sites", { count: sites }),
  ]);
  return select(t("Popular sites"), [["", t("With popular sites")], ...choices], chosen, (value) =>
    change({ skip_top: value || undefined }),
  );
}

/**
 * @param {{id: string, label: string}[]} categories
 * @param {string | undefined} chosen
 * @param {(changes: State) => void} change
 */
function steering(categories, chosen, change) {
  /** @type {[string, string][]} */
  const choices = categories.map(({ id, label }) => [id, named(`category ${id}`, label)]);
  return select(
    t("Steer the rabbit holes"),
    [["", t("Rabbit holes of any kind")], ...choices],
    chosen,
    (id) => change({ category: id || undefined }),
  );
}
