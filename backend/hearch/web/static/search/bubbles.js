/** Results as bubbles: clustered by site, and sized by score. */
/** @import { Result } from "/shared/api/types.js" */
/** @import { Surface } from "/shared/ui/result.js" */
/** @import { Circle } from "./packing.js" */
import { fill, h, isWebAddress, svg } from "/shared/ui/dom.js";
import { t } from "/shared/ui/i18n.js";
import { reporting, resultRow } from "/shared/ui/result.js";
import { titleOf } from "/shared/ui/title.js";
import { boundsOf, pack, spread } from "./packing.js";

const SIZES = { smallest: 12, largest: 30, pageGap: 2, sitePadding: 5, siteGap: 8, label: 18, margin: 26 };
const LABEL_FONT = "12px sans-serif";
/** The share of the chart that rings and their labels can fill. */
const DENSITY = 0.5;
const MOST_ZOOM = 3;
const BEST = 10;
const HUES = 6;

/**
 * Fills the window, and is laid out anew when that gets another width.
 * @param {Result[]} results
 * @param {Surface} surface
 * @param {AbortSignal} signal
 */
export function bubbleChart(results, surface, signal) {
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
        ...reporting(page.url, surface.api),
      },
      svg("circle", { cx: x, cy: y, r }),
      place <= BEST && svg("text", { x, y, "aria-hidden": "true" }, String(place)),
    );
    link.onpointerleave = link.onblur = hide;
    link.onpointerenter = link.onfocus = () => {
      fill(preview, resultRow(page, surface.favicons));
      placeUnder(preview, link, chart);
    };
    return link;
  }

  let drawnFor = 0;

  function draw() {
    const width = chart.clientWidth;
    if (width === drawnFor) return;
    drawnFor = width;
    const height = Math.max(innerHeight / 2, innerHeight - chart.getBoundingClientRect().top - scrollY);
    const sites = clustersFor(results, width, height);
    const rings = spread(sites, { width, height, label: SIZES.label, gap: SIZES.siteGap });
    const clusters = sites.map(({ site, pages, circles }, index) => {
      const { x, y, r } = rings[index];
      return svg(
        "g",
        {
          transform: `translate(${x} ${y})`,
          class: `hue-${index % HUES}`,
          role: "group",
          "aria-label": site,
        },
        svg("circle", { class: "ring", r }),
        pages.map((page, place) => bubble(page, circles[place])),
        svg("text", { class: "name", y: r + SIZES.label / 2, "aria-hidden": "true" }, site),
      );
    });
    const bounds = boundsOf(rings);
    const viewBox = `${-width / 2} ${bounds.top - SIZES.pageGap} ${width} ${bounds.height + SIZES.margin}`;
    fill(
      chart,
      svg("svg", { viewBox, role: "group", "aria-label": t("Results by site") }, clusters),
      preview,
    );
  }

  // Drawing changes the chart's height, which must not happen while observers are being served.
  const sizes = new ResizeObserver(() => requestAnimationFrame(draw));
  sizes.observe(chart);
  signal.addEventListener("abort", () => sizes.disconnect());
  const legend = t(
    "Each bubble is a page, and each ring a site. Larger bubbles match better; the best ten are numbered.",
  );
  return h("div", {}, h("p", { class: "quiet legend" }, legend), chart);
}

/**
 * Each site's pages packed into a ring, as large as lets all rings fit the chart. The best site is first.
 * @param {Result[]} results
 * @param {number} width
 * @param {number} height
 */
function clustersFor(results, width, height) {
  const radiusOf = scale(results.map(({ score }) => score));
  const pen = /** @type {CanvasRenderingContext2D} */ (h("canvas").getContext("2d"));
  pen.font = LABEL_FONT;
  const sites = [...Map.groupBy(results, ({ site }) => site)].map(([site, pages]) => ({
    site,
    pages,
    label: pen.measureText(site).width,
    ...pack(
      pages.map(({ score }) => radiusOf(score)),
      SIZES.pageGap,
    ),
  }));
  const labels = sites.reduce((sum, { label }) => sum + label * SIZES.label, 0);
  const rings = sites.reduce((sum, { r }) => sum + Math.PI * (r + SIZES.siteGap) ** 2, 0);
  const fitting = Math.sqrt(Math.max(0, DENSITY * width * height - labels) / rings);
  const widest = Math.max(...sites.map(({ r }) => r));
  const zoom = Math.min(
    Math.max(1, fitting),
    MOST_ZOOM,
    (Math.min(width, height) / 2 - SIZES.margin) / widest,
  );
  return sites.map((site) => ({
    ...site,
    r: site.r * zoom + SIZES.sitePadding,
    circles: site.circles.map(({ x, y, r }) => ({ x: x * zoom, y: y * zoom, r: r * zoom })),
  }));
}

/** Areas grow evenly from the worst score to the best. @param {number[]} scores */
function scale(scores) {
  const [worst, best] = [Math.min(...scores), Math.max(...scores)];
  const [least, most] = [SIZES.smallest ** 2, SIZES.largest ** 2];
  return (/** @type {number} */ score) =>
    Math.sqrt(least + (most - least) * (best > worst ? (score - worst) / (best - worst) : 1));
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
  const fitsBelow = box.bottom + preview.offsetHeight + SIZES.margin < innerHeight;
  const top = fitsBelow ? box.bottom + SIZES.sitePadding : box.top - preview.offsetHeight - SIZES.sitePadding;
  preview.style.left = `${Math.max(0, Math.min(left, frame.width - preview.offsetWidth))}px`;
  preview.style.top = `${top - frame.top}px`;
}
