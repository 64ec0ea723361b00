/** The only part of the extension that holds the token and talks to Hearch. */
import { t } from "/shared/ui/i18n.js";
import { addFromMenu } from "./curation.js";
import { surpriseByShortcut, togglePalette } from "./navigation.js";
import { enter, suggest } from "./omnibox.js";
import { flush } from "./outbox.js";
import { relayMessage, relayStream } from "./relay.js";

const ADD_LINK = "add-link";

async function install() {
  await chrome.contextMenus.removeAll();
  chrome.contextMenus.create({
    id: ADD_LINK,
    title: t("Add the linked site to Hearch"),
    contexts: ["link"],
    targetUrlPatterns: ["http://*/*", "https://*/*"],
  });
  // Most people open the sign-in link first, and install the extension while that page is open.
  for (const { id } of await chrome.tabs.query({ url: "http://127.0.0.1/*" })) {
    if (id === undefined) continue;
    chrome.scripting.executeScript({ target: { tabId: id }, files: ["/pairing/main.js"] }).catch(() => {});
  }
  await flush();
}

chrome.runtime.onInstalled.addListener(install);
chrome.runtime.onStartup.addListener(flush);
chrome.alarms.onAlarm.addListener(flush);
chrome.runtime.onMessage.addListener(relayMessage);
chrome.runtime.onConnect.addListener(relayStream);
chrome.contextMenus.onClicked.addListener(({ linkUrl }, tab) => addFromMenu(linkUrl ?? "", tab));
chrome.commands.onCommand.addListener((command, tab) =>
  command === "palette" ? togglePalette(tab) : surpriseByShortcut(tab),
);
chrome.omnibox.onInputChanged.addListener(suggest);
chrome.omnibox.onInputEntered.addListener(enter);
chrome.omnibox.setDefaultSuggestion({ description: t("Search your Hearch library") });
chrome.action.setBadgeBackgroundColor({ color: "#ad4716" });
