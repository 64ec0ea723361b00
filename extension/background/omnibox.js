/** The address-bar keyword. */
import { isWebAddress } from "/shared/ui/dom.js";
import { beside, openSearchPage } from "./navigation.js";
import { backend } from "./pairing.js";

const SUGGESTIONS = 5;
const TAKES_XML = location.protocol === "chrome-extension:";

let typed = "";

/**
 * @param {string} text
 * @param {(suggestions: chrome.omnibox.SuggestResult[]) => void} show
 */
export async function suggest(text, show) {
  typed = text;
  const search = async () => (await backend()).call("search", { q: text, limit: SUGGESTIONS });
  const answer = text.trim() ? await search().catch(() => undefined) : undefined;
  if (typed !== text) return;
  const pages = answer?.results.filter(({ url }) => isWebAddress(url)) ?? [];
  show(pages.map(({ url, title, site }) => ({ content: url, description: asText(`${title} · ${site}`) })));
}

/**
 * @param {string} text
 * @param {string} disposition
 */
export async function enter(text, disposition) {
  /** @param {string} url */
  const open = (url) => (disposition === "currentTab" ? chrome.tabs.update({ url }) : beside()(url));
  await (isWebAddress(text) ? open(text) : openSearchPage({ q: text }, open));
}

/** @param {string} text */
function asText(text) {
  const printable = text.replace(/\p{Cc}/gu, " ");
  return TAKES_XML ? printable.replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`) : printable;
}
