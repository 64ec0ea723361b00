/** Paths of terms from one subject to another, as a tree in which each step can be searched. */
/** @import { LatticeStep } from "/shared/api/types.js" */
/** @import { Context } from "./view.js" */
import { form, h, outLink } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { titleOf } from "/shared/ui/title.js";
import { go, linkTo } from "./address.js";
import { later } from "./view.js";

const MAX_TERM_LENGTH = 200;

/** @param {Context} context */
export function latticeView({ api, state: { a, b } }) {
  /** @type {(label: string, value: string | undefined) => HTMLInputElement} */
  const field = (label, value) =>
    h("input", {
      value,
      placeholder: label,
      "aria-label": label,
      required: true,
      maxlength: MAX_TERM_LENGTH,
    });
  const [from, to] = [field(t("From"), a), field(t("To"), b)];
  const find = () => go({ view: "lattice", a: from.value.trim(), b: to.value.trim() });

  async function lattice() {
    const { paths, steps, message } = await api.call("lattice", { a, b });
    if (!paths.length) return h("p", { role: "status" }, message);
    const summary = h(
      "p",
      { class: "quiet", role: "status" },
      t("{count} paths", { count: paths.length }),
      message && ` · ${message}`,
    );
    const tree = h("div", { class: "lattice" }, branches(paths, 0, steps));
    tree.style.setProperty("--steps", String(Math.max(...paths.map(({ length }) => length))));
    return [summary, tree];
  }

  return h(
    "div",
    { class: "stack connecting" },
    h("h1", {}, t("Connect ideas")),
    h(
      "p",
      { class: "lede" },
      t("Name two subjects, and see the steps by which your library leads from one to the other."),
    ),
    form(
      find,
      from,
      h("span", { "aria-hidden": "true" }, "→"),
      to,
      h("button", { class: "button primary" }, t("Find paths")),
    ),
    a &&
      b &&
      later(h("div", { class: "stack" }, h("p", { class: "quiet" }, t("Looking for paths…"))), lattice),
  );
}

/**
 * @param {string[][]} paths All have the same first `depth` terms.
 * @param {number} depth
 * @param {LatticeStep[]} steps
 * @returns {HTMLElement | undefined}
 */
function branches(paths, depth, steps) {
  const byTerm = Map.groupBy(
    paths.filter((path) => path.length > depth),
    (path) => path[depth],
  );
  const items = [...byTerm.values()].map((onward) =>
    h("li", {}, stepCard(onward[0].slice(0, depth + 1), steps), branches(onward, depth + 1, steps)),
  );
  return items.length ? h("ul", {}, items) : undefined;
}

/**
 * @param {string[]} terms
 * @param {LatticeStep[]} steps
 */
function stepCard(terms, steps) {
  const step = steps.find((known) => JSON.stringify(known.terms) === JSON.stringify(terms));
  const q = step?.query ?? terms.join(" ");
  const [best, ...others] =
    step?.pages.map((page) =>
      h(
        "figure",
        {},
        page.quote && h("blockquote", { dir: "auto" }, page.quote),
        h("figcaption", {}, outLink(page.url, titleOf(page))),
      ),
    ) ?? [];
  return h(
    "div",
    { class: "step" },
    linkTo({ q }, terms.at(-1), { class: "term", title: t("Search for {query}", { query: q }) }),
    best,
    others.length > 0 &&
      h("details", {}, h("summary", {}, t("{count} more pages", { count: others.length })), others),
  );
}
