/** @import { Api } from "/shared/api/types.js" */
import { httpApi } from "/shared/api/client.js";
import { kindOf } from "/shared/api/errors.js";
import { TOKEN_KEY, TOKEN_PARAMETER } from "/shared/api/sign-in.js";
import { inTerminal } from "/shared/ui/copying.js";
import { h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { amend, currentState } from "./address.js";

/** Takes the token out of the address. Any site can link here, so a wrong one never replaces the stored one. */
export async function signIn() {
  const linked = currentState()[TOKEN_PARAMETER];
  if (linked !== undefined) amend({ [TOKEN_PARAMETER]: undefined });
  for (const token of [linked, localStorage.getItem(TOKEN_KEY)]) {
    if (!token) continue;
    const api = httpApi({ origin: location.origin, token });
    if (!(await isAccepted(api))) continue;
    localStorage.setItem(TOKEN_KEY, token);
    return api;
  }
  return undefined;
}

export function signInAdvice() {
  return h(
    "section",
    { class: "narrow stack" },
    h("h1", {}, t("Sign in with your link")),
    h("p", {}, t("Open the link that Hearch prints. It signs this browser in, and pairs the extension.")),
    inTerminal("link"),
  );
}

/** @param {Api} api */
async function isAccepted(api) {
  try {
    await api.call("searchDefaults");
    return true;
  } catch (error) {
    if (kindOf(error) === "unpaired") return false;
    throw error;
  }
}
