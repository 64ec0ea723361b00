/** Which pages the engine already shows. */

/** Equal for twins by scheme, www, slash, index file and campaign parameters. @param {string} address */
export function pageKey(address) {
  const url = URL.parse(address);
  if (!url) return address;
  const path = url.pathname.replace(/(\/index\.\w+)?\/*$/, "");
  const parameters = [...url.searchParams].filter(([name]) => !/^(utm_|srsltid$)/.test(name));
  return `${url.host.replace(/^www\./, "")}${path}?${parameters.sort().join("&")}`;
}

export function linkedPages() {
  return new Set(Array.from(document.querySelectorAll("a"), ({ href }) => pageKey(destination(href))));
}

/** Sees through the addresses with which engines count clicks. @param {string} href */
function destination(href) {
  const url = URL.parse(href);
  if (url?.host !== location.host) return href;
  if (url.pathname === "/url") return url.searchParams.get("url") ?? url.searchParams.get("q") ?? href;
  const encoded = url.searchParams.get("u")?.match(/^a1([\w-]+)$/)?.[1];
  if (!encoded || encoded.length % 4 === 1) return href;
  return atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
}
