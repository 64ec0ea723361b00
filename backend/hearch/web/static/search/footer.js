/** @import { Surface } from "/shared/ui/result.js" */
import { button, h } from "/shared/ui/dom.js";
import { percentileLine, tileLine } from "/shared/ui/explanation.js";
import { t } from "/shared/ui/i18n.js";
import { linkTo, searchFor } from "../address.js";
import { openReader } from "./reader.js";

/**
 * Gives results the line that only the search page has room for.
 * @param {Surface} surface
 * @param {string} q
 * @returns {Surface}
 */
export function withFooter(surface, q) {
  return {
    ...surface,
    footer({ explanation, url, title, site, more_from_site: isRepeat }) {
      const read = () => openReader(url, q, surface.api);
      return h(
        "p",
        { class: "row facts" },
        !!explanation?.tiles.length && tileLine(explanation.tiles),
        explanation && h("span", {}, percentileLine(explanation)),
        button(t("Preview"), read, { class: "link", "aria-label": `${t("Preview")} ${title}` }),
        isRepeat &&
          q &&
          !q.includes("site:") &&
          linkTo(searchFor(`${q} site:${site}`), t("More from this site")),
      );
    },
  };
}
