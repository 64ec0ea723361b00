/** @import { Api } from "/shared/api/types.js" */
import { button, h, isWebAddress, outLink } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { titleOf } from "/shared/ui/result.js";
import { later } from "../view.js";

/**
 * Shows the library's copy of a page. The backend has sanitised it, and this page's content security
 * policy would stop any script or outside request that was missed.
 * @param {string} url
 * @param {string} q
 * @param {Api} api
 */
export function openReader(url, q, api) {
  const article = later(h("article", { tabindex: 0, autofocus: true }), async () => {
    const page = await api.call("preview", { url, q: q || undefined });
    const { body } = new DOMParser().parseFromString(page.html, "text/html");
    for (const link of body.querySelectorAll("a"))
      Object.assign(link, { target: "_blank", rel: "noreferrer" });
    const attributes = { lang: page.lang || undefined, dir: "auto" };
    return [h("h2", attributes, titleOf(page)), h("div", attributes, [...body.childNodes])];
  });
  const dialog = h("dialog", { class: "reader", "aria-label": "Preview" });
  const close = () => dialog.close();
  const bar = h(
    "div",
    { class: "reader-bar" },
    h("span", { class: "quiet" }, "Your library's copy"),
    isWebAddress(url) && outLink(url, "Go to the page"),
    button(glyph("close"), close, { class: "icon-button", "aria-label": "Close" }),
  );
  dialog.append(bar, article);
  dialog.onclick = ({ target }) => target === dialog && close();
  dialog.onclose = () => dialog.remove();
  addEventListener("popstate", close, { once: true });
  document.body.append(dialog);
  dialog.showModal();
}
