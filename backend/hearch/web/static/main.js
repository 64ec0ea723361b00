/** The search page: its header, and the view that the address names. */
/** @import { Api } from "/shared/api/types.js" */
/** @import { Context } from "./view.js" */
import { discreetly } from "/shared/api/privacy.js";
import { fill, h, problemLine } from "/shared/ui/dom.js";
import { Favicons } from "/shared/ui/favicons.js";
import { glyph } from "/shared/ui/glyphs.js";
import { entitle, t } from "/shared/ui/i18n.js";
import { currentState, go, linkTo, searchFor } from "./address.js";
import { mayBePrivate } from "./extension.js";
import { latticeView } from "./lattice.js";
import { libraryView } from "./library/view.js";
import { searchField } from "./search-field.js";
import { searchView } from "./search/view.js";
import { settingsView } from "./settings/view.js";
import { signIn, signInAdvice } from "./sign-in.js";
import { similarView, surpriseView } from "./wander.js";
import { welcomeView } from "./welcome/view.js";

/** @type {Map<string, {title: string, draw: (context: Context) => HTMLElement}>} */
const VIEWS = new Map([
  ["surprise", { title: t("Surprise"), draw: surpriseView }],
  ["lattice", { title: t("Connect ideas"), draw: latticeView }],
  ["library", { title: t("Library"), draw: libraryView }],
  ["settings", { title: t("Settings"), draw: settingsView }],
  ["similar", { title: t("Similar pages"), draw: similarView }],
]);
const IN_HEADER = ["surprise", "lattice", "library", "settings"];

const main = h("main", { tabindex: -1 });
const navigation = h("nav", { "aria-label": "Hearch" });

/** @param {string} q */
const search = (q) => go(q ? searchFor(q) : {});

/** @param {Api} api */
function route(api) {
  const favicons = new Favicons(api);
  const { field, element } = searchField({ api, favicons, search });
  main.before(
    h("header", {}, linkTo({}, [glyph("mark"), "Hearch"], { class: "brand" }), element, navigation),
  );
  addEventListener("keydown", (event) => focusOnSlash(event, field));
  let shown = new AbortController();
  const draw = () => {
    shown.abort();
    shown = new AbortController();
    const state = currentState();
    const view = VIEWS.get(state.view ?? "") ?? { title: state.q, draw: state.q ? searchView : welcomeView };
    entitle(view.title ? `${view.title} · Hearch` : "Hearch");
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

/**
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} field
 */
function focusOnSlash(event, field) {
  if (event.key !== "/" || (event.target instanceof Element && event.target.matches("input, select"))) return;
  event.preventDefault();
  field.focus();
  field.select();
}

entitle("Hearch");
document.body.append(main);
signIn()
  .then((api) => (api ? route(discreetly(api, mayBePrivate)) : fill(main, signInAdvice())))
  .catch((error) => fill(main, problemLine(error)));
