/** Who sent a message, and what they may ask for. */
/** @import { Handlers } from "./handlers.js" */
/** @import { Answers, StreamName } from "/shared/api/types.js" */
import { ApiError } from "/shared/api/errors.js";
import { engineAt } from "../common/engines.js";

/**
 * @typedef {object} Role
 * @property {(keyof Handlers)[]} messages
 * @property {(keyof Answers | StreamName)[]} operations
 * @property {(keyof Answers)[]} [onFinds] Allowed only for pages that another engine has found.
 * @property {true} [llm]
 */

/** @satisfies {Record<string, Role>} */
const ROLES = {
  panel: {
    messages: ["api", "openSearchPage", "openOptions"],
    operations: [
      "explore",
      "askOtherEngines",
      "search",
      "similar",
      "icons",
      "status",
      "llm",
      "site",
      "setPreference",
      "opened",
    ],
    onFinds: ["addSite", "removeSite"],
    llm: true,
  },
  localPage: { messages: ["offerPairing", "introduce"], operations: [] },
  palette: {
    messages: [
      "api",
      "openSearchPage",
      "openOptions",
      "openPage",
      "openSurprise",
      "stepSideways",
      "tellOverlay",
    ],
    operations: ["explore", "icons", "opened"],
  },
  popup: {
    messages: ["api", "openSearchPage", "openOptions", "openSurprise", "addCurrent", "addSite", "undoAdd"],
    operations: ["site", "setPreference", "status"],
  },
  options: {
    messages: ["api", "openSearchPage", "connection", "answerOffer", "pairByHand", "unpair", "discardKept"],
    operations: ["status"],
  },
};

/**
 * Goes by the address that the browser reports, which a page cannot choose.
 * @param {chrome.runtime.MessageSender} sender
 * @returns {Role | undefined}
 */
function roleOf({ url = "", frameId }) {
  const address = URL.parse(url);
  if (url.startsWith(`${location.origin}/`)) {
    const folder = address?.pathname.split("/")[1];
    return folder === "palette" || folder === "popup" || folder === "options" ? ROLES[folder] : undefined;
  }
  if (engineAt(url)) return ROLES.panel;
  const isLocal = address?.protocol === "http:" && address.hostname === "127.0.0.1";
  return isLocal && frameId === 0 ? ROLES.localPage : undefined;
}

/**
 * @param {chrome.runtime.MessageSender} sender
 * @param {"messages" | "operations" | "onFinds"} list
 * @param {string} name
 */
export function demandAllowed(sender, list, name) {
  if (!roleOf(sender)?.[list]?.some((allowed) => allowed === name)) {
    throw new ApiError("refused", "This page may not ask for that.");
  }
}

/**
 * The popup and the address bar belong to no tab, but to the window that has the focus.
 * @param {chrome.tabs.Tab} [tab]
 */
export async function isPrivate(tab) {
  return (tab ?? (await chrome.windows.getLastFocused())).incognito;
}

/** @param {chrome.runtime.MessageSender} sender */
export function mayUseLlm(sender) {
  return roleOf(sender)?.llm === true && !sender.tab?.incognito;
}
