/** The toolbar popup. Opening it adds the current site; the rest is progress and second thoughts. */
/** @import { Scope } from "/shared/api/types.js" */
/** @import { Child } from "/shared/ui/dom.js" */
/** @import { Added } from "../background/curation.js" */
import { messageOf } from "/shared/api/errors.js";
import { button, fill, h } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { crawlLine } from "/shared/ui/words.js";
import { ask, backgroundApi } from "../common/messages.js";
import { isUnderWay, siteReport, verdict } from "./site-report.js";

const POLL_MS = 700;

const name = h("h1", {}, "Hearch");
const report = h("div", { class: "stack report", role: "status", "aria-atomic": "false", tabindex: -1 });
const actions = h("div", { class: "row" });

/** Counts the user's steps, so that a poll that belongs to an earlier one stops. */
let step = 0;

/**
 * @param {string} label
 * @param {() => Promise<unknown>} act
 */
function action(label, act) {
  const run = () => {
    report.focus();
    attempt(act);
  };
  return button(label, run, { class: "button" });
}

/** @param {() => Promise<unknown>} act */
function attempt(act) {
  step += 1;
  actions.replaceChildren();
  act().catch((error) => showFailure(messageOf(error), act));
}

/**
 * @param {string} why
 * @param {() => Promise<unknown>} retry
 */
function showFailure(why, retry) {
  show([verdict("That did not work.", "problem"), h("p", {}, why)], [action("Try again", retry)]);
}

/**
 * @param {Child[]} lines
 * @param {Child[]} choices
 */
function show(lines, choices) {
  fill(report, lines);
  fill(actions, choices);
}

/** @param {Added} added */
async function present(added) {
  if (added.outcome === "skipped") {
    return show(
      [h("p", {}, added.why), h("p", { class: "quiet" }, "On a site that you like, this button adds it.")],
      [],
    );
  }
  if (added.outcome !== "stored") {
    name.textContent = new URL(added.url).host;
    if (added.outcome === "failed") return showFailure(added.why, () => add(added.url, added.scope));
    const later = h("p", {}, `${added.why} This will be added as soon as Hearch can be reached.`);
    return show([verdict("Kept for later", ""), later], secondThoughts(added, added.scope ?? "site"));
  }
  await presentStored(added);
}

/** @param {Added & {outcome: "stored"}} added */
async function presentStored(added) {
  const { site, addition, url } = added;
  name.textContent = site.site;
  const isPartial = site.scopes.length > 0 && site.scopes.every(({ kind }) => kind !== "site");
  show(siteReport(site, addition), [
    ...(addition ? secondThoughts(added, addition.kind) : []),
    site.state === "blocked"
      ? action("Unblock and add", () => unblock(url))
      : isPartial && action("Whole site", () => add(url, "site")),
  ]);
  if (isUnderWay(site)) await follow(added);
}

/**
 * @param {Added & {url: string}} added
 * @param {string} kind
 */
function secondThoughts(added, kind) {
  return [
    action("Undo", () => undo(added)),
    kind !== "page" && action("Only this page", () => narrow(added)),
  ];
}

/** @param {Added & {outcome: "stored"}} added */
async function follow({ url, site, addition }) {
  const mine = step;
  let drawn = "";
  try {
    while (isUnderWay(site)) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      const { crawl } = await backgroundApi.call("status");
      site = await backgroundApi.call("site", { url });
      if (step !== mine) return;
      const holdUp = crawl.state === "paused" || crawl.state === "over_budget" ? crawlLine(crawl) : "";
      const latest = JSON.stringify([site, holdUp]);
      if (latest !== drawn) fill(report, siteReport(site, addition, holdUp));
      drawn = latest;
    }
  } catch (error) {
    if (step === mine)
      fill(report, verdict("Its progress is unknown.", "problem"), h("p", {}, messageOf(error)));
  }
}

/**
 * @param {string} url
 * @param {Scope["kind"]} [scope]
 */
async function add(url, scope) {
  await present(await ask("addSite", { url, scope }));
}

/** @param {Added & {url: string}} added */
async function undo(added) {
  await ask("undoAdd", added);
  show(
    [verdict("Undone", ""), h("p", {}, "Your library is as it was.")],
    [action("Add again", () => add(added.url))],
  );
}

/** @param {Added & {url: string}} added */
async function narrow(added) {
  await ask("undoAdd", added);
  await add(added.url, "page");
}

/** @param {string} url */
async function unblock(url) {
  await backgroundApi.call("setPreference", { url }, { preference: "normal" });
  await add(url);
}

/**
 * @param {string} label
 * @param {() => Promise<unknown>} open
 */
function exit(label, open) {
  const leave = () => open().then(close, (error) => fill(report, verdict(messageOf(error), "problem")));
  return button(label, leave, { class: "link" });
}

document.body.append(
  h("header", {}, glyph("mark"), name),
  h("main", { class: "stack" }, report, actions),
  h(
    "footer",
    {},
    exit("Search", () => ask("openSearchPage", {})),
    exit("Library", () => ask("openSearchPage", { view: "library" })),
    exit("Surprise me", () => ask("openSurprise", {})),
    exit("Options", () => ask("openOptions")),
  ),
);
fill(report, h("p", {}, "Adding…"));
attempt(async () => present(await ask("addCurrent")));
