// A frame is what a pane shows at one instant: a scene with a view's marks applied, in the scene's own units.

import { curve, distance, distanceToCurve, pointAt } from "./geometry.js";

/** @import { Arc, Look, Marks, Point, Scene, View } from "../types.js" */

/** @typedef {Point & {key: number, label: string, kind: string, halo: string, alpha: number}} FrameNode */
/** @typedef {{a: FrameNode, b: FrameNode, bend: number, kind: string, alpha: number}} FrameEdge */
/** @typedef {{arc: Arc, a: Point, b: Point, bend: number, alpha: number, grown: number}} FrameLink */
/** @typedef {{lines: Point[][], triangles: Point[][], alpha: number}} FrameHull */
/** @typedef {{scene: Scene, box: number[], nodes: FrameNode[], edges: FrameEdge[], links: FrameLink[], hulls: FrameHull[]}} Frame */

const BENDS = [0.3, -0.3, 0.55, -0.55, 0.85, -0.85, 1.15, -1.15, 1.5, -1.5];
const SPOKES = 120;
const ROUTED = 2_000; // links × nodes, beyond which links do not look for a clear way

/** @param {Scene} scene @param {View} view @param {Look} look @returns {Frame} */
export function frameOf(scene, view, look) {
  const nodes = scene.nodes.map(({ key, x, y, label, kind }) => ({
    key,
    x,
    y,
    label,
    kind: kind ?? "node",
    halo: "",
    alpha: 1,
  }));
  const degree = nodes.map(() => 0);
  for (const [u, v] of scene.edges) for (const end of [u, v]) degree[end]++;
  // Hundreds of edges at one node would make a solid disc, so they are drawn faintly.
  const opacity = (/** @type {number} */ most) => (most > SPOKES ? Math.max(0.08, SPOKES / most) : 1);
  const edges = scene.edges.map(([u, v, bend]) => ({
    a: nodes[u],
    b: nodes[v],
    bend,
    kind: "edge",
    alpha: opacity(Math.max(degree[u], degree[v])),
  }));
  eachMark(view.nodes, (mark, index) => (nodes[index][mark in look.halos ? "halo" : "kind"] = mark));
  eachMark(view.edges, (mark, index) => (edges[index].kind = mark));
  const hulls = view.hulls ? hullsOf(scene, nodes, 1) : [];
  return { scene, box: scene.box, nodes, edges, links: routed(scene, view.links ?? [], nodes), hulls };
}

/** @param {Scene} scene @param {Point[]} nodes @param {number} alpha @returns {FrameHull[]} */
export function hullsOf(scene, nodes, alpha) {
  const at = (/** @type {number[]} */ corners) => corners.map((index) => nodes[index]);
  return (scene.hulls ?? []).map((hull) => ({ lines: hull.lines.map(at), triangles: hull.triangles.map(at), alpha }));
}

/** @param {Marks | undefined} marks @param {(mark: string, index: number) => void} apply */
function eachMark(marks, apply) {
  for (const [mark, indices] of Object.entries(marks ?? {})) for (const index of indices) apply(mark, index);
}

/**
 * Bends each link as little as keeps it clear of other nodes, inside the picture, and off earlier links.
 * @param {Scene} scene @param {Arc[]} arcs @param {FrameNode[]} nodes
 */
function routed(scene, arcs, nodes) {
  const [left, top, right, bottom] = scene.box;
  const size = Math.max(right - left, bottom - top) || 1;
  const careful = arcs.length * nodes.length <= ROUTED && arcs.length <= 80;
  /** @type {FrameLink[]} */
  const links = [];
  for (const arc of arcs) {
    const [a, b] = [nodes[arc.u], nodes[arc.v]];
    const penalty = (/** @type {number} */ bend) => {
      const middle = pointAt(curve(a, b, bend), 0.5);
      const close = (/** @type {number} */ gap) => Math.max(0, 1 - gap / (0.06 * size));
      const margin = (size - Math.min(right - left, bottom - top)) / 3 + 0.04 * size;
      const outside = Math.max(
        0,
        left - middle.x,
        middle.x - right,
        top - middle.y - margin,
        middle.y - bottom - margin,
      );
      const wanted = distance(a, b) < 0.1 * size ? 1 : 0; // a short link needs a high arch to be seen
      let total = Math.abs(Math.abs(bend) - wanted) + (12 * outside) / size;
      for (const node of nodes) if (node !== a && node !== b) total += 1.5 * close(distanceToCurve(node, a, b, bend));
      for (const other of links) {
        const gap = distanceToCurve(middle, other.a, other.b, other.bend);
        total += 1.2 * close(gap) + 9 * Number(gap < size / 1e4);
      }
      return total;
    };
    const penalties = careful ? BENDS.map(penalty) : [0];
    const bend = BENDS[penalties.indexOf(Math.min(...penalties))];
    links.push({ arc, a, b, bend, alpha: 1, grown: 1 });
  }
  return links;
}
