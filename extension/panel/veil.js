/**
 * Hides the panel's text from `window.find`, which searches closed shadow roots, and would let a page
 * spell the text out letter by letter. It skips inert text. So do screen readers, so each piece is also
 * given to them as the alternative text of an empty pseudo-element (see panel.css).
 */
import { h } from "/shared/ui/dom.js";

/** Already veiled, or fixed words that tell a page nothing. */
const LEFT_ALONE = "[inert], .label, caption, th";

/** Veils all text under `root`, now and whenever some is added. @param {Element} root */
export function keepVeiled(root) {
  const observer = new MutationObserver(veilAll);
  observer.observe(root, { childList: true, subtree: true });
  veilAll();

  function veilAll() {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(/** @type {Text} */ (walker.currentNode));
    texts.filter((text) => text.data.trim() && !text.parentElement?.closest(LEFT_ALONE)).forEach(veil);
    observer.takeRecords();
  }
}

/** @param {Text} text */
function veil(text) {
  const control = text.parentElement?.closest("a[href], button");
  if (control) control.ariaLabel ??= control.textContent;
  text.replaceWith(h("span", { "data-spoken": text.data }, h("span", { inert: true }, text.data)));
}
