/** The names by which the search page and the extension's script on it find each other. */

/** The sign-in link's parameter. */
export const TOKEN_PARAMETER = "token";

/** Where the search page keeps the token in localStorage. Cookies would reach every port of the host. */
export const TOKEN_KEY = "hearch.token";

/** On the root element: "paired", "confirm" or "unpaired". Absent without the extension. */
export const PAIRING_ATTRIBUTE = "data-hearch-pairing";

/** On the root element, once the panel has shown a result. */
export const PANEL_SEEN_ATTRIBUTE = "data-hearch-panel-seen";
