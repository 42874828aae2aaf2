// A legend of just the looks that are in the picture now.

import { element, svgElement } from "../dom.js";
import { lineShape, nodeShape } from "./shapes.js";
import { answerLinks } from "./emphasis.js";
import { tickedLines } from "./frame.js";
import { distance } from "./geometry.js";
import { paintSvg } from "./painters.js";

/** @import { Shape } from "./shapes.js" */
/** @import { Frame } from "./frame.js" */
/** @import { Theme } from "../theme.js" */
/** @import { LegendLook, Point } from "../types.js" */

export const SWATCH = { width: 30, height: 18 };

/** @param {Frame | null} frame @param {Theme} theme @returns {LegendLook[]} */
export function legendLooks(frame, theme) {
  if (!frame) return [];
  const looks = frame.hulls.length ? [theme.look.hull] : [];
  const used = {
    nodes: frame.nodes.map((node) => node.kind),
    halos: frame.nodes.map((node) => node.halo),
    edges: frame.edges.map((edge) => edge.kind),
    links: frame.links.map((link) => link.arc.kind),
  };
  for (const group of /** @type {const} */ (["nodes", "halos", "edges", "links"])) {
    const kinds = new Set(used[group]);
    for (const [kind, look] of Object.entries(theme.look[group])) {
      if (kinds.has(kind) && look.name) looks.push({ ...look, name: look.name });
    }
  }
  if (tickedLines(frame, theme.look).length) looks.push(theme.look.tick);
  // An empty band between two others stays, or the scale would have a gap.
  const isUsed = (frame.shades ?? []).map(({ nodes }) => nodes.length > 0);
  frame.shades?.forEach(({ name }, band) => {
    if (isUsed.indexOf(true) <= band && band <= isUsed.lastIndexOf(true))
      looks.push({ ...theme.look.shades[band], name });
  });
  for (const region of frame.regions ?? []) {
    const look = theme.look.prices[region.look];
    if (look.name) looks.push({ ...look, name: look.name });
  }
  return looks;
}

/**
 * Returns the look of a link that is drawn as a loop, if the picture has one.
 * @param {Frame | null} frame
 * @param {Theme} theme
 * @param {(point: Point) => Point} project
 * @returns {LegendLook[]}
 */
export function loopLooks(frame, { look }, project) {
  const links = frame ? answerLinks(frame, look) : [];
  const { span } =
    links.length > look.answer.many ? look.answer.many_links : look.answer.few_links;
  const loop = links.find(({ a, b }) => distance(project(a), project(b)) < 0.6 * span);
  if (!loop) return [];
  return [{ ...look.links[loop.arc.kind], name: "very short link", isLoop: true }];
}

/** Returns one look of each name. @param {LegendLook[]} looks */
export function distinctLooks(looks) {
  return [...new Map(looks.map((look) => [look.name, look])).values()];
}

/** @param {LegendLook} look @param {Theme} theme @returns {Shape[]} */
export function swatchShapes(look, theme) {
  const [x, y] = [SWATCH.width / 2, SWATCH.height / 2];
  if ("shape" in look)
    return [nodeShape("", look, () => [{ x, y }], theme, Math.min(1, 7 / look.size))];
  if (!("width" in look)) return [];
  const setting = {
    theme,
    scale: 0.85,
    project: (/** @type {Point} */ point) => point,
  };
  if (look.isLoop) {
    const ends = { a: { x: x - 1, y: 2 }, b: { x: x + 1, y: 2 }, bend: 0.3 };
    return [lineShape("", look, [ends], setting, 1, theme.look.answer.few_links)];
  }
  const reach = x - Math.max(3, look.width / 2);
  const line = { a: { x: x - reach, y }, b: { x: x + reach, y }, bend: 0 };
  return [lineShape("", look, [line], setting)];
}

/** @param {LegendLook[]} looks @param {Theme} theme @returns {HTMLElement[]} */
export function legendItems(looks, theme) {
  return distinctLooks(looks).map((look) => {
    const swatch = svgElement("svg", {
      viewBox: `0 0 ${SWATCH.width} ${SWATCH.height}`,
      "aria-hidden": "true",
    });
    paintSvg(swatch, {
      shapes: swatchShapes(look, theme),
      texts: [],
      fontSize: 0,
      paper: "none",
    });
    return element("li", {}, swatch, look.name);
  });
}
