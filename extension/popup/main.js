/** The toolbar popup. Opening it adds the current site; the rest is progress and second thoughts. */
/** @import { Scope } from "/shared/api/types.js" */
/** @import { Child } from "/shared/ui/dom.js" */
/** @import { Added } from "../background/curation.js" */
import { messageOf } from "/shared/api/errors.js";
import { button, fill, h } from "/shared/ui/dom.js";
import { glyph } from "/shared/ui/glyphs.js";
import { entitle, t } from "/shared/ui/i18n.js";
import { crawlLine, isHeldUp } from "/shared/ui/words.js";
import { ask, backgroundApi } from "../common/messages.js";
import { isUnderWay, siteReport, verdict } from "./site-report.js";

const POLL_MS = 700;

const CAUTIONS = {
  private: t("This is a private window. What you add stays in your library after it closes."),
  mail: t("This looks like mail or messages, which are private."),
  documents: t("This looks like a place for private documents."),
  bank: t("This looks like a bank or a payment service."),
  signIn: t("This looks like a sign-in or account page."),
  platform: t("This is a large platform, not one person's site. All of it would crowd your library."),
};

const name = h("h1", {}, "Hearch");
const report = h("div", { class: "stack report", role: "status", "aria-atomic": "false", tabindex: -1 });
const stripped = h("div", { class: "note", hidden: true });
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
  show([verdict(t("That did not work."), "problem"), h("p", {}, why)], [action(t("Try again"), retry)]);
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
      [h("p", {}, added.why), h("p", { class: "quiet" }, t("On a site that you like, this button adds it."))],
      [],
    );
  }
  if (added.outcome !== "stored") {
    name.textContent = new URL(added.url).host;
    if (added.outcome === "doubtful") return askFirst(added);
    if (added.outcome === "failed") return showFailure(added.why, () => add(added.url, added.scope));
    tell(added);
    const later = h("p", {}, added.why, " ", t("This will be added as soon as Hearch can be reached."));
    return show([verdict(t("Kept for later"), ""), later], secondThoughts(added, added.scope ?? "site"));
  }
  await presentStored(added);
}

/** @param {Added & {outcome: "doubtful"}} added */
function askFirst({ url, caution }) {
  // Hearch takes a whole platform only when told to in so many words.
  const all =
    caution === "platform"
      ? action(t("Whole site"), () => add(url, "site"))
      : action(t("Add anyway"), () => add(url));
  const cancel = button(t("Cancel"), () => close(), { class: "button primary" });
  show(
    [
      verdict(t("Add this to Hearch?"), ""),
      h("p", {}, CAUTIONS[caution]),
      h("p", { class: "quiet" }, t("Nothing has been sent or stored.")),
    ],
    [cancel, action(t("Only this page"), () => add(url, "page")), all],
  );
  cancel.focus();
}

/** Says so if less was added than the whole address. @param {{url: string, notice?: string}} added */
function tell({ url, notice }) {
  if (!notice) return;
  fill(stripped, h("p", {}, notice), h("code", {}, url));
  stripped.hidden = false;
}

/** @param {Added & {outcome: "stored"}} added */
async function presentStored(added) {
  const { site, addition, url } = added;
  name.textContent = site.site;
  tell(added);
  const isPartial = site.scopes.length > 0 && site.scopes.every(({ kind }) => kind !== "site");
  show(siteReport(site, addition), [
    ...(addition ? secondThoughts(added, addition.kind) : []),
    site.state === "blocked"
      ? action(t("Unblock and add"), () => unblock(url))
      : isPartial && action(t("Whole site"), () => add(url, "site")),
  ]);
  if (isUnderWay(site)) await follow(added);
}

/**
 * @param {Added & {url: string}} added
 * @param {Scope["kind"]} kind
 */
function secondThoughts(added, kind) {
  return [
    action(t("Undo"), () => undo(added, kind)),
    kind !== "page" && action(t("Only this page"), () => narrow(added)),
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
      const holdUp = isHeldUp(crawl) ? crawlLine(crawl) : "";
      const latest = JSON.stringify([site, holdUp]);
      if (latest !== drawn) fill(report, siteReport(site, addition, holdUp));
      drawn = latest;
    }
  } catch (error) {
    if (step === mine)
      fill(report, verdict(t("Its progress is unknown."), "problem"), h("p", {}, messageOf(error)));
  }
}

/**
 * @param {string} url
 * @param {Scope["kind"]} [scope]
 */
async function add(url, scope) {
  await present(await ask("addSite", { url, scope }));
}

/**
 * @param {Added & {url: string}} added
 * @param {Scope["kind"]} kind
 */
async function undo(added, kind) {
  await ask("undoAdd", added);
  stripped.hidden = true;
  show(
    [verdict(t("Undone"), ""), h("p", {}, t("Your library is as it was."))],
    [action(t("Add again"), () => add(added.url, kind))],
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

entitle(t("Add this site to Hearch"));
document.body.append(
  h("header", {}, glyph("mark"), name),
  h("main", { class: "stack" }, report, stripped, actions),
  h(
    "footer",
    {},
    exit(t("Search"), () => ask("openSearchPage", {})),
    exit(t("Library"), () => ask("openSearchPage", { view: "library" })),
    exit(t("Surprise me"), () => ask("openSurprise")),
    exit(t("Options"), () => ask("openOptions")),
  ),
);
fill(report, h("p", {}, t("Adding…")));
attempt(async () => present(await ask("addCurrent")));
