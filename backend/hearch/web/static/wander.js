/** The views that start from no query: a surprise, and more like a site. */
/** @import { Context } from "./view.js" */
import { button, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { resultCard } from "/shared/ui/result.js";
import { withFooter } from "./search/footer.js";
import { later } from "./view.js";

const SIMILAR_PAGES = 20;

/** @param {Context} context */
export function surpriseView(context) {
  const holder = h("div", { class: "surprise", "aria-live": "polite" });
  const another = () =>
    later(holder, async () =>
      h("ul", {}, resultCard(await context.api.call("surprise"), withFooter(context, ""))),
    );
  return h(
    "div",
    { class: "narrow stack" },
    h("h1", {}, t("Surprise")),
    h("h2", { class: "lede" }, t("A post that Hearch has not shown you before.")),
    another(),
    h("p", {}, button(t("Another"), another, { class: "button primary" })),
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
