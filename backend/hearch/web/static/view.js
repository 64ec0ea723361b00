/** What every view is given, and the helpers that they share. */
/** @import { Surface } from "/shared/ui/result.js" */
/** @import { Child } from "/shared/ui/dom.js" */
/** @import { State } from "./address.js" */
import { messageOf } from "/shared/api/errors.js";
import { fill, h, problemLine, setText } from "/shared/ui/dom.js";

/** @typedef {Surface & {state: State, signal: AbortSignal}} Context The signal ends with the view. */

const POLL_MS = 1500;
const DISCLOSED_KEY = "hearch.llmDisclosed";

export const consent = {
  isGiven: async () => localStorage.getItem(DISCLOSED_KEY) !== null,
  give: () => localStorage.setItem(DISCLOSED_KEY, "yes"),
};

/**
 * Fills an element when its content is ready, or with the reason why there is none.
 * @template {HTMLElement} Holder
 * @param {Holder} holder
 * @param {() => Promise<Child | Child[]>} make
 */
export function later(holder, make) {
  holder.ariaBusy = "true";
  make()
    .catch(problemLine)
    .then((content) => {
      fill(holder, content);
      holder.ariaBusy = null;
    });
  return holder;
}

/**
 * Runs `refresh` now, and again and again while the view is on screen. Returns the line for its failures.
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} refresh
 */
export function keepFresh(signal, refresh) {
  const line = new Outcome();
  const round = async () => {
    if (signal.aborted) return;
    await line.report(() => refresh().then(() => ""));
    setTimeout(() => requestAnimationFrame(round), POLL_MS);
  };
  round();
  return line.element;
}

/** One line that says how the last action went. */
export class Outcome {
  element = h("p", { class: "outcome", role: "status" });

  /** @param {() => Promise<string>} act Returns what to say. */
  async report(act) {
    const [text, failed] = await act().then(
      (said) => /** @type {const} */ ([said, false]),
      (error) => /** @type {const} */ ([messageOf(error), true]),
    );
    setText(this.element, text);
    this.element.classList.toggle("problem", failed);
  }
}

/** The items of a typed list, in any script's commas. @param {string} text */
export function listOf(text) {
  return text.split(/[,;，、；]/).flatMap((word) => word.trim() || []);
}

/**
 * @param {string} label
 * @param {[string, string][]} choices Values and their words.
 * @param {string | undefined} chosen
 * @param {(value: string) => unknown} change
 */
export function select(label, choices, chosen, change) {
  const options = choices.map(([value, words]) => h("option", { value, selected: value === chosen }, words));
  const element = h("select", { "aria-label": label }, options);
  element.onchange = () => change(element.value);
  return element;
}
