/** Results as bubbles: clustered by site, and sized by score. */
/** @import { Result } from "/shared/api/types.js" */
/** @import { Surface } from "/shared/ui/result.js" */
/** @import { Circle } from "./packing.js" */
import { fill, h, isWebAddress, svg } from "/shared/ui/dom.js";
import { snippetOf, sourceLine, titleOf } from "/shared/ui/result.js";
import { boundsOf, pack } from "./packing.js";

const SIZES = { smallest: 9, largest: 30, pageGap: 2, sitePadding: 5, siteGap: 26, canvas: 660, letter: 6 };
const BEST = 10;
const HUES = 6;

/**
 * @param {Result[]} results
 * @param {Surface} surface
 */
export function bubbleChart(results, surface) {
  const radiusOf = scale(results.map(({ score }) => score));
  const sites = [...Map.groupBy(results, ({ site }) => site)]
    .map(([site, pages]) => ({
      site,
      pages,
      ...pack(
        pages.map(({ score }) => radiusOf(score)),
        SIZES.pageGap,
      ),
    }))
    .sort((one, other) => other.r - one.r);
  const rings = pack(
    sites.map(({ r }) => r + SIZES.sitePadding),
    SIZES.siteGap,
  ).circles;
  const preview = h("div", { class: "bubble-preview", hidden: true, "aria-hidden": "true" });
  const chart = h("div", { class: "bubbles", onkeydown: (event) => event.key === "Escape" && hide() });
  const hide = () => (preview.hidden = true);

  /**
   * @param {Result} page
   * @param {Circle} circle
   */
  function bubble(page, { x, y, r }) {
    const place = results.indexOf(page) + 1;
    const link = svg(
      "a",
      {
        href: isWebAddress(page.url) && page.url,
        class: place <= BEST && "best",
        "aria-label": `${place}. ${titleOf(page)}`,
      },
      svg("circle", { cx: x, cy: y, r }),
      place <= BEST && svg("text", { x, y, "aria-hidden": "true" }, String(place)),
    );
    link.onpointerleave = link.onblur = hide;
    link.onpointerenter = link.onfocus = () => {
      const title = h("p", { class: "title", lang: page.lang || undefined }, titleOf(page));
      fill(preview, sourceLine(page, surface.favicons), title, snippetOf(page, true));
      placeUnder(preview, link, chart);
    };
    return link;
  }

  const clusters = sites.map(({ site, pages, circles }, index) => {
    const { x, y, r } = rings[index];
    return svg(
      "g",
      { transform: `translate(${x} ${y})`, class: `hue-${index % HUES}`, role: "group", "aria-label": site },
      svg("circle", { class: "ring", r }),
      pages.map((page, place) => bubble(page, circles[place])),
    );
  });
  // After all clusters, so that none covers a name.
  const names = rings.map(({ x, y, r }, index) =>
    svg(
      "text",
      { class: "name", x, y: y + r + SIZES.siteGap / 3, "aria-hidden": "true" },
      shortened(sites[index].site, r),
    ),
  );
  chart.append(
    svg(
      "svg",
      { viewBox: viewBoxOf(rings), role: "group", "aria-label": "Results by site" },
      clusters,
      names,
    ),
    preview,
  );
  return chart;
}

/** Areas grow evenly from the worst score to the best. @param {number[]} scores */
function scale(scores) {
  const [worst, best] = [Math.min(...scores), Math.max(...scores)];
  const [least, most] = [SIZES.smallest ** 2, SIZES.largest ** 2];
  return (/** @type {number} */ score) =>
    Math.sqrt(least + (most - least) * (best > worst ? (score - worst) / (best - worst) : 1));
}

/** Few bubbles keep their size, instead of growing to fill the column. @param {Circle[]} rings */
function viewBoxOf(rings) {
  const { top, width, height } = boundsOf(rings);
  const across = Math.max(SIZES.canvas, width + 2 * SIZES.siteGap);
  return `${-across / 2} ${top - SIZES.pageGap} ${across} ${height + SIZES.siteGap}`;
}

/**
 * @param {string} site
 * @param {number} r
 */
function shortened(site, r) {
  const room = Math.floor((2 * r + SIZES.siteGap) / SIZES.letter);
  return site.length > room ? `${site.slice(0, room - 1)}…` : site;
}

/**
 * @param {HTMLElement} preview
 * @param {Element} bubble
 * @param {Element} chart
 */
function placeUnder(preview, bubble, chart) {
  preview.hidden = false;
  const [box, frame] = [bubble.getBoundingClientRect(), chart.getBoundingClientRect()];
  const left = box.left + box.width / 2 - frame.left - preview.offsetWidth / 2;
  const fitsBelow = box.bottom + preview.offsetHeight + SIZES.siteGap < innerHeight;
  const top = fitsBelow ? box.bottom + SIZES.sitePadding : box.top - preview.offsetHeight - SIZES.sitePadding;
  preview.style.left = `${Math.max(0, Math.min(left, frame.width - preview.offsetWidth))}px`;
  preview.style.top = `${top - frame.top}px`;
}
