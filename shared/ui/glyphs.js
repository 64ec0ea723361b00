import { svg } from "./dom.js";

const PATHS = {
  mark: "M7 1.5 2 5.6v6.9h10V5.6zM11.8 12.3l2.9 2.4M7 12.5v-3",
  dots: "M3.2 8h.1M8 8h.1M12.8 8h.1",
  close: "M4 4l8 8M12 4l-8 8",
  fold: "M4 10l4-4 4 4",
  unfold: "M4 6l4 4 4-4",
  search: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.4 10.4 14 14",
  tick: "M3.5 8.5l3 3 6-7",
};

/** A small drawing that screen readers pass over. @param {keyof typeof PATHS} name */
export function glyph(name) {
  const attributes = { class: `glyph glyph-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: PATHS[name] }));
}
