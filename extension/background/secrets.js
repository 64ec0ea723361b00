/**
 * Takes what may be a secret out of an address that the extension must keep while Hearch is away. The
 * backend has the finer rules; this keeps only what is plainly harmless.
 */

const PLAIN_PARAMETER = /^(p|id|page|page_id|paged|post|cat|tag|t|f|topic|title|lang|feed|author|user)$/i;
const PLAIN_VALUE = /^(\d{1,9}|[\p{L}\p{M}_ -]{1,40})$/u;
/** What follows such a part of a path is a secret, however short. */
const BEFORE_SECRET = /^(token|reset|verify|confirm|activate|invite|unsubscribe|magic|share|session|s|d)$/i;
const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-/i;

/** @param {string} address */
export function withoutSecrets(address) {
  const { origin, pathname, searchParams } = new URL(address);
  const parts = pathname.replace(/;.*/, "").split("/");
  const secret = parts.findIndex(
    (part, place) => looksRandom(part) || BEFORE_SECRET.test(parts[place - 1] ?? ""),
  );
  if (secret >= 0) return `${origin}${parts.slice(0, secret).join("/")}/`;
  const plain = [...searchParams].filter(
    ([name, value]) => PLAIN_PARAMETER.test(name) && PLAIN_VALUE.test(value) && !looksRandom(value),
  );
  return origin + parts.join("/") + (plain.length ? `?${new URLSearchParams(plain)}` : "");
}

/** Slugs are words between dashes. Keys are long runs that keep changing between digits and cases. @param {string} text */
function looksRandom(text) {
  const plain = text.replace(/%[\da-f]{2}/gi, "-");
  const changes = plain.match(/\d(?=[a-z])|[a-z](?=\d)/gi)?.length ?? 0;
  const humps = plain.match(/[a-z][A-Z]/g)?.length ?? 0;
  return UUID.test(plain) || /[a-z\d]{24}/i.test(plain) || (plain.length >= 12 && changes + humps >= 4);
}
