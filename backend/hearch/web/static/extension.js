/** What the extension, if there is one, says about itself on this page. */
/** @import { Introduction } from "/shared/api/sign-in.js" */
import { INTRODUCTION_ATTRIBUTE } from "/shared/api/sign-in.js";
import { button, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";

const ORDINARY_KEY = "hearch.ordinaryWindow";

/** @returns {Introduction | undefined} */
export function introduction() {
  const written = document.documentElement.getAttribute(INTRODUCTION_ATTRIBUTE);
  return written ? JSON.parse(written) : undefined;
}

/**
 * Only the extension, or the user, can tell that a window is not private. Their word is kept for the next
 * load, in storage that a private window does not share.
 */
export function mayBePrivate() {
  const isPrivate = introduction()?.isPrivate;
  if (isPrivate === false) localStorage.setItem(ORDINARY_KEY, "yes");
  return isPrivate ?? localStorage.getItem(ORDINARY_KEY) === null;
}

/** Says that this window counts as private, and lets the user deny it where the extension has not spoken. */
export function privateWindowNote() {
  if (!mayBePrivate()) return undefined;
  const deny = () => {
    localStorage.setItem(ORDINARY_KEY, "yes");
    for (const note of document.querySelectorAll(".private-window")) note.remove();
  };
  return h(
    "p",
    { class: "private-window" },
    t("This window counts as private, since only the extension can tell that it is not."),
    " ",
    !introduction() && button(t("It is not private"), deny, { class: "link" }),
  );
}
