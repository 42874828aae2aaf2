// The part of a large frame that is worth painting: in the pane, and in no wedge.

import { distance } from "./geometry.js";
import { foldedWedges } from "./wedges.js";

/** @import { Camera } from "./camera.js" */
/** @import { Frame, FrameEdge, FrameNode } from "./frame.js" */
/** @import { Point } from "../types.js" */

const RIM = 30; // in pixels; a mark just outside still reaches in
const CLEAR_SPOKES = 40;

/**
 * Returns a frame with fewer nodes and edges, whose indices are no longer the scene's.
 * @param {Frame} frame
 * @param {Camera} camera
 * @param {Set<number> | null} kept nodes that stay out of wedges; null folds nothing
 * @returns {Frame}
 */
export function inSight(frame, camera, kept) {
  const { sx } = camera.lens(frame.box);
  const wedges = kept ? foldedWedges(frame, sx, kept) : [];
  if (!wedges.length && camera.zoom <= 1) return frame;
  const folded = new Set(wedges.flatMap(({ members }) => members));
  const [left, top, right, bottom] = camera.window(frame.box, RIM);
  /** @type {(a: Point, b: Point, reach: number) => boolean} */
  const meets = (a, b, reach) =>
    Math.max(a.x, b.x) + reach >= left &&
    Math.min(a.x, b.x) - reach <= right &&
    Math.max(a.y, b.y) + reach >= top &&
    Math.min(a.y, b.y) - reach <= bottom;
  const isDrawn = (/** @type {FrameEdge} */ { a, b, bend, course, seams, kind }) => {
    const isPlain = kind === "edge" || kind === "faint";
    if (isPlain && (folded.has(a) || folded.has(b))) return false;
    const mayWrap = seams && Math.abs(a.x - b.x) > (seams[1] - seams[0]) / 2;
    return Boolean(course || mayWrap) || meets(a, b, Math.abs(bend) * distance(a, b));
  };
  const near = frame.nodes.filter((node) => meets(node, node, 0));
  const isFolded = (/** @type {FrameNode} */ node) => folded.has(node);
  const edges = frame.edges.filter(isDrawn);
  return {
    ...frame,
    nodes: near.filter((node) => !isFolded(node)),
    folded: near.filter(isFolded),
    edges: kept ? lessFaded(edges) : edges,
    wedges,
  };
}

/**
 * The edges of a hub are faint, as they are many. Of those, few may be left in sight.
 * @param {FrameEdge[]} edges
 */
function lessFaded(edges) {
  const spokes = edges.filter(({ alpha }) => alpha < 1).length;
  const alpha = Math.min(1, CLEAR_SPOKES / spokes);
  return edges.map((edge) => (edge.alpha < alpha ? { ...edge, alpha } : edge));
}
