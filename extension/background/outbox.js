/** Keeps additions while Hearch cannot be reached, and sends them later. */
import { ApiError, isUnreachable, messageOf } from "/shared/api/errors.js";
import { t } from "/shared/ui/i18n.js";
import { backend } from "./pairing.js";
import { withoutSecrets } from "./secrets.js";

/**
 * An addition with a `problem` was refused when it was sent, and stays until the user has seen that.
 * @typedef {{url: string, scope?: string, problem?: string}} Kept
 */

const MAX_KEPT = 500;
const RETRY_ALARM = "outbox";
const RETRY_MINUTES = 0.5;

/** @returns {Promise<Kept[]>} */
export async function readOutbox() {
  const { outbox } = await chrome.storage.local.get({ outbox: [] });
  return /** @type {Kept[]} */ (outbox);
}

/** @param {Kept} addition */
export function keep(addition) {
  return change(async (outbox) => {
    const others = outbox.filter(({ url }) => url !== addition.url);
    if (others.length < MAX_KEPT) return [...others, addition];
    throw new ApiError(
      "refused",
      t("{count} sites are waiting already. Start Hearch, then add this one.", { count: MAX_KEPT }),
    );
  });
}

/** Returns whether it was still waiting. @param {string} url */
export async function discard(url) {
  let found = false;
  await change(async (outbox) => {
    found = outbox.some((kept) => kept.url === url);
    return outbox.filter((kept) => kept.url !== url);
  });
  return found;
}

export function flush() {
  return change(async (outbox) => {
    const left = [];
    for (const [place, kept] of outbox.entries()) {
      try {
        if (kept.problem) left.push(kept);
        else await (await backend()).call("addSite", {}, kept);
      } catch (error) {
        if (isUnreachable(error)) return [...left, ...outbox.slice(place)];
        left.push({ ...kept, problem: messageOf(error) });
      }
    }
    return left;
  });
}

/** @param {(outbox: Kept[]) => Promise<Kept[]>} edit */
function change(edit) {
  return navigator.locks.request("outbox", async () => {
    // Earlier versions kept addresses whole.
    const outbox = await edit(
      (await readOutbox()).map((kept) => ({ ...kept, url: withoutSecrets(kept.url) })),
    );
    await chrome.storage.local.set({ outbox });
    await chrome.action.setBadgeText({ text: outbox.length ? String(outbox.length) : "" });
    if (outbox.every(({ problem }) => problem)) await chrome.alarms.clear(RETRY_ALARM);
    else await chrome.alarms.create(RETRY_ALARM, { periodInMinutes: RETRY_MINUTES });
  });
}
