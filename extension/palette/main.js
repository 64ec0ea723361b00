/** The palette: results as you type. The background lets it make no LLM call. */
/** @import { Result, Results, Via } from "/shared/api/types.js" */
/** @import { Choice } from "/shared/ui/choices.js" */
import { MAX_QUERY_LENGTH } from "/shared/api/client.js";
import { isUnreachable, messageOf } from "/shared/api/errors.js";
import { reportOpened } from "/shared/api/privacy.js";
import { Choices } from "/shared/ui/choices.js";
import { h, setText } from "/shared/ui/dom.js";
import { Favicons } from "/shared/ui/favicons.js";
import { glyph } from "/shared/ui/glyphs.js";
import { entitle, t } from "/shared/ui/i18n.js";
import { resultRow } from "/shared/ui/result.js";
import { ask, backgroundApi } from "../common/messages.js";

const PAUSE_MS = 90;
const RESULTS = 6;
const SUGGESTIONS = 6;

const favicons = new Favicons(backgroundApi);
const status = h("p", { role: "status" });
const field = h("input", {
  role: "combobox",
  "aria-label": t("Search your library"),
  "aria-controls": "choices",
  "aria-expanded": "true",
  "aria-autocomplete": "list",
  placeholder: t("Search your library"),
  maxlength: MAX_QUERY_LENGTH,
  autocomplete: "off",
  spellcheck: "false",
  oninput: () => search(PAUSE_MS),
});
const choices = new Choices(field, async ({ choose }) => {
  try {
    await choose();
  } catch (error) {
    setText(status, messageOf(error));
  }
});

let typing = new AbortController();
/** Enter waits for this, so that it never opens a result of an earlier query. */
let listed = Promise.resolve();

const close = () => ask("tellOverlay", "close");

/** Drops whatever was still to come for the list. */
function interrupt() {
  typing.abort();
  return (typing = new AbortController());
}

/** @param {number} pause */
function search(pause) {
  const { signal } = interrupt();
  const { promise, resolve } = /** @type {PromiseWithResolvers<void>} */ (Promise.withResolvers());
  listed = promise;
  setTimeout(() => list(field.value.trimStart(), signal, resolve).finally(resolve), pause);
}

/**
 * @param {string} q
 * @param {AbortSignal} signal
 * @param {() => void} onListed
 */
async function list(q, signal, onListed) {
  if (signal.aborted) return;
  if (!q) return showStart();
  let [room, answered] = [SUGGESTIONS, false];
  try {
    for await (const event of backgroundApi.stream("explore", { q, limit: RESULTS, typing: true }, signal)) {
      if (event.type === "results" && !answered) {
        answered = true;
        showResults(q, event);
        onListed();
      } else if (event.type === "suggestions") {
        choices.append(event.queries.slice(0, room).map(sideways));
        room = Math.max(0, room - event.queries.length);
      }
    }
  } catch (error) {
    if (answered) setText(status, messageOf(error));
    else showTrouble(error);
  }
}

function showStart() {
  setText(status, "");
  choices.replace([
    { content: t("Surprise me"), choose: () => ask("openSurprise").then(close) },
    { content: t("A step sideways from this page"), choose: () => stepSideways("") },
    { content: t("Open the library"), choose: () => ask("openSearchPage", { view: "library" }).then(close) },
  ]);
}

/**
 * @param {string} q
 * @param {Results} answer
 */
function showResults(q, { results, suggestion, total }) {
  setText(status, total ? t("{count} pages", { count: total }) : t("Nothing in your library."));
  choices.replace([
    ...results.map(page),
    ...(suggestion
      ? [{ content: t("Did you mean {query}?", { query: suggestion }), choose: () => type(suggestion) }]
      : []),
    { content: t("All results"), style: "pill", choose: () => ask("openSearchPage", { q }).then(close) },
    { content: t("Surprise me"), style: "pill", choose: () => stepSideways(q) },
  ]);
}

/**
 * Shows a surprise before it is opened, so that the user sees by which subject it came.
 * @param {string} q Empty to start from the page below.
 */
async function stepSideways(q) {
  const { signal } = interrupt();
  const result = await ask("stepSideways", q);
  if (signal.aborted) return;
  setText(status, "");
  choices.replace([page(result), { content: t("Another"), style: "pill", choose: () => stepSideways(q) }]);
}

/** @param {unknown} error */
function showTrouble(error) {
  setText(status, "");
  const [step, choose] = isUnreachable(error)
    ? [t("Open the options"), () => ask("openOptions").then(close)]
    : [t("Try again"), () => search(0)];
  choices.replace([{ content: [h("span", { class: "problem" }, messageOf(error)), ` ${step}`], choose }]);
}

/**
 * @param {Result} result
 * @returns {Choice}
 */
function page(result) {
  return {
    content: resultRow(result, favicons),
    style: "page",
    choose: () =>
      Promise.all([reportOpened(backgroundApi, result.url), ask("openPage", result.url)]).then(close),
  };
}

/**
 * @param {Via} via
 * @returns {Choice}
 */
function sideways({ query }) {
  return { content: [glyph("search"), query], style: "pill sideways", choose: () => type(query) };
}

/** @param {string} text */
function type(text) {
  field.value = text;
  search(0);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  /** @type {Record<string, (() => unknown) | undefined>} */
  const keys = {
    ArrowDown: () => choices.move(1),
    ArrowUp: () => choices.move(-1),
    Tab: () => choices.move(event.shiftKey ? -1 : 1),
    Enter: () => listed.then(() => choices.chooseHighlighted()),
    Escape: close,
  };
  // An input method for Chinese or Japanese needs these keys for itself.
  const act = event.isComposing ? undefined : keys[event.key];
  if (!act) return;
  event.preventDefault();
  act();
}

entitle("Hearch");
document.body.append(
  h(
    "main",
    {},
    h("h1", { class: "unseen" }, "Hearch"),
    h("div", { class: "field" }, glyph("mark"), field),
    choices.element,
    h("div", { class: "hints quiet" }, status, h("p", {}, t("↑↓ move · Enter opens · Esc closes"))),
  ),
);
addEventListener("keydown", onKey);
addEventListener("focus", () => field.focus());
type(new URLSearchParams(location.hash.slice(1)).get("q") ?? "");
field.focus();
field.select();
ask("tellOverlay", "started");
