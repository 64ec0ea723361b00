/** Titles without the site's name, which stands beside them already. */

const LAST_PART = /^(?<rest>.+)(?<mark>\s(?:[-–—·•»«|]|::)\s|｜)(?<name>.+)$/u;
const FIRST_PART = /^(?<name>.+?)(?:\s+(?:[-–—·•»|]|::)\s+|:\s+|\s*｜\s*)(?<rest>.+)$/u;
const FILLER = /^(the|www)|('?s)?(blog|weblog|site|website|homepage)$/g;
const COMMON_LABELS = /^(www|blog|com|org|net|github|wordpress|blogspot|substack|medium|neocities|bearblog)$/;
const LONGEST_NAME = 40;
const SHORTEST_NAME = 4;

/** @param {{title: string, url: string, site?: string}} page */
export function titleOf({ title, url, site }) {
  return withoutName(title.trim(), site ?? URL.parse(url)?.host ?? "").trim() || url;
}

/**
 * @param {string} title
 * @param {string} site
 */
function withoutName(title, site) {
  const [first, last] = [FIRST_PART, LAST_PART].map((part) => title.match(part)?.groups);
  const named = [last, first].find((parts) => parts && isNameOf(parts.name, site));
  if (named) return named.rest;
  // What follows a bar is nearly always the site's name, even one that is unlike its address.
  const isBarred = last && /\s\|\s|｜/.test(last.mark) && !/\d/.test(last.name);
  return isBarred && last.name.length <= LONGEST_NAME ? last.rest : title;
}

/**
 * @param {string} text
 * @param {string} site
 */
function isNameOf(text, site) {
  const name = lettersOf(text).replace(FILLER, "");
  if (name.length < SHORTEST_NAME || text.length > LONGEST_NAME) return false;
  const labels = site
    .split(/[./]/)
    .filter((label) => !COMMON_LABELS.test(label))
    .map((label) => lettersOf(label).replace(FILLER, ""));
  /** @type {(long: string, short: string) => boolean} */
  const isMostOf = (long, short) => long.includes(short) && short.length >= 0.6 * long.length;
  return [lettersOf(site), ...labels].some((label) => isMostOf(label, name) || isMostOf(name, label));
}

/** @param {string} text */
function lettersOf(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
