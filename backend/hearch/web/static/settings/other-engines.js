/** Turning other engines on, each beside the place that queries then go to. */
/** @import { Api, OtherEngine, Settings } from "/shared/api/types.js" */
import { h, setText } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { licenceOf } from "/shared/ui/other-engines.js";
import { privateWindowNote } from "../extension.js";
import { Outcome } from "../view.js";
import { keyForm, lockOf, section, settingRow } from "./fields.js";

/** @type {Record<string, string | undefined>} */
const ABOUT = {
  marginalia: t("Non-commercial sites. It needs a key, which is free for personal use."),
  mwmbl: t("A general index, crawled by volunteers. A key is optional."),
  wiby: t("Plain pages in the style of the early web."),
  searchmysite: t("Personal sites that their owners have listed."),
  kagi: t("Non-commercial sites. It needs a key, and Kagi charges for each search."),
};
const DAILY_CALLS = { name: "other_engine_daily_calls", label: t("Queries a day to each engine") };

/**
 * @param {OtherEngine[]} engines
 * @param {Settings} settings
 * @param {Api} api
 */
export function otherEnginesSection(engines, settings, api) {
  const lock = lockOf("other_engines", settings);
  const rows = engines.map((engine) => engineRow(engine, lock !== undefined, api, refresh));

  async function refresh() {
    (await api.call("otherEngines")).forEach((engine, place) => rows[place].show(engine));
  }

  const disclosure = t(
    "An engine that you turn on is sent your searches, from this page and from the panel beside Google and the others, and sees your IP address. Nothing is sent from a private window or while you type.",
  );
  return section(t("Other engines"), [
    h("div", { class: "note" }, h("p", {}, disclosure), lock && h("p", {}, lock), privateWindowNote()),
    ...rows.map(({ element }) => element),
    settingRow(DAILY_CALLS, settings, api, refresh),
  ]);
}

/**
 * @param {OtherEngine} engine
 * @param {boolean} isLocked
 * @param {Api} api
 * @param {() => Promise<unknown>} refresh
 */
function engineRow(engine, isLocked, api, refresh) {
  const { id, name, host } = engine;
  const outcome = new Outcome();
  const state = h("p", { role: "status" });
  const box = h("input", { type: "checkbox", id, disabled: isLocked, onchange: () => outcome.report(turn) });
  const key = keyForm(t("API key for {engine}", { engine: name }), (key) =>
    api.call("setEngineKey", {}, { id, key }).then(refresh),
  );

  /** Starts from what the backend has, so that no other engine is turned on by a page that is out of date. */
  function turn() {
    const isWanted = box.checked;
    return navigator.locks.request("other_engines", async () => {
      const now = await api.call("otherEngines");
      const on = now.filter((each) => (each.id === id ? isWanted : each.on)).map((each) => each.id);
      await api.call("changeSettings", {}, { other_engines: on }).finally(refresh);
      return "";
    });
  }

  /** @param {OtherEngine} now */
  function show({ on, problem, has_key: hasKey, calls_today: count }) {
    box.checked = on;
    setText(state, problem || (on ? t("On. {count} queries sent today.", { count }) : ""));
    state.className = problem ? "outcome problem" : "outcome quiet";
    key.element.hidden = engine.key === "none" || !(on || hasKey);
    key.show(hasKey);
  }

  show(engine);
  const terms = [t("Queries go to {host}.", { host }), " ", licenceOf(engine, "_blank")];
  const words = h(
    "div",
    {},
    h("label", { for: id }, name, h("span", { class: "quiet" }, ABOUT[id])),
    h("p", { class: "quiet" }, terms),
    state,
  );
  const choice = h("div", { class: "setting" }, words, box, outcome.element);
  return { element: h("div", { class: "stack engine" }, choice, key.element), show };
}
