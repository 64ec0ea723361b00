/** The controls for the ranking parameters of the search route. */
/** @import { State } from "../address.js" */
import { button, h } from "/shared/ui/dom.js";
import { currentState } from "../address.js";
import { select } from "../view.js";

const SLIDERS = [
  { name: "relevance", label: "Relevance", max: 1, step: 0.01 },
  { name: "diversity", label: "Variety of subjects", max: 1, step: 0.01 },
  { name: "fairness", label: "Fairness to sites", max: 1, step: 0.01 },
  { name: "strictness", label: "Against clutter", max: 100, step: 1 },
  { name: "pagerank", label: "Well-linked sites", max: 5, step: 0.05 },
  { name: "k1", label: "Repeated words (k1)", max: 3, step: 0.05 },
  { name: "b", label: "Against length (b)", max: 1, step: 0.01 },
];
const FILTERS = { text_only: "Text only", no_scripts: "No scripts", no_trackers: "No trackers" };
const TOP_SITES = [100, 1000, 10_000, 100_000, 1_000_000];
const NAMES = [...SLIDERS.map(({ name }) => name), ...Object.keys(FILTERS), "skip_top"];

/** @param {State} state */
export function weightsIn(state) {
  return Object.fromEntries(Object.entries(state).filter(([name]) => NAMES.includes(name)));
}

/**
 * @param {Record<string, number | boolean>} defaults
 * @param {(changes: State) => void} change
 */
export function tuningForm(defaults, change) {
  const holder = h("div", { class: "stack" });
  const reset = button(
    "Reset",
    () => {
      change(Object.fromEntries(NAMES.map((name) => [name, undefined])));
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
      h("div", { class: "row filters" }, filters, skipTop(state.skip_top, change), reset),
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
  const shown = h("span", { "aria-hidden": "true" }, input.value);
  input.oninput = () => (shown.textContent = input.value);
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
    `Without the top ${sites.toLocaleString("en")} sites`,
  ]);
  return select("Popular sites", [["", "With popular sites"], ...choices], chosen, (value) =>
    change({ skip_top: value || undefined }),
  );
}
