/** The options page: the connection, the engines and the shortcuts. */
/** @import { Child } from "/shared/ui/dom.js" */
import { button, fill, h } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { entitle, t } from "/shared/ui/i18n.js";
import { ENGINES } from "../common/engines.js";
import { boundShortcuts, readPreferences, savePreferences } from "../common/preferences.js";
import { connectionSection } from "./connection.js";

const manifest = chrome.runtime.getManifest();
const access = h("div", { class: "note", hidden: true });
const engines = h("div", { class: "engines" });
const shortcuts = h("ul", {});

/** Browsers let users withhold an extension's sites, and then the panel silently stays away. */
async function drawAccess() {
  const origins = manifest.content_scripts?.flatMap(({ matches }) => matches ?? []) ?? [];
  const grant = button(t("Allow"), () => chrome.permissions.request({ origins }).then(drawAccess), {
    class: "button",
  });
  const why = t("The browser withholds some of the extension's sites, so the panel or pairing may not work.");
  fill(access, h("p", {}, why), h("p", {}, grant));
  access.hidden = await chrome.permissions.contains({ origins: needed(origins) });
}

/** Chrome counts only declared host permissions as held; Firefox counts content scripts' sites too. @param {string[]} origins */
function needed(origins) {
  return "browser_specific_settings" in manifest ? origins : manifest.host_permissions;
}

async function drawEngines() {
  const { enginesOff } = await readPreferences();
  const boxes = ENGINES.map(({ name }) =>
    h("input", { type: "checkbox", name, checked: !enginesOff.includes(name) }),
  );
  engines.onchange = () =>
    savePreferences({ enginesOff: boxes.filter((box) => !box.checked).map((box) => box.name) });
  fill(
    engines,
    boxes.map((box) => h("label", { class: "row" }, box, box.name)),
  );
}

async function drawShortcuts() {
  const rows = (await boundShortcuts()).map(({ purpose, keys }) => shortcutRow(purpose, keys));
  fill(
    shortcuts,
    rows,
    shortcutRow(
      t("Search from the address bar"),
      t("{keyword}, then Space", { keyword: manifest.omnibox?.keyword ?? "" }),
    ),
  );
}

/**
 * @param {string} purpose
 * @param {string | undefined} keys
 */
function shortcutRow(purpose, keys) {
  const shown = keys ? h("kbd", {}, keys) : h("span", { class: "problem" }, t("Not set"));
  return h("li", { class: "setting" }, purpose, shown);
}

function changeShortcuts() {
  const firefox = /** @type {{openShortcutSettings?: () => void}} */ (chrome.commands);
  if (firefox.openShortcutSettings) firefox.openShortcutSettings();
  else chrome.tabs.create({ url: "chrome://extensions/shortcuts" });
}

/**
 * @param {string} heading
 * @param {(Child | Child[])[]} content
 */
function section(heading, ...content) {
  return h("section", { class: "stack" }, h("h2", { class: "label" }, heading), ...content);
}

entitle(t("Hearch options"));
document.body.append(
  h(
    "main",
    {},
    h("h1", { class: "row" }, glyph("mark"), "Hearch"),
    section(t("Connection"), access, connectionSection()),
    section(t("Show the panel on"), engines),
    section(
      t("Shortcuts"),
      shortcuts,
      h("p", {}, button(t("Change shortcuts"), changeShortcuts, { class: "button" })),
    ),
  ),
);
addEventListener("focus", drawShortcuts);
drawAccess();
drawEngines();
drawShortcuts();
