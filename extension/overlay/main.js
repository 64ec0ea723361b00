/**
 * Injected by the shortcut, to show the palette over this page or take it away again. The palette is a
 * frame of the extension, so the page sees neither what is typed nor what is found.
 */
import { h } from "/shared/ui/dom.js";
import { currentQuery, engineAt } from "../common/engines.js";
import { closedHost } from "../common/page.js";
import styles from "./overlay.css" with { type: "text" };

const MAX_SELECTION = 200;

/** Each injection runs anew, and finds an open palette here. The page has other globals. */
const injected = /** @type {{closeHearchPalette?: () => void}} */ (globalThis);

function selectedText() {
  const field = document.activeElement;
  const isText = field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
  if (!isText) return String(getSelection() ?? "");
  return field.type === "password"
    ? ""
    : field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? 0);
}

function startingQuery() {
  const engine = engineAt(location.href);
  const text = selectedText().trim() || (engine ? currentQuery(engine) : "");
  return [...text.replace(/\s+/g, " ")].slice(0, MAX_SELECTION).join("");
}

function open() {
  const src = `${chrome.runtime.getURL("palette/palette.html")}#${new URLSearchParams({ q: startingQuery() })}`;
  const frame = h("iframe", { src, title: "Hearch" });
  frame.onload = () => frame.focus();
  const dialog = h("dialog", { "aria-label": "Hearch", onclick: close, oncancel: close }, frame);
  const host = closedHost("hearch-palette", styles, dialog);

  /** @param {unknown} message */
  function listen(message) {
    if (message === "closePalette") close();
  }

  function close() {
    injected.closeHearchPalette = undefined;
    chrome.runtime.onMessage.removeListener(listen);
    // Closing a modal dialog gives the focus back to where it was.
    dialog.close();
    host.remove();
  }

  injected.closeHearchPalette = close;
  chrome.runtime.onMessage.addListener(listen);
  document.documentElement.append(host);
  dialog.showModal();
}

(injected.closeHearchPalette ?? open)();
