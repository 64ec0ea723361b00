/** The options page's section on the pairing. */
/** @import { Kept } from "../background/outbox.js" */
import { isUnreachable, kindOf, messageOf } from "/shared/api/errors.js";
import { TOKEN_PARAMETER } from "/shared/api/sign-in.js";
import { inTerminal } from "/shared/ui/copying.js";
import { button, fill, form, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { libraryLine } from "/shared/ui/words.js";
import { ask, backgroundApi } from "../common/messages.js";

const REFRESH_MS = 2000;

const state = h("div", { class: "stack", role: "status", tabindex: -1 });
const problem = h("p", { class: "problem", role: "alert" });
let drawn = "";

export function connectionSection() {
  const keepFresh = () =>
    refresh().finally(() => setTimeout(() => requestAnimationFrame(keepFresh), REFRESH_MS));
  keepFresh();
  return [state, pasteForm(), problem];
}

async function refresh() {
  const { origin, offeredOrigin, outbox } = await ask("connection");
  const next = h(
    "div",
    {},
    offeredOrigin && offerNote(offeredOrigin),
    await health(origin),
    origin &&
      h(
        "p",
        { class: "row" },
        action(t("Open Hearch"), () => ask("openSearchPage", {})),
        action(t("Unpair"), () => ask("unpair")),
      ),
    outbox.length > 0 && [
      h("h3", { class: "label" }, t("Waiting to be added")),
      h("ul", {}, outbox.map(keptRow)),
    ],
  );
  if (next.textContent === drawn) return;
  drawn = next.textContent ?? "";
  fill(state, [...next.children]);
}

/** @param {string | undefined} origin */
async function health(origin) {
  /** @type {(text: string, style: string) => HTMLElement} */
  const verdict = (text, style) => h("p", { class: `verdict ${style}` }, text);
  if (!origin) {
    const advice = t("Start Hearch, and open its sign-in link in this browser.");
    return [verdict(t("Not paired"), ""), h("p", {}, advice), inTerminal("link")];
  }
  try {
    const { version, pages, sites } = await backgroundApi.call("status");
    const size = `Hearch ${version} · ${libraryLine(pages, sites)}`;
    return [verdict(t("Connected to {origin}", { origin }), "success"), h("p", {}, size)];
  } catch (error) {
    const cure =
      kindOf(error) === "down"
        ? [
            h(
              "p",
              {},
              t("Nothing answers at {origin}. Start Hearch; if its port has changed, open its link once.", {
                origin,
              }),
            ),
            inTerminal(""),
          ]
        : [h("p", {}, t("Open its sign-in link, and confirm here.")), inTerminal("link")];
    return [verdict(messageOf(error), "problem"), ...(isUnreachable(error) ? cure : [])];
  }
}

/** @param {string} origin */
function offerNote(origin) {
  return h(
    "div",
    { class: "note" },
    h(
      "p",
      {},
      t("Another Hearch, at {origin}, asks to be paired. It would get all your searches.", { origin }),
    ),
    h("p", {}, t("Agree only if you have just opened its sign-in link yourself.")),
    h(
      "p",
      { class: "row" },
      action(t("Pair with it"), () => ask("answerOffer", { origin, accept: true })),
      action(t("Ignore"), () => ask("answerOffer", { origin, accept: false })),
    ),
  );
}

/** @param {Kept} kept */
function keptRow({ url, problem: refusal }) {
  const text = h("span", {}, url, refusal && h("span", { class: "problem" }, " · ", refusal));
  return h(
    "li",
    { class: "setting" },
    text,
    action(t("Discard"), () => ask("discardKept", url)),
  );
}

function pasteForm() {
  const field = h("input", {
    required: true,
    autocomplete: "off",
    "aria-label": t("Sign-in link"),
    placeholder: "https://…/?token=…",
  });
  const pair = () => attempt(() => pairWith(field.value).then(() => (field.value = "")));
  const controls = form(pair, field, h("button", { class: "button" }, t("Pair")));
  return h("details", {}, h("summary", {}, t("Pair with a pasted link, as for a shared server")), controls);
}

/** @param {string} link */
async function pairWith(link) {
  const url = URL.parse(link.trim());
  const token = url?.searchParams.get(TOKEN_PARAMETER);
  if (!url || !token) throw new Error(t("That is not a sign-in link: it has no token."));
  if (url.protocol !== "https:" && !(url.protocol === "http:" && url.hostname === "127.0.0.1")) {
    throw new Error(t("A server on another computer must use https."));
  }
  if (!(await chrome.permissions.request({ origins: [`${url.protocol}//${url.hostname}/*`] }))) {
    throw new Error(t("The extension was not allowed to reach {host}.", { host: url.hostname }));
  }
  await ask("pairByHand", { origin: url.origin, token });
}

/**
 * @param {string} label
 * @param {() => Promise<unknown>} act
 */
function action(label, act) {
  return button(label, () => attempt(act).then(() => state.focus()), { class: "button" });
}

/** @param {() => Promise<unknown>} act */
async function attempt(act) {
  problem.textContent = await act().then(() => "", messageOf);
  await refresh();
}
