/** @import { Introduction } from "/shared/api/sign-in.js" */
import { ENGINES } from "../common/engines.js";
import { boundShortcuts, readPreferences } from "../common/preferences.js";
import { isPrivate } from "./senders.js";

/**
 * @param {chrome.tabs.Tab} [tab] Where the search page is.
 * @returns {Promise<Introduction>}
 */
export async function introduce(tab) {
  const { panelSeen, engineHost, enginesOff } = await readPreferences();
  const isUsual = (/** @type {{hosts: string[]}} */ { hosts }) => hosts.includes(engineHost);
  const engines = ENGINES.filter(({ name }) => !enginesOff.includes(name))
    .sort((one, other) => Number(isUsual(other)) - Number(isUsual(one)))
    .map((engine) => {
      const host = isUsual(engine) ? engineHost : engine.hosts[0];
      return { name: engine.name, address: `https://${host}${engine.paths[0]}?${engine.query}=` };
    });
  return { isPrivate: await isPrivate(tab), panelSeen, shortcuts: await boundShortcuts(), engines };
}
