/** The pages that other engines have found lately. Their sites are the only ones that a panel may add. */
/** @import { Result } from "/shared/api/types.js" */

const REMEMBERED = 500;

/** In session storage, which outlasts the background and is closed to content scripts. */
async function readFinds() {
  const { finds } = await chrome.storage.session.get({ finds: [] });
  return /** @type {string[]} */ (finds);
}

/** @param {Result[]} results */
export function noteFinds(results) {
  return navigator.locks.request("finds", async () => {
    const finds = [...(await readFinds()), ...results.map(({ url }) => url)];
    await chrome.storage.session.set({ finds: finds.slice(-REMEMBERED) });
  });
}

/**
 * Whether a request adds the site of a find, or undoes that.
 * @param {{name: string, query?: object, body?: object}} request
 */
export async function concernsAFind({ name, query, body }) {
  /** @type {{url?: string, scope?: string} | undefined} */
  const addition = name === "addSite" ? body : name === "removeSite" ? query : undefined;
  return addition?.scope === "site" && (await readFinds()).includes(addition.url ?? "");
}
