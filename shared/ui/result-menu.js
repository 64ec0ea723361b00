/** @import { Preference, Result } from "../api/types.js" */
/** @import { Surface } from "./result.js" */
/** @import { Child } from "./dom.js" */
import { messageOf, unlessMissing } from "../api/errors.js";
import { button, fill, h, outLink, problemLine } from "./dom.js";
import { explain } from "./explanation.js";
import { glyph } from "./glyphs.js";
import { t } from "./i18n.js";
import { titleOf } from "./title.js";

const SIMILAR_PAGES = 4;

/**
 * The button beside a result, and the row of actions that it opens below.
 * @param {Result} result
 * @param {Surface} surface
 * @param {HTMLElement} card
 */
export function resultMenu(result, surface, card) {
  const detail = h("div", { class: "detail", "aria-live": "polite" });
  const drawer = h("div", { class: "menu", hidden: true });
  const toggle = button(glyph("dots"), () => show(drawer.hidden === true), {
    class: "icon-button menu-toggle",
    "aria-label": t("Actions for {title}", { title: titleOf(result) }),
    "aria-expanded": "false",
  });

  /** @param {boolean} open */
  function show(open) {
    drawer.hidden = !open;
    toggle.ariaExpanded = String(open);
    detail.replaceChildren();
    fill(drawer, open && [actions(), detail]);
  }

  function actions() {
    return h(
      "div",
      { class: "chips" },
      action(t("Why this"), async () => explain(result)),
      !result.outside && [
        action(t("More like this"), () => similarPages(result, surface)),
        action(t("Boost"), boost),
      ],
      action(t("Block"), block),
    );
  }

  /**
   * @param {string} label
   * @param {() => Promise<Child | Child[]>} run
   */
  function action(label, run) {
    return button(label, async () => fill(detail, await run().catch(problemLine)), { class: "chip" });
  }

  async function boost() {
    const undo = await prefer(result.site, "boost", surface);
    return undoLine(t("{site} now ranks higher.", { site: result.site }), undo, () => toggle.focus());
  }

  async function block() {
    const undo = await prefer(result.site, "block", surface);
    const line = undoLine(t("Blocked {site}.", { site: result.site }), undo, () => {
      markBlocked(card, false);
      toggle.focus();
    });
    show(false);
    markBlocked(card, true);
    card.append(line);
    line.querySelector("button")?.focus();
    return null;
  }

  card.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || drawer.hidden) return;
    event.stopPropagation();
    show(false);
    toggle.focus();
  });
  return { toggle, drawer };
}

/**
 * Sets a site's preference, and returns the way back to the one that it had.
 * @param {string} site
 * @param {Preference} preference
 * @param {Surface} surface
 */
async function prefer(site, preference, { api }) {
  const before = await api.call("site", { url: site }).catch(unlessMissing);
  await api.call("setPreference", { url: site }, { preference });
  return () => api.call("setPreference", { url: site }, { preference: before?.preference ?? "normal" });
}

/**
 * @param {string} text
 * @param {() => Promise<unknown>} undo
 * @param {() => void} undone
 */
export function undoLine(text, undo, undone) {
  const message = h("span", { role: "status" }, text);
  const takeBack = () =>
    undo().then(
      () => {
        line.remove();
        undone();
      },
      (error) => fill(message, `${text} ${messageOf(error)}`),
    );
  const line = h("p", { class: "undo" }, message, " ", button(t("Undo"), takeBack, { class: "link" }));
  return line;
}

/**
 * Hides or shows every result of this card's site.
 * @param {HTMLElement} card
 * @param {boolean} blocked
 */
function markBlocked(card, blocked) {
  const root = /** @type {Document | ShadowRoot} */ (card.getRootNode());
  for (const other of root.querySelectorAll(".result")) {
    if (other.getAttribute("data-site") === card.dataset.site) other.classList.toggle("blocked", blocked);
  }
}

/**
 * @param {Result} result
 * @param {Surface} surface
 */
async function similarPages({ url }, { api, newTab }) {
  const { results } = await api.call("similar", { url, limit: SIMILAR_PAGES });
  const items = results.map((page) => {
    const attributes = { target: newTab && "_blank", lang: page.lang || undefined };
    return h("li", {}, outLink(page.url, titleOf(page), attributes), ` · ${page.site}`);
  });
  return items.length ? h("ul", { class: "similar" }, items) : h("p", {}, t("Nothing else is like it yet."));
}
