/** @import { Api } from "/shared/api/types.js" */
import { copyable } from "/shared/ui/copying.js";
import { h, problemLine } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";

const WAYS = {
  chrome: {
    page: navigator.userAgent.includes("Edg/") ? "edge://extensions" : "chrome://extensions",
    load: t("Turn on Developer mode, choose Load unpacked, and pick this folder:"),
  },
  firefox: {
    page: "about:debugging#/runtime/this-firefox",
    load: t(
      "Choose Load Temporary Add-on, and pick manifest.json in this folder. Firefox keeps it until it closes.",
    ),
  },
};

/** How to load the extension into the browser in use. @param {Api} api */
export async function installAdvice(api) {
  const browser = /** @type {const} */ (["firefox", "chrome"]).find((name) =>
    navigator.userAgent.toLowerCase().includes(`${name}/`),
  );
  if (!browser) return [h("p", {}, t("It needs Chrome, Edge, Brave or Firefox on a computer."))];
  const folder = await api
    .call("buildExtension", {}, { browser })
    .then(({ folder }) => copyable(folder), problemLine);
  return [
    // Browsers let no page link to their own.
    h("p", {}, t("Paste this into a new tab's address bar:")),
    copyable(WAYS[browser].page),
    h("p", {}, WAYS[browser].load),
    folder,
    h(
      "p",
      {},
      t(
        "The folder may be hidden, so paste its path into the file dialog. The extension pairs by itself while this page is open.",
      ),
    ),
  ];
}
