/** The address-bar keyword. */
import { reportOpened } from "/shared/api/privacy.js";
import { isWebAddress } from "/shared/ui/dom.js";
import { titleOf } from "/shared/ui/title.js";
import { beside, openSearchPage } from "./navigation.js";
import { backend } from "./pairing.js";
import { isPrivate } from "./senders.js";

const SUGGESTIONS = 5;
const TAKES_XML = location.protocol === "chrome-extension:";

let typed = "";

/**
 * @param {string} text
 * @param {(suggestions: chrome.omnibox.SuggestResult[]) => void} show
 */
export async function suggest(text, show) {
  typed = text;
  const search = async () =>
    (await backend(await isPrivate())).call("search", { q: text, limit: SUGGESTIONS, typing: true });
  const answer = text.trim() ? await search().catch(() => undefined) : undefined;
  if (typed !== text) return;
  const pages = answer?.results.filter(({ url }) => isWebAddress(url)) ?? [];
  show(pages.map((page) => ({ content: page.url, description: asText(`${titleOf(page)} · ${page.site}`) })));
}

/**
 * @param {string} text
 * @param {string} disposition
 */
export async function enter(text, disposition) {
  /** @param {string} url */
  const open = (url) => (disposition === "currentTab" ? chrome.tabs.update({ url }) : beside()(url));
  if (!isWebAddress(text)) return openSearchPage({ q: text }, open);
  await open(text);
  await reportOpened(await backend(await isPrivate()), text);
}

/** @param {string} text */
function asText(text) {
  const printable = text.replace(/\p{Cc}/gu, " ");
  return TAKES_XML ? printable.replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`) : printable;
}
