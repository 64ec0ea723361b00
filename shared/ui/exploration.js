/** @import { Query, Result, Results } from "../api/types.js" */
/** @import { Surface } from "./result.js" */
/** @import { Consent } from "./llm-offer.js" */
import { messageOf } from "../api/errors.js";
import { button, fill, h } from "./dom.js";
import { t } from "./i18n.js";
import { disclosure, isUsable, llmOffer } from "./llm-offer.js";
import { SidePaths } from "./side-paths.js";

/**
 * @typedef {object} ExplorationOptions
 * @property {Query} query Until consent is given, it must reach the backend with `llm=false`.
 * @property {AbortSignal} signal
 * @property {Consent} consent
 * @property {boolean} mayBePrivate Whether this may be a private window without anyone being able to tell.
 * @property {number} perGroup
 * @property {(result: Result) => boolean} isShownElsewhere
 * @property {(direct: Results) => void} [onDirect]
 * @property {() => void} [onGrowth]
 */

/** Runs one query through the explore route, and draws all that follows the direct results. */
export class Exploration {
  #offer = h("div", {});
  #progress = h("p", { class: "quiet progress", role: "status" });
  #answered = false;
  #api;
  #options;

  /**
   * @param {Surface} surface
   * @param {ExplorationOptions} options
   */
  constructor(surface, options) {
    this.#api = surface.api;
    this.#options = options;
    this.paths = new SidePaths(surface, options);
    this.element = h("div", { class: "exploration" }, this.paths.element, this.#offer, this.#progress);
  }

  /** Fails only if there are no direct results; later trouble becomes one line below them. */
  async start() {
    const usedLlm = await this.#run({});
    if (usedLlm || !this.#answered || this.#options.signal.aborted) return;
    await this.#offerLlm().catch(() => undefined);
  }

  async #offerLlm() {
    const { consent, mayBePrivate } = this.#options;
    const llm = await this.#api.call("llm");
    if (!isUsable(llm)) return;
    if (llm.mode === "auto" && !mayBePrivate && !(await consent.isGiven())) {
      const dismiss = () => {
        consent.give();
        this.#offer.remove();
      };
      fill(this.#offer, disclosure(llm, [button(t("Got it"), dismiss, { class: "button" })]));
      await this.#deepen();
    } else {
      fill(
        this.#offer,
        llmOffer(t("Dig deeper with the LLM"), llm, consent, () => this.#deepen()),
      );
    }
  }

  async #deepen() {
    const before = this.paths.size;
    this.paths.makeRoom();
    await this.#run({ llm: true });
    if (this.paths.size === before)
      this.#progress.textContent ||= t("The LLM's queries found no more pages.");
  }

  /** @param {{llm?: true}} asked */
  async #run(asked) {
    const { query, signal, onDirect, onGrowth } = this.#options;
    let usedLlm = false;
    let notice = "";
    try {
      for await (const event of this.#api.stream("explore", { ...query, ...asked }, signal)) {
        if (event.type === "results") {
          usedLlm = event.llm === "used";
          if (usedLlm) this.#progress.textContent = t("Digging deeper…");
          if (!this.#answered) onDirect?.(event);
          this.#answered = true;
        } else if (event.type === "notice") {
          this.#progress.textContent = notice = event.message;
        } else {
          this.paths.take(event);
          onGrowth?.();
        }
      }
    } catch (error) {
      if (!this.#answered) throw error;
      notice = messageOf(error);
    }
    this.#progress.textContent = notice;
    return usedLlm;
  }
}
