/** The user's choices in the extension. Content scripts can read them, so no secret belongs here. */
import { t } from "/shared/ui/i18n.js";

const DEFAULTS = {
  enginesOff: /** @type {string[]} */ ([]),
  /** Where the user last searched, for the welcome page's link. */
  engineHost: "",
  panelFolded: false,
  panelSeen: false,
  llmDisclosed: false,
};

/** @returns {Promise<typeof DEFAULTS>} */
export function readPreferences() {
  return chrome.storage.local.get(DEFAULTS);
}

/** @param {Partial<typeof DEFAULTS>} changes */
export function savePreferences(changes) {
  return chrome.storage.local.set(changes);
}

/** The keys that the browser has really bound, which may not be the suggested ones. Empty for none. */
export async function boundShortcuts() {
  const commands = await chrome.commands.getAll();
  return Object.entries({
    palette: t("Search over any page"),
    surprise: t("Go to a surprise"),
    _execute_action: t("Add this site"),
  }).map(([name, purpose]) => ({
    name,
    purpose,
    keys: commands.find((each) => each.name === name)?.shortcut ?? "",
  }));
}
