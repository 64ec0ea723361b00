/** The views that start from no query: a surprise, and more like a site. */
/** @import { Query } from "/shared/api/types.js" */
/** @import { Context } from "./view.js" */
import { button, h } from "/shared/ui/dom.js";
import { linkLine } from "/shared/ui/explanation.js";
import { t } from "/shared/ui/i18n.js";
import { resultCard } from "/shared/ui/result.js";
import { withFooter } from "./search/footer.js";
import { later } from "./view.js";

const SIMILAR_PAGES = 20;

/** The address may name a query or a page to step sideways from. @param {Context} context */
export function surpriseView(context) {
  const { q, url } = context.state;
  const holder = h("div", { class: "surprise", "aria-live": "polite" });
  let shown = url;
  /** @param {Query} from */
  const draw = (from) =>
    later(holder, async () => {
      const result = await context.api.call("surprise", from);
      shown = result.url;
      const link = result.via?.link;
      return [
        h("ul", {}, resultCard(result, withFooter(context, ""))),
        link && h("p", { class: "quiet" }, linkLine(link)),
      ];
    });
  return h(
    "div",
    { class: "narrow stack" },
    h("h1", {}, t("Surprise")),
    h("h2", { class: "lede" }, t("A post that Hearch has not shown you before.")),
    draw({ q, url }),
    h(
      "p",
      { class: "row" },
      button(t("Another"), () => draw({ q, url }), { class: "button primary" }),
      button(t("A step sideways from this page"), () => draw({ url: shown }), { class: "button" }),
    ),
  );
}

/** @param {Context} context */
export function similarView(context) {
  const { site } = context.state;
  const list = later(h("div", { class: "listing" }), async () => {
    const { results } = await context.api.call("similar", { site, limit: SIMILAR_PAGES });
    const cards = results.map((result) => resultCard(result, withFooter(context, "")));
    return cards.length ? h("ol", {}, cards) : h("p", {}, t("Nothing else in your library is like it yet."));
  });
  return h(
    "div",
    { class: "narrow stack" },
    h("h1", {}, t("Like {site}", { site: site ?? "" })),
    h("h2", { class: "unseen" }, t("Pages")),
    list,
  );
}
