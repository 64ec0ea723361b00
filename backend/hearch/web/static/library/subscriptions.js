/** The public lists that the library follows. */
/** @import { Subscription } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { button, fill, form, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { keepFresh, Outcome, select } from "../view.js";

/** @param {Context} context */
export function subscriptionsSection({ api, signal }) {
  const outcome = new Outcome();
  const list = h("ul", { class: "stack" });
  const field = h("input", {
    required: true,
    placeholder: t("Address of a list"),
    "aria-label": t("Address of a list"),
  });
  /** @type {[string, string][]} */
  const kinds = [
    ["sites", t("Sites to take")],
    ["popular", t("Popular sites, to filter by")],
  ];
  const kind = select(t("Kind of list"), kinds, "sites", () => field.focus());
  let drawn = "";

  /** @param {Subscription[]} subscriptions */
  function show(subscriptions) {
    if (JSON.stringify(subscriptions) === drawn) return;
    drawn = JSON.stringify(subscriptions);
    fill(list, subscriptions.map(row));
  }

  /** @param {Subscription} subscription */
  function row({ url, title, kind, entries, fetched_at: fetched, problem }) {
    const stop = async () => {
      show(await api.call("unsubscribe", { url }));
      return t("No longer following {list}. Its sites stay.", { list: title || url });
    };
    const held =
      kind === "popular"
        ? t("{count} popular sites", { count: entries })
        : t("{count} sites", { count: entries });
    const size = fetched ? held : t("Not fetched yet");
    return h(
      "li",
      { class: "setting" },
      h(
        "span",
        {},
        title || url,
        h("span", { class: "quiet" }, size),
        problem && h("span", { class: "warning" }, problem),
      ),
      button(t("Unfollow"), () => outcome.report(stop), {
        class: "link",
        "aria-label": `${t("Unfollow")} ${title || url}`,
      }),
    );
  }

  async function follow() {
    show(await api.call("subscribe", {}, { url: field.value.trim(), kind: kind.value }));
    field.value = "";
    return t("Following.");
  }

  return h(
    "section",
    { class: "stack ruled" },
    h("h2", { class: "label" }, t("Lists that you follow")),
    list,
    keepFresh(signal, () => api.call("subscriptions").then(show)),
    form(() => outcome.report(follow), field, kind, h("button", { class: "button" }, t("Follow"))),
    outcome.element,
  );
}
