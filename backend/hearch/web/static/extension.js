/** What the extension, if there is one, says about itself on this page. */
/** @import { Introduction } from "/shared/api/sign-in.js" */
import { INTRODUCTION_ATTRIBUTE } from "/shared/api/sign-in.js";

const ORDINARY_KEY = "hearch.ordinaryWindow";

/** @returns {Introduction | undefined} */
export function introduction() {
  const written = document.documentElement.getAttribute(INTRODUCTION_ATTRIBUTE);
  return written ? JSON.parse(written) : undefined;
}

/**
 * Only the extension can tell that a window is not private. Its word is kept for the next load, in storage
 * that a private window does not share.
 */
export function mayBePrivate() {
  if (introduction()?.isPrivate === false) localStorage.setItem(ORDINARY_KEY, "yes");
  return localStorage.getItem(ORDINARY_KEY) === null;
}
