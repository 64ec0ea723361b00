/** Which addresses the button asks about before it adds them. */
import platforms from "/shared/platforms.json" with { type: "json" };
import hosts from "./cautions.json" with { type: "json" };

/** @typedef {"private" | "mail" | "documents" | "bank" | "signIn" | "platform"} Caution */

// No list can hold every bank or every company's webmail, so names count too.
const MAIL_HOST = /^(web|e)?mail\d*\.|^(owa|roundcube|zimbra)\./;
const MAIL_PATH = /^\/(owa|webmail|roundcube|zimbra|sogo)(\/|$)/i;
const DOCUMENT_HOST = /^(drive|nextcloud|owncloud|intranet|confluence|jira)\./;
const BANK_HOST =
  /(^|[.-])(bank|banco|banca|banque|caixa|sparkasse)|(bank|banking|banken|creditunion|ginko)([.-]|$)/;
const SIGN_IN_HOST = /^(login|signin|auth|sso|oauth|idp?|(my)?accounts?|passport|secure)\./;
const SIGN_IN_PATH =
  /^(\/[^/]+)?\/((wp-)?(log|sign)[-_]?(in|on|up)|wp-admin|admin|o?auth2?|authorize|sso|saml|(my-?)?accounts?|register|verify|checkout|((forgot|reset|change)[-_]?)?password([-_]?reset)?|reset)(\.\w+)?(\/|$)/i;
const WRITER_PATH = /^\/(@|%40)[^/]+/;

/**
 * @param {string} address
 * @returns {Caution | undefined}
 */
export function cautionFor(address) {
  const url = new URL(address);
  const [host, path] = [url.hostname.replace(/\.$/, ""), url.pathname];
  /** @param {string[]} domains */
  const isOn = (domains) => domains.some((domain) => isUnder(host, domain));
  /** @type {[Caution, boolean][]} */
  const findings = [
    ["mail", isOn(hosts.mail) || MAIL_HOST.test(host) || MAIL_PATH.test(path)],
    ["documents", isOn(hosts.documents) || DOCUMENT_HOST.test(host)],
    ["bank", isOn(hosts.bank) || BANK_HOST.test(host)],
    ["signIn", SIGN_IN_HOST.test(host) || SIGN_IN_PATH.test(path)],
    ["platform", isOn(platforms.large) && !WRITER_PATH.test(path)],
  ];
  return findings.find(([, applies]) => applies)?.[0];
}

/**
 * Many sign-in pages have an address like any other.
 * @param {number} tabId
 */
export async function asksForPassword(tabId) {
  const func = () =>
    [...document.querySelectorAll("input[type=password]")].some((field) => field.checkVisibility());
  const [answer] = await chrome.scripting
    .executeScript({ target: { tabId }, func, injectImmediately: true })
    .catch(() => []);
  return answer?.result === true;
}

/**
 * @param {string} host
 * @param {string} domain With `.*` for any country's ending.
 */
function isUnder(host, domain) {
  if (!domain.endsWith(".*")) return `.${host}`.endsWith(`.${domain}`);
  return `.${host.replace(/(\.(com?|ne|or|net|org))?\.[a-z]+$/, "")}.*`.endsWith(`.${domain}`);
}
