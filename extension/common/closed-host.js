import { h } from "/shared/ui/dom.js";

/**
 * An element whose inside the page's scripts and styles cannot reach.
 * @param {string} id
 * @param {string} styles
 * @param {Element} content
 */
export function closedHost(id, styles, content) {
  const host = h("div", { id });
  const sheet = h("style");
  // Only text that is set in this way is exempt from the page's content security policy in Firefox.
  sheet.textContent = styles;
  host.attachShadow({ mode: "closed" }).append(sheet, content);
  return host;
}
