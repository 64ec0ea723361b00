/** The cited answer, which is made only on request. */
/** @import { Result } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { messageOf } from "/shared/api/errors.js";
import { button, fill, h, outLink } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { isUsable, llmOffer } from "/shared/ui/llm-offer.js";
import { titleOf } from "/shared/ui/title.js";
import { consent, later } from "../view.js";

/**
 * Returns the buttons that ask for it, and the box that it is written in.
 * @param {string} q
 * @param {Context} context
 */
export function answerBox(q, { api, signal }) {
  const box = h("div", { class: "answer stack", tabindex: -1, hidden: true });

  /** @param {boolean} llm */
  async function answer(llm) {
    const text = h(
      "p",
      { class: "answer-text", dir: "auto", "aria-live": "polite", "aria-busy": "true" },
      t("Reading…"),
    );
    const cited = h("ol", { class: "sources" });
    const notice = h("p", { class: "quiet", role: "status" });
    fill(box, h("h2", { class: "label" }, t("Answer")), text, cited, notice);
    box.hidden = false;
    box.focus({ preventScroll: true });
    /** @type {Result[]} */
    let sources = [];
    let written = "";
    try {
      for await (const event of api.stream("answer", { q, llm }, signal)) {
        if (event.type === "sources") fill(cited, (sources = event.results).map(sourceItem));
        else if (event.type === "text") fill(text, withCitations((written += event.text), sources));
        else if (event.type === "notice") notice.textContent = event.message;
      }
    } catch (error) {
      notice.textContent = messageOf(error);
    }
    text.hidden = !written;
    text.ariaBusy = null;
  }

  const offer = later(h("div", {}), async () => {
    const llm = await api.call("llm").catch(() => undefined);
    return llm && isUsable(llm) && llmOffer(t("Answer with the LLM"), llm, consent, () => answer(true));
  });
  const plain = button(t("Answer from these pages"), () => answer(false), { class: "button" });
  return { buttons: h("div", { class: "row asking" }, plain, offer), box };
}

/** @param {Result} source */
function sourceItem(source) {
  return h(
    "li",
    {},
    outLink(source.url, titleOf(source), { lang: source.lang || undefined }),
    ` · ${source.site}`,
  );
}

/**
 * Only numbers that name a real source become links.
 * @param {string} text
 * @param {Result[]} sources
 */
function withCitations(text, sources) {
  return text.split(/(\[\d+\])/).map((piece, place) => {
    const source = place % 2 ? sources[Number(piece.slice(1, -1)) - 1] : undefined;
    return source ? outLink(source.url, piece, { class: "citation", title: titleOf(source) }) : piece;
  });
}
