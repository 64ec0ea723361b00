/** What the library holds, how fresh that is and what it costs, in plain words. */
/** @import { Status } from "/shared/api/types.js" */
import { h } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { libraryLine, sizeOf } from "/shared/ui/words.js";

/** @param {Status} status */
export function holdings(status) {
  return [contents(status), freshness(status), disk(status)];
}

/** @param {Status} status */
function contents({ pages, sites, depths }) {
  const lines = [
    t("{count} kept whole", { count: depths.full }),
    t("{count} kept as their words and opening", { count: depths.brief }),
    t("{count} known only by their title", { count: depths.listed }),
  ];
  return card(t("Contents"), libraryLine(pages, sites), ...lines);
}

/** @param {Status} status */
function freshness({ freshness, pending, candidates, leads }) {
  const waiting = [
    t("{count} pages wait to be read", { count: pending }),
    t("{count} sites wait to be assessed", { count: candidates + leads }),
  ];
  const { feeds, feeds_checked_this_week: checked, posts_this_week: posts } = freshness;
  return card(
    t("Freshness"),
    t("{count} new posts this week", { count: posts }),
    t("{checked} of {count} feeds checked this week", { checked, count: feeds }),
    ...waiting,
  );
}

/** @param {Status} status */
function disk({ budget }) {
  return card(
    t("Disk"),
    t("{used} of {limit}", { used: sizeOf(budget.disk_mb), limit: sizeOf(budget.disk_budget_mb) }),
    h("progress", { value: budget.disk_mb, max: budget.disk_budget_mb, "aria-label": t("Disk") }),
    t("When it is full, little-used pages are cut down to make room for new ones."),
    t("Downloaded today: {used} of {limit}", {
      used: sizeOf(budget.downloaded_today_mb),
      limit: sizeOf(budget.daily_download_mb),
    }),
  );
}

/**
 * @param {string} heading
 * @param {(string | Node)[]} lines The first is the headline.
 */
function card(heading, ...lines) {
  return h(
    "section",
    {},
    h("h2", { class: "label" }, heading),
    lines.map((line) => h("p", {}, line)),
  );
}
