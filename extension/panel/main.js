/** Runs on result pages, and keeps the panel in step with the engine's query. */
/** @import { Engine } from "../common/engines.js" */
import { MAX_QUERY_LENGTH } from "/shared/api/client.js";
import { whenVisited } from "/shared/ui/dom.js";
import { Favicons } from "/shared/ui/favicons.js";
import { currentQuery, engineAt } from "../common/engines.js";
import { ask, backgroundApi } from "../common/messages.js";
import { readPreferences, savePreferences } from "../common/preferences.js";
import { Frame } from "./frame.js";
import { Mount } from "./mount.js";
import { PanelSearch } from "./search.js";

/** @param {Engine} engine */
function follow(engine) {
  let query = "";
  /** @type {PanelSearch | undefined} */
  let search;
  const frame = new Frame();
  const mount = new Mount(engine, frame, () => search?.choose());
  // Asked for before any search is, and so known before the page could be moved.
  readPreferences().then(({ panelFolded }) => frame.setFolded(panelFolded));
  const surface = {
    api: backgroundApi,
    favicons: new Favicons(backgroundApi),
    search: (/** @type {string} */ q) => ask("openSearchPage", { q }),
    // A link that replaced this page would be handed to the page's `navigate` listeners.
    newTab: true,
    compact: true,
  };

  function restart() {
    search?.stop();
    const view = { frame, reveal: () => mount.show(), restart };
    search = query ? new PanelSearch(query.slice(0, MAX_QUERY_LENGTH), surface, view) : undefined;
  }

  function checkQuery() {
    const latest = currentQuery(engine);
    if (latest === query) return;
    query = latest;
    mount.hide();
    restart();
    if (query) mount.expect();
    if (query && !chrome.extension.inIncognitoContext) savePreferences({ engineHost: location.host });
  }

  new MutationObserver((changes) => {
    checkQuery();
    mount.notice(changes);
  }).observe(document, {
    subtree: true,
    childList: true,
    attributes: true,
  });
  addEventListener("popstate", checkQuery);
  window.navigation?.addEventListener("currententrychange", checkQuery);
  // The user comes back from starting or pairing Hearch.
  addEventListener("focus", (event) => event.isTrusted && search?.failed && !frame.isInUse && restart());
  checkQuery();
}

const engine = engineAt(location.href);
if (engine) whenVisited().then(() => follow(engine));
