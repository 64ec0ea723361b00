/** Carries messages and streams between the other parts of the extension and their handlers. */
/** @import { Reply } from "../common/messages.js" */
/** @import { Handlers } from "./handlers.js" */
import { kindOf, messageOf } from "/shared/api/errors.js";
import { engineAt } from "../common/engines.js";
import { readPreferences } from "../common/preferences.js";
import { noteFinds } from "./finds.js";
import { HANDLERS } from "./handlers.js";
import { backend } from "./pairing.js";
import { demandAllowed, mayUseLlm } from "./senders.js";

// Browsers stop a background that makes no extension call for 30 seconds, even in mid-request.
const KEEP_ALIVE_MS = 10_000;

/**
 * @param {{type: keyof Handlers, details: any}} message
 * @param {chrome.runtime.MessageSender} sender
 * @param {(reply: Reply) => void} reply
 */
export function relayMessage({ type, details }, sender, reply) {
  stayingAlive(async () => {
    demandAllowed(sender, "messages", type);
    reply({ value: await HANDLERS[type](/** @type {never} */ (details), sender) });
  }).catch((error) => reply(failure(error)));
  return true;
}

/** @param {chrome.runtime.Port} port */
export function relayStream(port) {
  const sender = port.sender ?? {};
  const left = new AbortController();
  port.onDisconnect.addListener(() => {
    // Chrome reports a page that moves into the back-forward cache as an error, unless it is read.
    void chrome.runtime.lastError;
    left.abort();
  });
  /** @param {Reply} reply */
  const post = (reply) => left.signal.aborted || port.postMessage(reply);
  port.onMessage.addListener(({ name, query }) => {
    stayingAlive(async () => {
      demandAllowed(sender, "operations", name);
      // Read here and not in the panel, whose every pause is a wait for the engine's page to yield.
      const { enginesOff, llmDisclosed } = await readPreferences();
      if (enginesOff.includes(engineAt(sender.url ?? "")?.name ?? ""))
        return void post({ value: { type: "done" } });
      const useLlm = mayUseLlm(sender) && (llmDisclosed || query.llm === true);
      const permitted = useLlm ? query : { ...query, llm: false };
      for await (const value of (await backend(sender.tab?.incognito)).stream(name, permitted, left.signal)) {
        if (value.type === "found") await noteFinds(value.results);
        post({ value });
      }
    }).catch((error) => post(failure(error)));
  });
}

/** @param {() => Promise<void>} work */
async function stayingAlive(work) {
  const timer = setInterval(() => chrome.runtime.getPlatformInfo(), KEEP_ALIVE_MS);
  try {
    await work();
  } finally {
    clearInterval(timer);
  }
}

/** @param {unknown} error */
function failure(error) {
  return { failure: { kind: kindOf(error), message: messageOf(error) } };
}
