/** Builds elements. Strings only ever become text nodes, so markup in a title stays text. */
import { messageOf } from "../api/errors.js";

/**
 * @typedef {Node | string | false | null | undefined} Child
 * @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes Functions listen, as in `onclick`; false and undefined are left out.
 * @param {(Child | Child[])[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Element} parent
 * @param {(Child | Child[])[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat().flatMap((child) => child || []));
}

/**
 * @param {Child | Child[]} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {Attributes} attributes
 */
export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

/**
 * @param {() => unknown} submit
 * @param {(Child | Child[])[]} controls
 */
export function form(submit, ...controls) {
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h("form", { class: "row", onsubmit }, ...controls);
}

/** @param {unknown} error */
export function problemLine(error) {
  return h("p", { class: "problem", role: "alert" }, messageOf(error));
}

/** Imported documents have other kinds of address, which must never become links. @param {string} url */
export function isWebAddress(url) {
  return /^https?:\/\//i.test(url);
}

/**
 * A link to a page of the library, or plain text if it has no web address.
 * @param {string} url
 * @param {Child | Child[]} label
 * @param {Attributes} attributes
 */
export function outLink(url, label, attributes = {}) {
  return h("a", { ...(isWebAddress(url) && { href: url, rel: "noreferrer" }), ...attributes }, label);
}

/**
 * Changes text only if it differs, since screen readers announce every change of a live region.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Waits while the browser only prerenders this page: the user may never go there. */
export async function whenVisited() {
  if (!("prerendering" in document && document.prerendering)) return;
  await new Promise((resolve) => document.addEventListener("prerenderingchange", resolve, { once: true }));
}

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}
