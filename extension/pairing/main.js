/** Runs on pages of 127.0.0.1, and offers a sign-in token to the background, which checks it. */
import {
  INTRODUCTION_ATTRIBUTE,
  PAIRING_ATTRIBUTE,
  TOKEN_KEY,
  TOKEN_PARAMETER,
} from "/shared/api/sign-in.js";
import { whenVisited } from "/shared/ui/dom.js";
import { ask } from "../common/messages.js";

async function offer() {
  // Read before the first pause: the search page takes the token out of its address as it starts.
  const linked = new URLSearchParams(location.search).get(TOKEN_PARAMETER);
  const token = linked ?? localStorage.getItem(TOKEN_KEY);
  if (!token || location.pathname !== "/") return;
  await whenVisited();
  const state = await ask("offerPairing", { token, fromLink: linked !== null });
  document.documentElement.setAttribute(PAIRING_ATTRIBUTE, state);
  if (state !== "paired") return;
  chrome.storage.onChanged.addListener(introduce);
  // The user comes back from changing the shortcuts.
  addEventListener("focus", introduce);
  await introduce();
}

async function introduce() {
  const introduction = await ask("introduce").catch(() => undefined);
  if (introduction)
    document.documentElement.setAttribute(INTRODUCTION_ATTRIBUTE, JSON.stringify(introduction));
}

// Other local servers have links with a token too. They fail the proof, and are left alone.
offer().catch(() => {});
