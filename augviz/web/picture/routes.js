// How far each line bends in a picture that the browser makes up as the user acts: the
// editor, the game, Explain and folded steps. Other steps come with their bends.

import { curve, distance, distanceToCurve, pointAt } from "./geometry.js";

/** @import { Point } from "../types.js" */

/** @typedef {{a: Point, b: Point, bend: number}} Route */

const BENDS = [0.3, -0.3, 0.55, -0.55, 0.85, -0.85, 1.15, -1.15, 1.5, -1.5];
const MOST_ROUTED_LINKS = 80;
const MOST_ROUTED_PAIRS = 2_000; // links × nodes
const OVERHANG = 400; // the penalty for leaving the pane, by the picture's size
const PANE_SHAPE = 1.6; // its usual width over its height
const TIE = 1e-9; // in a symmetric picture, rounding must not choose the side

/** Returns edges in which parallel ones curve apart. @param {number[][]} edges */
export function fanned(edges) {
  /** @type {Map<string, number[][]>} */
  const bundles = new Map();
  const bent = edges.map(([u, v]) => [Math.min(u, v), Math.max(u, v), 0]);
  for (const edge of bent) {
    const bundle = bundles.get(String(edge)) ?? [];
    bundle.push(edge);
    bundles.set(String(edge), bundle);
  }
  for (const bundle of bundles.values()) {
    const gap = Math.min(0.6, 1.8 / bundle.length);
    bundle.forEach((edge, rank) => (edge[2] = (rank - (bundle.length - 1) / 2) * gap));
  }
  return bent;
}

/**
 * Bends each link as little as keeps it clear of other nodes, inside the picture, and
 * off earlier links.
 * @param {number[]} box
 * @param {Point[]} nodes
 * @param {{u: number, v: number, bend?: number}[]} links
 * @returns {Route[]}
 */
export function routed(box, nodes, links) {
  const isCrowded =
    links.length > MOST_ROUTED_LINKS || links.length * nodes.length > MOST_ROUTED_PAIRS;
  /** @type {Route[]} */
  const routes = [];
  for (const { u, v, bend } of links) {
    const [a, b] = [nodes[u], nodes[v]];
    if (bend !== undefined || isCrowded) {
      routes.push({ a, b, bend: bend ?? BENDS[0] });
      continue;
    }
    const options = BENDS.map((bend) => ({ a, b, bend }));
    const penalties = options.map((option) => penalty(option, box, nodes, routes));
    const least = Math.min(...penalties);
    routes.push(options[penalties.findIndex((value) => value <= least + TIE)]);
  }
  return routes;
}

/**
 * @param {Route} route
 * @param {number[]} box
 * @param {Point[]} nodes
 * @param {Route[]} earlier
 */
function penalty({ a, b, bend }, [left, top, right, bottom], nodes, earlier) {
  const size = Math.max(right - left, bottom - top) || 1;
  const closeness = (/** @type {number} */ gap) => Math.max(0, 1 - gap / (0.06 * size));
  const middle = pointAt(curve(a, b, bend), 0.5);
  const spare = Math.max(0, (right - left) / PANE_SHAPE - (bottom - top));
  const margin = spare / 2 + 0.04 * size;
  const outside = Math.max(
    0,
    left - middle.x,
    middle.x - right,
    top - middle.y - margin,
    middle.y - bottom - margin,
  );
  // A short link needs a high arch to be seen.
  const wanted = distance(a, b) < 0.1 * size ? 1 : 0;
  let total = Math.abs(Math.abs(bend) - wanted) + (OVERHANG * outside) / size;
  for (const node of nodes)
    if (node !== a && node !== b)
      total += 1.5 * closeness(distanceToCurve(node, a, b, bend));
  for (const other of earlier) {
    const gap = distanceToCurve(middle, other.a, other.b, other.bend);
    total += 1.2 * closeness(gap);
    if (gap < size / 1e4) total += 9; // one link would hide the other
  }
  return total;
}
