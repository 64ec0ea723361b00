/** Adding sites, and taking that back. */
/** @import { Scope, Site } from "/shared/api/types.js" */
import { ApiError, isUnreachable, messageOf, unlessMissing } from "/shared/api/errors.js";
import { isWebAddress } from "/shared/ui/dom.js";
import { engineAt } from "../common/engines.js";
import { discard, keep } from "./outbox.js";
import { backend, describePairing } from "./pairing.js";

/**
 * `addition` is what this click added, and so all that an undo may take away.
 * @typedef {{outcome: "stored", url: string, site: Site, addition?: Scope}
 *   | {outcome: "kept" | "failed", url: string, scope?: Scope["kind"], why: string}
 *   | {outcome: "skipped", why: string}} Added
 */

/** @type {Promise<Added> | undefined} */
let addedFromMenu;

/**
 * @param {string} url
 * @param {Scope["kind"]} [scope]
 * @returns {Promise<Added>}
 */
export async function addSite(url, scope) {
  try {
    const api = await backend();
    const before = await api.call("site", { url }).catch(unlessMissing);
    if (before?.preference === "block") return { outcome: "stored", url, site: before };
    const site = await api.call("addSite", {}, { url, scope });
    /** @param {Scope} scope */
    const isNew = ({ kind, url }) => !before?.scopes.some((old) => old.kind === kind && old.url === url);
    const addition = site.added ? (site.scopes.find(isNew) ?? site.scopes[0]) : undefined;
    return { outcome: "stored", url, site, addition };
  } catch (error) {
    if (!isUnreachable(error)) return { outcome: "failed", url, scope, why: messageOf(error) };
    await keep({ url, scope });
    return { outcome: "kept", url, scope, why: messageOf(error) };
  }
}

/** @param {Added} added */
export async function undoAdd(added) {
  if (added.outcome === "kept" && !(await discard(added.url))) {
    throw new ApiError("refused", "It has been sent meanwhile. Remove it in the library.");
  }
  if (added.outcome !== "stored" || !added.addition) return;
  const { url, kind } = added.addition;
  await (await backend()).call("removeSite", { url, scope: kind });
}

/** Adds a link's site, and shows the outcome in the popup. @param {string} url */
export function addFromMenu(url) {
  addedFromMenu = addIfSensible(url);
  const inWindow = () =>
    chrome.windows.create({ url: "/popup/popup.html", type: "popup", width: 360, height: 320 });
  chrome.action.openPopup().catch(inWindow);
}

/** What opening the popup does. Only that click lets the extension see the tab's address. */
export async function addCurrent() {
  const pending = addedFromMenu;
  addedFromMenu = undefined;
  if (pending) return pending;
  const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });
  return addIfSensible(tab?.url ?? "");
}

/**
 * @param {string} url
 * @returns {Promise<Added>}
 */
async function addIfSensible(url) {
  const { origin } = await describePairing();
  const engine = engineAt(url);
  if (engine) return { outcome: "skipped", why: `${engine.name} is a search engine, not a site to add.` };
  if (isWebAddress(url) && new URL(url).origin !== origin) return addSite(url);
  return { outcome: "skipped", why: "There is no site to add on this page." };
}
