/** The first page: the steps from nothing to a working panel, ticked off as they happen. */
/** @import { Child } from "/shared/ui/dom.js" */
/** @import { Context } from "./view.js" */
import { PAIRING_ATTRIBUTE, PANEL_SEEN_ATTRIBUTE } from "/shared/api/sign-in.js";
import { fill, h, setText } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { count, crawlLine } from "/shared/ui/words.js";
import { linkTo } from "./address.js";
import { keepFresh } from "./view.js";

/** @param {string} text */
const code = (text) => h("code", {}, text);

class Step {
  #state = h("span", { class: "unseen" });
  #advice = h("p", {});

  /**
   * @param {string} title
   * @param {Child[]} advice
   */
  constructor(title, ...advice) {
    const tick = h("span", { class: "tick" }, glyph("tick"));
    this.element = h("li", {}, tick, h("h3", { "aria-live": "polite" }, title, this.#state), this.#advice);
    fill(this.#advice, advice);
  }

  /** @param {boolean} done */
  tick(done) {
    this.element.classList.toggle("done", done);
    setText(this.#state, done ? ": done" : ": to do");
    return done;
  }
}

/** @param {Context} context */
export function welcomeView({ api, signal }) {
  const size = h("p", { class: "lede" });
  const heading = h("h2", { class: "label" }, "Set up");
  const confirm = h(
    "p",
    { class: "note", hidden: true },
    "Your extension is paired with another Hearch. To change that, confirm in the extension's options.",
  );
  const progress = h("span", {});
  const steps = {
    running: new Step("Start Hearch"),
    filled: new Step(
      "Let the library fill",
      progress,
      " You can also ",
      linkTo({ view: "library" }, "add or import sites"),
      ".",
    ),
    paired: new Step(
      "Install the extension",
      ...installAdvice(),
      " It pairs by itself while this page is open.",
    ),
    added: new Step(
      "Add a site that you like",
      "Go there, and click Hearch's button in the toolbar. It may be under the puzzle piece.",
    ),
    seen: new Step(
      "Search as you always do",
      "Ask Google, or another engine, about a subject of that site. Its pages appear beside the results.",
    ),
  };

  const problem = keepFresh(signal, async () => {
    const [status, own] = await Promise.all([
      api.call("status"),
      api.call("sites", { origin: "user", limit: 1 }),
    ]);
    const pairing = document.documentElement.getAttribute(PAIRING_ATTRIBUTE);
    const ticks = [
      steps.running.tick(true),
      steps.filled.tick(status.pages > 0),
      steps.paired.tick(pairing === "paired"),
      steps.added.tick(own.total > 0),
      steps.seen.tick(document.documentElement.hasAttribute(PANEL_SEEN_ATTRIBUTE)),
    ];
    const waiting = status.pending ? `, with ${status.pending.toLocaleString("en")} more to read` : "";
    setText(size, `${count(status.pages, "page")} from ${count(status.sites, "site")}${waiting}.`);
    setText(progress, crawlLine(status.crawl));
    setText(heading, ticks.every(Boolean) ? "All set" : "Set up");
    confirm.hidden = pairing !== "confirm";
  });

  return h(
    "div",
    { class: "narrow stack welcome" },
    h("h1", {}, "Pages by people, from your own library"),
    size,
    h("p", {}, linkTo({ view: "surprise" }, "Surprise me", { class: "button primary" })),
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

function installAdvice() {
  if (navigator.userAgent.includes("Firefox")) {
    return [
      ...["Run ", code("hearch extension --browser firefox"), ". Open ", code("about:debugging")],
      ", choose This Firefox, then Load Temporary Add-on, and pick manifest.json in the folder that was printed.",
    ];
  }
  return [
    ...["Run ", code("hearch extension"), ". Open ", code("chrome://extensions")],
    ", turn on Developer mode, choose Load unpacked, and pick the folder that was printed.",
  ];
}
