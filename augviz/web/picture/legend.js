// A legend of just the looks that are in the picture now.

import { element, svgElement } from "../dom.js";
import { lineShape, nodeShape } from "./drawing.js";
import { paintSvg } from "./painters.js";

/** @import { Shape } from "./drawing.js" */
/** @import { Frame } from "./frame.js" */
/** @import { Theme } from "../theme.js" */

/** @param {(Frame | null)[]} frames @param {Theme} theme @returns {HTMLElement[]} */
export function legendItems(frames, theme) {
  /** @type {Map<string, Shape>} */
  const entries = new Map();
  const line = [{ a: { x: 3, y: 9 }, b: { x: 27, y: 9 }, bend: 0 }];
  const setting = { theme, scale: 0.85, project: (/** @type {{x: number, y: number}} */ point) => point };
  for (const frame of frames) {
    if (!frame) continue;
    if (frame.hulls.length)
      entries.set(
        "class",
        lineShape("", { colour: "tint", width: 17 }, [{ ...line[0], a: { x: 8, y: 9 }, b: { x: 22, y: 9 } }], setting),
      );
    const used = {
      nodes: frame.nodes.map((node) => node.kind),
      halos: frame.nodes.map((node) => node.halo),
      edges: frame.edges.map((edge) => edge.kind),
      links: frame.links.map((link) => link.arc.kind),
    };
    for (const group of /** @type {const} */ (["nodes", "halos", "edges", "links"])) {
      for (const kind of new Set(used[group])) {
        const look = theme.look[group][kind];
        if (!look?.name) continue;
        const shape =
          "shape" in look
            ? nodeShape("", look, () => [{ x: 15, y: 9 }], theme, Math.min(1, 7 / look.size))
            : lineShape("", look, line, setting);
        entries.set(look.name, shape);
      }
    }
  }
  return [...entries].map(([name, shape]) => {
    const swatch = svgElement("svg", { viewBox: "0 0 30 18", "aria-hidden": "true" });
    paintSvg(swatch, { shapes: [shape], texts: [], fontSize: 0, paper: "none" });
    return element("li", {}, swatch, name);
  });
}
