/** Adding sites, and taking that back. */
/** @import { Scope, Site } from "/shared/api/types.js" */
/** @import { Caution } from "./caution.js" */
import { ApiError, isUnreachable, messageOf, unlessMissing } from "/shared/api/errors.js";
import { isWebAddress } from "/shared/ui/dom.js";
import { inEnglishOr, t } from "/shared/ui/i18n.js";
import { engineAt } from "../common/engines.js";
import { asksForPassword, cautionFor } from "./caution.js";
import { discard, keep } from "./outbox.js";
import { backend, describePairing } from "./pairing.js";
import { withoutSecrets } from "./secrets.js";
import { isPrivate } from "./senders.js";

/**
 * `addition` is what this click added, and so all that an undo may take away.
 * @typedef {{outcome: "stored", url: string, site: Site, addition?: Scope, notice?: string}
 *   | {outcome: "kept" | "failed", url: string, scope?: Scope["kind"], why: string, notice?: string}
 *   | {outcome: "doubtful", url: string, caution: Caution}
 *   | {outcome: "skipped", why: string}} Added
 */

const LEFT_OUT = t("Part of the address may be a secret, and was left out.");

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
    return {
      outcome: "stored",
      url: site.address ?? url,
      site,
      addition,
      notice: site.notice && inEnglishOr(site.notice, LEFT_OUT),
    };
  } catch (error) {
    if (!isUnreachable(error)) return { outcome: "failed", url, scope, why: messageOf(error) };
    const plain = withoutSecrets(url);
    await keep({ url: plain, scope });
    const notice = plain === url.split("#")[0] ? undefined : LEFT_OUT;
    return { outcome: "kept", url: plain, scope, why: messageOf(error), notice };
  }
}

/** @param {Added} added */
export async function undoAdd(added) {
  if (added.outcome === "kept" && !(await discard(added.url))) {
    throw new ApiError("refused", t("It has been sent meanwhile. Remove it in the library."));
  }
  if (added.outcome !== "stored" || !added.addition) return;
  const { url, kind } = added.addition;
  await (await backend()).call("removeSite", { url, scope: kind });
}

/**
 * Adds a link's site, and shows the outcome in the popup.
 * @param {string} url
 * @param {chrome.tabs.Tab} [tab]
 */
export function addFromMenu(url, tab) {
  addedFromMenu = addIfSensible(url, tab);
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
  return addIfSensible(tab?.url ?? "", tab);
}

/**
 * @param {string} url
 * @param {chrome.tabs.Tab} [tab]
 * @returns {Promise<Added>}
 */
async function addIfSensible(url, tab) {
  const { origin } = await describePairing();
  const engine = engineAt(url);
  if (engine)
    return {
      outcome: "skipped",
      why: t("{engine} is a search engine, not a site to add.", { engine: engine.name }),
    };
  if (!isWebAddress(url) || new URL(url).origin === origin) {
    return { outcome: "skipped", why: t("There is no site to add on this page.") };
  }
  const caution = await doubtAbout(url, tab);
  return caution ? { outcome: "doubtful", url, caution } : addSite(url);
}

/**
 * @param {string} url
 * @param {chrome.tabs.Tab} [tab]
 * @returns {Promise<Caution | undefined>}
 */
async function doubtAbout(url, tab) {
  const caution = cautionFor(url) ?? ((await isPrivate(tab)) ? "private" : undefined);
  if (caution || tab?.url !== url || tab.id === undefined) return caution;
  return (await asksForPassword(tab.id)) ? "signIn" : undefined;
}
