/** Which Hearch this extension talks to, and the rules by which that may change. */
/** @import { Credentials } from "/shared/api/proof.js" */
import { httpApi } from "/shared/api/client.js";
import { ApiError } from "/shared/api/errors.js";
import { discreetly } from "/shared/api/privacy.js";
import { demandProof } from "/shared/api/proof.js";
import { t } from "/shared/ui/i18n.js";
import { readSecrets, writeSecrets } from "./vault.js";

const LOCK = "pairing";

export async function pairedCredentials() {
  const { paired } = await readSecrets();
  if (!paired) throw new ApiError("unpaired", t("The extension is not paired with Hearch yet."));
  return paired;
}

export async function backend(isPrivate = false) {
  return discreetly(httpApi(await pairedCredentials()), () => isPrivate);
}

/**
 * Answers a local page that shows a token. Any local server can do that, so it may pair an unpaired
 * extension or move its own pairing to a new port, but never replace another's.
 * @param {Credentials} credentials
 * @param {boolean} fromLink False when the page only remembers a link that was opened earlier.
 * @returns {Promise<"paired" | "confirm" | "unpaired">}
 */
export async function considerOffer(credentials, fromLink) {
  await demandProof(credentials);
  return navigator.locks.request(LOCK, async () => {
    const { paired, unpairedByUser } = await readSecrets();
    if (unpairedByUser && !fromLink) return "unpaired";
    if (paired && paired.token !== credentials.token) {
      await writeSecrets({ paired, offered: credentials });
      return "confirm";
    }
    await pair(credentials);
    return "paired";
  });
}

/**
 * @param {string} origin The one that the user saw, in case another offer has come since.
 * @param {boolean} accept
 */
export function answerOffer(origin, accept) {
  return navigator.locks.request(LOCK, async () => {
    const { paired, offered } = await readSecrets();
    if (offered?.origin !== origin) throw new ApiError("refused", t("That request is no longer open."));
    await (accept ? pair(offered) : writeSecrets({ paired }));
  });
}

/** Pairs with a link that the user pasted into the options page. @param {Credentials} credentials */
export function pairByHand(credentials) {
  return navigator.locks.request(LOCK, () => pair(credentials));
}

export function unpair() {
  return navigator.locks.request(LOCK, async () => {
    const api = await backend();
    await writeSecrets({ unpairedByUser: true });
    await api.call("unpair", { origin: location.origin }).catch(() => undefined);
  });
}

/** The addresses alone: tokens stay in the background. */
export async function describePairing() {
  const { paired, offered } = await readSecrets();
  return { origin: paired?.origin, offeredOrigin: offered?.origin };
}

/** @param {Credentials} credentials */
async function pair(credentials) {
  await httpApi(credentials).call("pair", {}, { origin: location.origin });
  await writeSecrets({ paired: credentials });
}
