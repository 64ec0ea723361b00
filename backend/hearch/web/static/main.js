/** The search page: its header, and the view that the address names. */
/** @import { Api } from "/shared/api/types.js" */
/** @import { Context } from "./view.js" */
import { MAX_QUERY_LENGTH } from "/shared/api/client.js";
import { fill, h } from "/shared/ui/dom.js";
import { Favicons } from "/shared/ui/favicons.js";
import { glyph } from "/shared/ui/glyphs.js";
import { problemLine } from "/shared/ui/result-menu.js";
import { currentState, go, linkTo, searchFor } from "./address.js";
import { latticeView } from "./lattice.js";
import { libraryView } from "./library/view.js";
import { searchView } from "./search/view.js";
import { settingsView } from "./settings.js";
import { signIn, signInAdvice } from "./sign-in.js";
import { form } from "./view.js";
import { similarView, surpriseView } from "./wander.js";
import { welcomeView } from "./welcome.js";

/** @type {Map<string, {title: string, draw: (context: Context) => HTMLElement}>} */
const VIEWS = new Map([
  ["surprise", { title: "Surprise", draw: surpriseView }],
  ["lattice", { title: "Lattice", draw: latticeView }],
  ["library", { title: "Library", draw: libraryView }],
  ["settings", { title: "Settings", draw: settingsView }],
  ["similar", { title: "Similar pages", draw: similarView }],
]);
const IN_HEADER = ["surprise", "lattice", "library", "settings"];

const main = h("main", { tabindex: -1 });
const navigation = h("nav", { "aria-label": "Hearch" });
const field = h("input", {
  type: "search",
  name: "q",
  "aria-label": "Search your library",
  placeholder: "Search your library",
  maxlength: MAX_QUERY_LENGTH,
  autocomplete: "off",
});

/** @param {string} q */
const search = (q) => go(q ? searchFor(q) : {});

function header() {
  const submit = h("button", { class: "icon-button", "aria-label": "Search" }, glyph("search"));
  const box = h(
    "search",
    {},
    form(() => search(field.value.trim()), field, submit),
  );
  return h("header", {}, linkTo({}, [glyph("mark"), "Hearch"], { class: "brand" }), box, navigation);
}

/** @param {Api} api */
function route(api) {
  const favicons = new Favicons(api);
  let shown = new AbortController();
  const draw = () => {
    shown.abort();
    shown = new AbortController();
    const state = currentState();
    const view = VIEWS.get(state.view ?? "") ?? { title: state.q, draw: state.q ? searchView : welcomeView };
    document.title = view.title ? `${view.title} · Hearch` : "Hearch";
    field.value = state.q ?? "";
    fill(main, view.draw({ api, favicons, search, state, signal: shown.signal }));
    fill(
      navigation,
      IN_HEADER.map((name) => navigationLink(name, name === state.view)),
    );
    if (view.draw === welcomeView) field.focus();
    else if (document.activeElement === document.body) main.focus({ preventScroll: true });
  };
  addEventListener("popstate", draw);
  draw();
}

/**
 * @param {string} view
 * @param {boolean} isCurrent
 */
function navigationLink(view, isCurrent) {
  return linkTo({ view }, VIEWS.get(view)?.title, { "aria-current": isCurrent && "page" });
}

/** @param {KeyboardEvent} event */
function focusOnSlash(event) {
  if (event.key !== "/" || (event.target instanceof Element && event.target.matches("input, select"))) return;
  event.preventDefault();
  field.focus();
  field.select();
}

document.body.append(main);
try {
  const api = await signIn();
  if (api) {
    main.before(header());
    addEventListener("keydown", focusOnSlash);
    route(api);
  } else {
    fill(main, signInAdvice());
  }
} catch (error) {
  fill(main, problemLine(error));
}
