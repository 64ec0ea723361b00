/** The user's choices in the extension. Content scripts can read them, so no secret belongs here. */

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
