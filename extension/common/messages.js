/** How every other part of the extension talks to the background. */
/** @import { Api, StreamEvent } from "/shared/api/types.js" */
/** @import { Failure } from "/shared/api/errors.js" */
/** @import { Handlers } from "../background/handlers.js" */
import { ApiError } from "/shared/api/errors.js";
import { t } from "/shared/ui/i18n.js";

/** @typedef {{value?: any, failure?: {kind: Failure, message: string}}} Reply */

const STREAM_ATTEMPTS = 2;

/**
 * @template {keyof Handlers} Type
 * @param {Type} type
 * @param {Parameters<Handlers[Type]>[0]} [details]
 * @returns {Promise<Awaited<ReturnType<Handlers[Type]>>>}
 */
export async function ask(type, details) {
  const send = async () => chrome.runtime.sendMessage({ type, details });
  return opened(await send().catch(() => undefined));
}

/** @type {Api} */
export const backgroundApi = {
  call: (name, query, body) => /** @type {Promise<any>} */ (ask("api", { name, query, body })),

  // The browser may stop the background at any time. Asking again starts it anew and repeats the events.
  async *stream(name, query, signal) {
    for (let attempt = 0; attempt < STREAM_ATTEMPTS && chrome.runtime?.id; attempt += 1) {
      for await (const reply of repliesTo({ name, query }, signal)) {
        /** @type {StreamEvent} */
        const event = opened(reply);
        yield event;
        if (event.type === "done") return;
      }
      if (signal.aborted) return;
    }
    throw backgroundLost();
  },
};

/**
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Reply>}
 */
async function* repliesTo(request, signal) {
  /** @type {(Reply | undefined)[]} */
  const queue = [];
  let wake = () => {};
  /** @param {Reply} [reply] Left out at the end. */
  const push = (reply) => {
    queue.push(reply);
    wake();
  };
  const end = () => push();
  const port = chrome.runtime.connect();
  port.onMessage.addListener(push);
  port.onDisconnect.addListener(end);
  signal.addEventListener("abort", end);
  port.postMessage(request);
  try {
    while (!signal.aborted) {
      if (!queue.length) await new Promise((resolve) => (wake = () => resolve(undefined)));
      const reply = queue.shift();
      if (!reply || signal.aborted) return;
      yield reply;
    }
  } finally {
    signal.removeEventListener("abort", end);
    port.disconnect();
  }
}

/** @param {Reply | undefined} reply */
function opened(reply) {
  if (!reply) throw backgroundLost();
  if (reply.failure) throw new ApiError(reply.failure.kind, reply.failure.message);
  return reply.value;
}

function backgroundLost() {
  return new ApiError("refused", t("The extension was restarted. Reload this page."));
}
