/** What the background does for each type of message. senders.js says who may send which. */
/** @import { Answers, Query, Result, Scope } from "/shared/api/types.js" */
/** @import { Credentials } from "/shared/api/proof.js" */
/** @import { Added } from "./curation.js" */
import { addCurrent, addSite, undoAdd } from "./curation.js";
import { concernsAFind } from "./finds.js";
import { introduce } from "./introduction.js";
import { beside, openSearchPage, openSurprise } from "./navigation.js";
import { discard, flush, readOutbox } from "./outbox.js";
import { answerOffer, backend, considerOffer, describePairing, pairByHand, unpair } from "./pairing.js";
import { demandAllowed, mayUseLlm } from "./senders.js";

/**
 * @typedef {chrome.runtime.MessageSender} Sender
 * @typedef {typeof HANDLERS} Handlers
 */

export const HANDLERS = {
  /**
   * @param {{name: keyof Answers, query?: Query, body?: object}} request
   * @param {Sender} sender
   */
  async api(request, sender) {
    const { name, query, body } = request;
    demandAllowed(sender, (await concernsAFind(request)) ? "onFinds" : "operations", name);
    const answer = await (await backend(sender.tab?.incognito)).call(name, query, body);
    return name === "llm" && !mayUseLlm(sender) ? { configured: false, mode: "off" } : answer;
  },

  /**
   * @param {{token: string, fromLink: boolean}} offer
   * @param {Sender} sender
   */
  async offerPairing({ token, fromLink }, sender) {
    const state = await considerOffer({ origin: new URL(sender.url ?? "").origin, token }, fromLink);
    flush();
    return state;
  },
  /** @param {{origin: string, accept: boolean}} answer */
  answerOffer: ({ origin, accept }) => answerOffer(origin, accept).then(flush),
  /** @param {Credentials} credentials */
  pairByHand: (credentials) => pairByHand(credentials).then(flush),
  unpair,
  /** @type {(details: undefined, sender: Sender) => ReturnType<typeof introduce>} */
  introduce: (_, { tab }) => introduce(tab),
  connection: async () => ({ ...(await describePairing()), outbox: await readOutbox() }),

  addCurrent,
  /** @param {{url: string, scope?: Scope["kind"]}} addition */
  addSite: ({ url, scope }) => addSite(url, scope),
  /** @param {Added} added */
  undoAdd: (added) => undoAdd(added),
  /** @param {string} url */
  discardKept: (url) => discard(url),

  /** @type {(state: Query, sender: Sender) => Promise<unknown>} */
  openSearchPage: (state, { tab }) => openSearchPage(state, beside(tab)),
  /** @type {(url: string, sender: Sender) => Promise<unknown>} */
  openPage: (url, { tab }) => beside(tab)(url),
  /** @type {(details: undefined, sender: Sender) => Promise<unknown>} */
  openSurprise: (_, { tab }) => openSurprise(tab),
  /** From the query, or else from the sender's page. @type {(q: string, sender: Sender) => Promise<Result>} */
  stepSideways: async (q, { tab }) =>
    (await backend(tab?.incognito)).call("surprise", q ? { q } : { url: tab?.url }),
  openOptions: () => chrome.runtime.openOptionsPage(),
  /** @type {(news: "started" | "close", sender: Sender) => Promise<unknown>} */
  tellOverlay: (news, { tab }) => chrome.tabs.sendMessage(tab?.id ?? chrome.tabs.TAB_ID_NONE, news),
};
