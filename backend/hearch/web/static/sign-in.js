import { httpApi } from "/shared/api/client.js";
import { kindOf } from "/shared/api/errors.js";
import { demandProof } from "/shared/api/proof.js";
import { TOKEN_KEY, TOKEN_PARAMETER } from "/shared/api/sign-in.js";
import { h } from "/shared/ui/dom.js";
import { amend, currentState } from "./address.js";

/** Takes the token out of the address. Any site can link here, so a wrong one never replaces the stored one. */
export async function signIn() {
  const linked = currentState()[TOKEN_PARAMETER];
  if (linked !== undefined) amend({ [TOKEN_PARAMETER]: undefined });
  for (const token of [linked, localStorage.getItem(TOKEN_KEY)]) {
    if (!token || !(await isRight(token))) continue;
    localStorage.setItem(TOKEN_KEY, token);
    return httpApi({ origin: location.origin, token });
  }
  return undefined;
}

export function signInAdvice() {
  return h(
    "section",
    { class: "narrow stack" },
    h("h1", {}, "Sign in with your link"),
    h("p", {}, "Run ", h("code", {}, "hearch link"), " in a terminal, and open the link that it prints."),
    h("p", { class: "quiet" }, "It signs this browser in, and pairs the extension."),
  );
}

/** @param {string} token */
async function isRight(token) {
  try {
    await demandProof({ origin: location.origin, token });
    return true;
  } catch (error) {
    if (kindOf(error) === "unpaired") return false;
    throw error;
  }
}
