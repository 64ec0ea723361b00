/** The header's field, which offers pages while the user types. */
/** @import { Surface } from "/shared/ui/result.js" */
import { MAX_QUERY_LENGTH } from "/shared/api/client.js";
import { reportOpened } from "/shared/api/privacy.js";
import { Choices } from "/shared/ui/choices.js";
import { form, h, isWebAddress } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { t } from "/shared/ui/i18n.js";
import { resultRow } from "/shared/ui/result.js";

const PAUSE_MS = 90;
const OFFERED = 5;

/** @param {Surface} surface */
export function searchField({ api, favicons, search }) {
  const field = h("input", {
    type: "search",
    name: "q",
    "aria-label": t("Search your library"),
    "aria-controls": "choices",
    "aria-autocomplete": "list",
    placeholder: t("Search your library"),
    maxlength: MAX_QUERY_LENGTH,
    autocomplete: "off",
    oninput: offer,
    onkeydown: onKey,
    onblur: withdraw,
  });
  const choices = new Choices(field, ({ choose }) => choose());
  /** Counts keystrokes, so that a late answer to an earlier one is dropped. */
  let turn = 0;

  function withdraw() {
    turn += 1;
    choices.replace([]);
    choices.element.hidden = true;
  }

  async function offer() {
    const [q, mine] = [field.value, (turn += 1)];
    if (!q.trim()) return withdraw();
    choices.highlight(-1);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (mine !== turn) return;
    const answer = await api.call("search", { q, limit: OFFERED, typing: true }).catch(() => undefined);
    if (mine !== turn) return;
    const pages = answer?.results.filter(({ url }) => isWebAddress(url)) ?? [];
    choices.replace(
      pages.map((page) => ({
        content: resultRow(page, favicons),
        style: "page",
        choose: () => open(page.url),
      })),
      -1,
    );
    choices.element.hidden = pages.length === 0;
  }

  /** @param {string} url */
  function open(url) {
    reportOpened(api, url);
    location.assign(url);
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.isComposing || choices.element.hidden) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp")
      choices.move(event.key === "ArrowDown" ? 1 : -1);
    else if (event.key === "Escape") withdraw();
    else if (event.key !== "Enter" || !choices.chooseHighlighted()) return;
    event.preventDefault();
  }

  function submit() {
    withdraw();
    search(field.value.trim());
  }

  withdraw();
  const go = h("button", { class: "icon-button", "aria-label": t("Search") }, glyph("search"));
  return { field, element: h("search", {}, form(submit, field, go), choices.element) };
}
