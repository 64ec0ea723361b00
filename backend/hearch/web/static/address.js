/** The page's whole state lives in its address, so that it can be bookmarked and Back works. */
/** @import { Child, Attributes } from "/shared/ui/dom.js" */
import { queryString } from "/shared/api/client.js";
import { h } from "/shared/ui/dom.js";

/** @typedef {Record<string, string | undefined>} State */

/** @returns {State} */
export function currentState() {
  return Object.fromEntries(new URLSearchParams(location.search));
}

/** Records a change within a view, without drawing the view again. @param {State} changes */
export function amend(changes) {
  history.replaceState(null, "", addressOf({ ...currentState(), ...changes }));
}

/** @param {State} state */
export function go(state) {
  if (addressOf(state) !== addressOf(currentState())) history.pushState(null, "", addressOf(state));
  scrollTo(0, 0);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** The state for another query, with the same layout and weights. @param {string} q */
export function searchFor(q) {
  const state = currentState();
  return state.view ? { q } : { ...state, q };
}

/**
 * @param {State} state
 * @param {Child | Child[]} label
 * @param {Attributes} attributes
 */
export function linkTo(state, label, attributes = {}) {
  /** @param {MouseEvent} event */
  const onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(state);
  };
  return h("a", { href: addressOf(state), onclick, ...attributes }, label);
}

/** @param {State} state */
function addressOf(state) {
  return `/${queryString(state)}`;
}
