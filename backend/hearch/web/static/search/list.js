/** @import { Query, Results } from "/shared/api/types.js" */
/** @import { Surface } from "/shared/ui/result.js" */
import { messageOf } from "/shared/api/errors.js";
import { button, h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { resultCard } from "/shared/ui/result.js";

const MAX_OFFSET = 1000;
const LOOK_AHEAD = "600px";
/** As in search.css. What stands below the list must stay within reach, and in its place. */
const STACKED = matchMedia("(width < 800px)");

/**
 * A list that loads more as its end comes near.
 * @param {Results} first
 * @param {Query} query
 * @param {Surface} surface
 * @param {AbortSignal} signal
 */
export function endlessList(first, query, surface, signal) {
  const list = h("ol", { class: "results" });
  const more = button(t("More results"), loadMore, { class: "button" });
  const problem = h("span", { class: "problem", role: "alert" });
  const nearEnd = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && loadMore(), {
    rootMargin: LOOK_AHEAD,
  });
  // The crawler may shift the ranking between two pages of it.
  const shown = new Set();
  let offset = 0;
  let loading = false;

  /** @param {Results} page */
  function append({ results, total }) {
    list.append(...results.filter(({ url }) => !shown.has(url)).map((result) => resultCard(result, surface)));
    results.forEach(({ url }) => shown.add(url));
    offset += results.length;
    more.hidden = !results.length || offset >= total || offset > MAX_OFFSET;
    // Observing anew reports again if the end is still in sight.
    nearEnd.disconnect();
    if (!more.hidden && !signal.aborted && !STACKED.matches) nearEnd.observe(more);
  }

  async function loadMore() {
    if (loading) return;
    loading = true;
    try {
      append(await surface.api.call("search", { ...query, limit: first.results.length, offset }));
      problem.textContent = "";
    } catch (error) {
      problem.textContent = messageOf(error);
    }
    loading = false;
  }

  signal.addEventListener("abort", () => nearEnd.disconnect());
  append(first);
  return h("div", {}, list, h("p", { class: "row" }, more, problem));
}
