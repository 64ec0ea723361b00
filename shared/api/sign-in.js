/** The names by which the search page and the extension's script on it find each other. */

/** The sign-in link's parameter. */
export const TOKEN_PARAMETER = "token";

/** Where the search page keeps the token in localStorage. Cookies would reach every port of the host. */
export const TOKEN_KEY = "hearch.token";

/** On the root element: "paired", "confirm" or "unpaired". Absent without the extension. */
export const PAIRING_ATTRIBUTE = "data-hearch-pairing";

/** On the root element while the extension is paired: an Introduction, as JSON. */
export const INTRODUCTION_ATTRIBUTE = "data-hearch-extension";

/**
 * What the search page cannot find out for itself.
 * @typedef {object} Introduction
 * @property {boolean} isPrivate Whether this is a private window.
 * @property {boolean} panelSeen Whether the panel has ever shown a result.
 * @property {{name: string, purpose: string, keys: string}[]} shortcuts
 * @property {{name: string, address: string}[]} engines The user's own first. A query can be appended to each address.
 */
