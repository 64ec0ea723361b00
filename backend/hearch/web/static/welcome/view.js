/** The first page: the steps from nothing to a working panel, ticked off as they happen. */
/** @import { Child } from "/shared/ui/dom.js" */
/** @import { Context } from "../view.js" */
import { PAIRING_ATTRIBUTE } from "/shared/api/sign-in.js";
import { h, setText } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { t } from "/shared/ui/i18n.js";
import { crawlLine, libraryLine } from "/shared/ui/words.js";
import { linkTo } from "../address.js";
import { introduction } from "../extension.js";
import { keepFresh, later } from "../view.js";
import { FirstSearch } from "./first-search.js";
import { installAdvice } from "./install.js";
import { interestsForm } from "./interests.js";

class Step {
  #state = h("span", { class: "unseen" });

  /**
   * @param {string} title
   * @param {Child} advice Goes away when the step is done, unless it has the class "lasting".
   */
  constructor(title, advice) {
    const tick = h("span", { class: "tick" }, glyph("tick"));
    this.element = h("li", {}, tick, h("h3", { "aria-live": "polite" }, title, this.#state), advice);
  }

  /** @param {boolean} done */
  tick(done) {
    this.element.classList.toggle("done", done);
    setText(this.#state, `: ${done ? t("done") : t("to do")}`);
    return done;
  }
}

/** @param {Context} context */
export function welcomeView({ api, signal }) {
  const size = h("p", { class: "lede" }, "\u00a0");
  const heading = h("h2", { class: "label" }, t("Set up"));
  const confirm = h(
    "p",
    { class: "note", hidden: true },
    t("Your extension is paired with another Hearch. To change that, confirm in the extension's options."),
  );
  const install = h("div", { class: "stack" });
  const firstSearch = new FirstSearch(api);
  const interests = later(h("div", { class: "stack lasting" }), () =>
    interestsForm(api, (topics) => {
      steps.interests.tick(topics.length > 0);
      firstSearch.forget();
    }),
  );
  const steps = {
    interests: new Step(t("Say what you like, if you wish"), interests),
    paired: new Step(t("Install the extension"), install),
    added: new Step(
      t("Add a site that you like"),
      h("p", {}, t("Go there, and click Hearch's button in the toolbar. It may be under the puzzle piece.")),
    ),
    seen: new Step(t("Search as you always do"), firstSearch.element),
  };

  const problem = keepFresh(signal, async () => {
    const [status, own] = await Promise.all([
      api.call("status"),
      api.call("sites", { origin: "user", limit: 1 }),
    ]);
    const pairing = document.documentElement.getAttribute(PAIRING_ATTRIBUTE);
    const extension = introduction();
    const ticks = [
      steps.paired.tick(pairing === "paired"),
      steps.added.tick(own.total > 0),
      steps.seen.tick(extension?.panelSeen ?? false),
    ];
    setText(size, `${libraryLine(status.pages, status.sites)} · ${crawlLine(status.crawl)}`);
    setText(heading, ticks.every(Boolean) ? t("All set") : t("Set up"));
    confirm.hidden = pairing !== "confirm";
    if (!ticks[0] && !install.hasChildNodes()) install.append(...(await installAdvice(api)));
    await firstSearch.update(status, extension);
  });

  return h(
    "div",
    { class: "narrow stack welcome" },
    h("h1", {}, t("Pages by people, from your own library")),
    size,
    h("p", {}, linkTo({ view: "surprise" }, t("Surprise me"), { class: "button" })),
    problem,
    h(
      "section",
      { class: "stack" },
      heading,
      confirm,
      h(
        "ol",
        { class: "steps" },
        Object.values(steps).map(({ element }) => element),
      ),
    ),
  );
}
