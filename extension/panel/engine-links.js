/** Which pages the engine already shows. */

/** Equal for twins by scheme, www, slash, index file and campaign parameters. @param {string} address */
export function pageKey(address) {
  const url = URL.parse(address);
  if (!url) return address;
  const path = url.pathname.replace(/(\/index\.\w+)?\/*$/, "");
  const parameters = [...url.searchParams].filter(([name]) => !/^(utm_|srsltid$)/.test(name));
  return `${url.host.replace(/^www\./, "")}${path}?${parameters.sort().join("&")}`;
}

/** Parsing a result page's hundreds of addresses is slow enough to do only once. @type {Map<string, string>} */
const keys = new Map();

export function linkedPages() {
  return new Set(Array.from(document.querySelectorAll("a[href]"), keyOf));
}

/** @param {Element} link */
function keyOf(link) {
  const href = link.getAttribute("href") ?? "";
  const key = keys.get(href) ?? pageKey(destination(href));
  keys.set(href, key);
  return key;
}

/** Sees through the addresses with which engines count clicks. @param {string} href */
function destination(href) {
  const url = URL.parse(href, location.origin);
  if (url?.host !== location.host) return href;
  if (url.pathname === "/url") return url.searchParams.get("url") ?? url.searchParams.get("q") ?? href;
  const encoded = url.searchParams.get("u")?.match(/^a1([\w-]+)$/)?.[1];
  if (!encoded || encoded.length % 4 === 1) return href;
  return atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
}
