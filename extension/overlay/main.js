/**
 * Injected by the shortcut, to show the palette over this page or take it away again. The palette is a
 * frame of the extension, so the page sees neither what is typed nor what is found.
 */
import { h } from "/shared/ui/dom.js";
import { closedHost } from "../common/closed-host.js";
import { currentQuery, engineAt } from "../common/engines.js";
import styles from "./overlay.css" with { type: "text" };

const MAX_SELECTION = 200;
const START_MS = 3000;

/** Each injection runs anew, and finds the first one's mark here. The page has other globals. */
const injected = /** @type {{hasHearchOverlay?: boolean}} */ (globalThis);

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

/** @type {{dialog: HTMLDialogElement, host: Element, settle: () => void} | undefined} */
let shown;

/** @param {(failure?: {q: string}) => void} report Called once it is known whether the palette works here. */
function open(report) {
  const q = startingQuery();
  if (document.contentType === "application/pdf" || !(document.body instanceof HTMLBodyElement)) {
    return report({ q });
  }
  const src = `${chrome.runtime.getURL("palette/palette.html")}#${new URLSearchParams({ q })}`;
  const frame = h("iframe", { src, title: "Hearch" });
  const dialog = h("dialog", { "aria-label": "Hearch", onclick: close, oncancel: close }, frame);
  const host = closedHost("hearch-palette", styles, dialog);
  let settled = false;
  /** @param {{q: string}} [failure] */
  const settle = (failure) => {
    if (settled) return;
    settled = true;
    report(failure);
    if (failure) close();
  };
  // A sandboxed or cross-origin isolated page loads the frame, but never lets it start.
  frame.onload = () => {
    frame.focus();
    setTimeout(() => settle({ q }), START_MS);
  };
  shown = { dialog, host, settle };
  document.documentElement.append(host);
  dialog.showModal();
}

function close() {
  shown?.settle();
  // Closing a modal dialog gives the focus back to where it was.
  shown?.dialog.close();
  shown?.host.remove();
  shown = undefined;
}

/**
 * @param {"toggle" | "started" | "close"} message
 * @param {unknown} _
 * @param {(failure?: {q: string}) => void} reply
 */
function listen(message, _, reply) {
  if (message === "toggle" && !shown?.host.isConnected) {
    open(reply);
    return true;
  }
  if (message === "started") shown?.settle();
  else close();
  reply();
}

if (!injected.hasHearchOverlay) chrome.runtime.onMessage.addListener(listen);
injected.hasHearchOverlay = true;
