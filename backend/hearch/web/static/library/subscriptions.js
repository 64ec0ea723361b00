/** The public lists that the library follows. */
/** @import { Subscription } from "/shared/api/types.js" */
/** @import { Context } from "../view.js" */
import { button, fill, h } from "/shared/ui/dom.js";
import { count } from "/shared/ui/words.js";
import { form, keepFresh, Outcome, select } from "../view.js";

/** @param {Context} context */
export function subscriptionsSection({ api, signal }) {
  const outcome = new Outcome();
  const list = h("ul", { class: "stack" });
  const field = h("input", {
    required: true,
    placeholder: "Address of a list",
    "aria-label": "Address of a list",
  });
  /** @type {[string, string][]} */
  const kinds = [
    ["sites", "Sites to take"],
    ["popular", "Popular sites, to filter by"],
  ];
  const kind = select("Kind of list", kinds, "sites", () => field.focus());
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
      return `No longer following ${title || url}. Its sites stay.`;
    };
    const size = fetched ? count(entries, kind === "popular" ? "popular site" : "site") : "Not fetched yet";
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
      button("Unfollow", () => outcome.report(stop), {
        class: "link",
        "aria-label": `Unfollow ${title || url}`,
      }),
    );
  }

  async function follow() {
    show(await api.call("subscribe", {}, { url: field.value.trim(), kind: kind.value }));
    field.value = "";
    return "Following.";
  }

  return h(
    "section",
    { class: "stack ruled" },
    h("h2", { class: "label" }, "Lists that you follow"),
    list,
    keepFresh(signal, () => api.call("subscriptions").then(show)),
    form(() => outcome.report(follow), field, kind, h("button", { class: "button" }, "Follow")),
    outcome.element,
  );
}
