/** The options page's section on the pairing. */
/** @import { Kept } from "../background/outbox.js" */
import { isUnreachable, kindOf, messageOf } from "/shared/api/errors.js";
import { TOKEN_PARAMETER } from "/shared/api/sign-in.js";
import { button, fill, h } from "/shared/ui/dom.js";
import { count } from "/shared/ui/words.js";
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
        action("Open Hearch", () => ask("openSearchPage", {})),
        action("Unpair", () => ask("unpair")),
      ),
    outbox.length > 0 && [
      h("h3", { class: "label" }, "Waiting to be added"),
      h("ul", {}, outbox.map(keptRow)),
    ],
  );
  if (next.textContent === drawn) return;
  drawn = next.textContent ?? "";
  fill(state, [...next.children]);
}

/** @param {string | undefined} origin */
async function health(origin) {
  /** @type {(before: string, command: string, after: string) => HTMLElement} */
  const advice = (before, command, after) => h("p", {}, before, h("code", {}, command), after);
  /** @type {(text: string, style: string) => HTMLElement} */
  const verdict = (text, style) => h("p", { class: `verdict ${style}` }, text);
  if (!origin) {
    return [
      verdict("Not paired", ""),
      advice("Run ", "hearch", " in a terminal, and open the link that it prints in this browser."),
    ];
  }
  try {
    const { version, pages, sites } = await backgroundApi.call("status");
    const size = `Hearch ${version} holds ${count(pages, "page")} of ${count(sites, "site")}.`;
    return [verdict(`Connected to ${origin}`, "success"), h("p", {}, size)];
  } catch (error) {
    const cure =
      kindOf(error) === "down"
        ? advice(
            `Nothing answers at ${origin}. Run `,
            "hearch",
            " in a terminal. If its port has changed, open its link once.",
          )
        : advice("Run ", "hearch link", " in a terminal, open that link, and confirm here.");
    return [verdict(messageOf(error), "problem"), isUnreachable(error) && cure];
  }
}

/** @param {string} origin */
function offerNote(origin) {
  return h(
    "div",
    { class: "note" },
    h("p", {}, `Another Hearch, at ${origin}, asks to be paired. It would get all your searches.`),
    h("p", {}, "Agree only if you have just opened its sign-in link yourself."),
    h(
      "p",
      { class: "row" },
      action("Pair with it", () => ask("answerOffer", { origin, accept: true })),
      action("Ignore", () => ask("answerOffer", { origin, accept: false })),
    ),
  );
}

/** @param {Kept} kept */
function keptRow({ url, problem: refusal }) {
  const text = h("span", {}, url, refusal && h("span", { class: "problem" }, ` was refused. ${refusal}`));
  return h(
    "li",
    { class: "setting" },
    text,
    action("Discard", () => ask("discardKept", url)),
  );
}

function pasteForm() {
  const field = h("input", {
    required: true,
    autocomplete: "off",
    "aria-label": "Sign-in link",
    placeholder: "https://…/?token=…",
  });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    attempt(() => pairWith(field.value).then(() => (field.value = "")));
  };
  const form = h("form", { class: "row", onsubmit }, field, h("button", { class: "button" }, "Pair"));
  return h("details", {}, h("summary", {}, "Pair with a pasted link, as for a shared server"), form);
}

/** @param {string} link */
async function pairWith(link) {
  const url = URL.parse(link.trim());
  const token = url?.searchParams.get(TOKEN_PARAMETER);
  if (!url || !token) throw new Error("That is not a sign-in link: it has no token.");
  if (url.protocol !== "https:" && !(url.protocol === "http:" && url.hostname === "127.0.0.1")) {
    throw new Error("A server on another computer must use https.");
  }
  if (!(await chrome.permissions.request({ origins: [`${url.protocol}//${url.hostname}/*`] }))) {
    throw new Error(`The extension was not allowed to reach ${url.hostname}.`);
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
