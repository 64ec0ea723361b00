/** A query's results as a list or as bubbles, with the answer above and the side paths beside them. */
/** @import { Query, Result } from "/shared/api/types.js" */
/** @import { State } from "../address.js" */
/** @import { Context } from "../view.js" */
import { button, fill, h, problemLine } from "/shared/ui/dom.js";
import { Exploration } from "/shared/ui/exploration.js";
import { phrase, t } from "/shared/ui/i18n.js";
import { OtherEngines } from "/shared/ui/other-engines.js";
import { amend, currentState, linkTo, searchFor } from "../address.js";
import { consent, later } from "../view.js";
import { answerBox } from "./answer.js";
import { bubbleChart } from "./bubbles.js";
import { withFooter } from "./footer.js";
import { endlessList } from "./list.js";
import { isFiltered, isTuned, tuningForm, weightsIn } from "./tuning.js";

const PAGE_SIZES = { list: 20, bubbles: 100 };
const PER_GROUP = 5;

/** @param {Context} context */
export function searchView(context) {
  const { api } = context;
  const q = context.state.q ?? "";
  const tally = h("p", { class: "quiet tally", role: "status" });
  const direct = h("section", { class: "listing" });
  const further = h("section", { class: "further", "aria-label": t("Further") });
  const answer = answerBox(q, context);
  const elsewhere = h("p", { class: "quiet", role: "status" });
  const columns = h("div", { class: "columns" }, h("div", {}, answer.box, direct), further);
  let running = new AbortController();

  function run() {
    running.abort();
    running = new AbortController();
    const signal = AbortSignal.any([context.signal, running.signal]);
    show(signal).catch((error) => signal.aborted || fill(direct, problemLine(error)));
  }

  /** @param {AbortSignal} signal */
  async function show(signal) {
    const state = currentState();
    const layout = state.layout === "bubbles" ? "bubbles" : "list";
    /** @type {Query} */
    const query = { q, ...weightsIn(state), explain: true, careful: true };
    const first = await api.call("search", { ...query, limit: PAGE_SIZES[layout] });
    if (signal.aborted) return;
    const surface = withFooter(context, q);
    const { results, total, suggestion, confident, notice } = first;
    answer.buttons.hidden = total === 0;
    columns.dataset.layout = layout;
    tally.textContent = t("{count} pages", { count: total });
    fill(
      direct,
      h("h2", { class: "unseen" }, t("Results")),
      suggestion &&
        h(
          "p",
          { class: "hint" },
          phrase("Did you mean {query}?", { query: linkTo(searchFor(suggestion), suggestion) }),
        ),
      notice && h("p", { class: "hint" }, notice),
      !confident && weakHint(total),
      total > 0 &&
        (layout === "list"
          ? endlessList(first, query, surface, signal)
          : bubbleChart(results, surface, signal)),
    );
    await explore(query, state.category, signal);
    elsewhere.replaceChildren();
    // Nothing is known of the scripts and trackers of pages that the library has not read.
    if (!isFiltered(state) && !signal.aborted) askOtherEngines(results, signal);
  }

  /**
   * @param {Query} query
   * @param {string | undefined} category
   * @param {AbortSignal} signal
   */
  async function explore(query, category, signal) {
    const llm = (await consent.isGiven()) ? undefined : false;
    const exploration = new Exploration(
      { ...context, compact: true },
      {
        query: { ...query, limit: PAGE_SIZES.list, category, llm },
        signal,
        consent,
        mayBePrivate: true,
        perGroup: PER_GROUP,
        isShownElsewhere: () => false,
      },
    );
    fill(further, exploration.element);
    exploration.start().catch((error) => exploration.element.append(problemLine(error)));
  }

  /**
   * Their pages follow our own if those are few, and else stand below the side paths.
   * @param {Result[]} own
   * @param {AbortSignal} signal
   */
  function askOtherEngines(own, signal) {
    const areFew = own.length <= PER_GROUP;
    const engines = new OtherEngines(
      { ...context, compact: !areFew },
      {
        signal,
        perGroup: PER_GROUP,
        isShownElsewhere: ({ url }) => own.some((result) => result.url === url),
        onGrowth() {
          const text = t("{count} pages from other engines", { count: engines.size });
          fill(
            elsewhere,
            button(text, () => engines.element.focus(), { class: "link" }),
          );
        },
      },
    );
    (areFew ? direct : further).append(engines.element);
    engines.ask(q);
  }

  /** @param {State} changes */
  function change(changes) {
    amend(changes);
    run();
  }

  const tuning = later(h("div", { class: "tuning", hidden: true }), async () =>
    tuningForm(...(await Promise.all([api.call("searchDefaults"), api.call("categories")])), change),
  );
  run();
  return h(
    "div",
    {},
    h("h1", { class: "unseen" }, t("Results for {query}", { query: q })),
    h(
      "div",
      { class: "row toolbar" },
      tally,
      answer.buttons,
      elsewhere,
      layoutSwitch(change),
      tuningToggle(tuning),
    ),
    tuning,
    columns,
  );
}

/** @param {number} total */
function weakHint(total) {
  const text = total ? t("These are only partial matches.") : t("Nothing in your library matches.");
  return h("p", { class: "hint" }, text, " ", linkTo({ view: "library" }, t("Add sites on this subject")));
}

/** @param {(changes: {layout?: string}) => void} change */
function layoutSwitch(change) {
  const buttons = [
    button(t("List"), () => choose(undefined), { value: "" }),
    button(t("Bubbles"), () => choose("bubbles"), { value: "bubbles" }),
  ];
  const mark = () =>
    buttons.forEach((each) => (each.ariaPressed = String(each.value === (currentState().layout ?? ""))));
  /** @param {string | undefined} layout */
  function choose(layout) {
    change({ layout });
    mark();
  }
  mark();
  return h("div", { class: "switch", role: "group", "aria-label": t("Layout") }, buttons);
}

/** Starts open when the address holds weights, so that none acts unseen. @param {HTMLElement} tuning */
function tuningToggle(tuning) {
  const toggle = button(t("Tune ranking"), () => show(tuning.hidden === true), { class: "button" });
  /** @param {boolean} open */
  function show(open) {
    tuning.hidden = !open;
    toggle.ariaExpanded = String(open);
  }
  show(isTuned(currentState()));
  return toggle;
}
