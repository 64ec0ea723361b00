import { t } from "../ui/i18n.js";
import { ApiError } from "./errors.js";

/** @typedef {{origin: string, token: string}} Credentials */

const PROOF_TIMEOUT_MS = 10_000;

/** @type {RequestInit} */
export const PRIVATE_REQUEST = { cache: "no-store", credentials: "omit", redirect: "error" };

/**
 * Makes the server show that it holds the token. Any program can listen on a port while Hearch is
 * stopped, so this comes before every request that carries the token or a query. Over https,
 * the certificate already names the server.
 * @param {Credentials} credentials
 */
export async function demandProof({ origin, token }) {
  if (origin.startsWith("https:")) return;
  const challenge = crypto.randomUUID();
  const health = await fetch(`${origin}/api/v1/health?challenge=${challenge}`, {
    ...PRIVATE_REQUEST,
    signal: AbortSignal.timeout(PROOF_TIMEOUT_MS),
  })
    .then((response) => response.json())
    .catch(() => undefined);
  if (health?.name !== "hearch") throw new ApiError("down", t("Hearch is not running."));
  if (health.proof !== (await sign(token, `${new URL(origin).host}\n${challenge}`))) {
    throw new ApiError("unpaired", t("The Hearch at this address has another token."));
  }
}

/**
 * @param {string} secret
 * @param {string} text
 */
async function sign(secret, text) {
  const utf8 = new TextEncoder();
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", utf8.encode(secret), algorithm, false, ["sign"]);
  const signature = new Uint8Array(await crypto.subtle.sign("HMAC", key, utf8.encode(text)));
  return Array.from(signature, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
