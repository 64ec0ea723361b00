/** Everything that opens a tab or the palette. */
/** @import { Query } from "/shared/api/types.js" */
import { queryString } from "/shared/api/client.js";
import { ApiError, isUnreachable } from "/shared/api/errors.js";
import { demandProof } from "/shared/api/proof.js";
import { isWebAddress } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { backend, pairedCredentials } from "./pairing.js";
import { isPrivate } from "./senders.js";

/** @typedef {(url: string) => Promise<unknown>} Opener */

/**
 * Opens addresses next to a tab, and so in a private window if the tab is in one.
 * @param {chrome.tabs.Tab} [tab]
 * @returns {Opener}
 */
export function beside(tab) {
  return async (url) => {
    if (!isWebAddress(url)) throw new ApiError("refused", t("This document has no web address."));
    await chrome.tabs.create({ url, ...(tab && { windowId: tab.windowId, index: tab.index + 1 }) });
  };
}

/**
 * Opens the options, which say what is wrong, if the server at the paired address is not Hearch.
 * @param {Query} state
 * @param {Opener} open
 */
export async function openSearchPage(state, open) {
  try {
    const credentials = await pairedCredentials();
    await demandProof(credentials);
    await open(`${credentials.origin}/${queryString(state)}`);
  } catch (error) {
    if (!isUnreachable(error)) throw error;
    await chrome.runtime.openOptionsPage();
  }
}

/** @param {chrome.tabs.Tab} [tab] */
export async function openSurprise(tab) {
  const { url } = await (await backend(await isPrivate(tab))).call("surprise");
  await beside(tab)(url);
}

/** The search page's own button can say why there is no surprise. @param {chrome.tabs.Tab} [tab] */
export function surpriseByShortcut(tab) {
  return openSurprise(tab).catch(() => openSearchPage({ view: "surprise" }, beside(tab)));
}

/** Opens the search page where the palette cannot be shown. @param {chrome.tabs.Tab} [tab] */
export async function togglePalette(tab) {
  const failure = await injectOverlay(tab?.id ?? chrome.tabs.TAB_ID_NONE).catch(() => ({ q: "" }));
  if (failure) await openSearchPage({ q: failure.q || undefined }, beside(tab));
}

/**
 * @param {number} tabId
 * @returns {Promise<{q: string} | undefined>} What the palette would have started from, if it failed.
 */
async function injectOverlay(tabId) {
  const files = ["/overlay/main.js"];
  await chrome.scripting.executeScript({ target: { tabId }, files, injectImmediately: true });
  return chrome.tabs.sendMessage(tabId, "toggle");
}
