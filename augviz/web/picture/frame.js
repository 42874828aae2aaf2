// A frame is what a pane shows at one instant: a scene with a view's marks applied, in
// the scene's own units.

import { routed } from "./routes.js";

/**
 * @import { Arc, Basemap, Hull, Look, Marks, Point, Scene, View } from "../types.js"
 */
/** @import { FrameWedge } from "./wedges.js" */

/**
 * @typedef {Point & {key: number, label: string, kind: string, halo: string, alpha:
 *   number, shade?: number}} FrameNode
 */
/**
 * @typedef {{a: FrameNode, b: FrameNode, bend: number, course?: number[], seams?:
 *   number[], kind: string, alpha: number}} FrameEdge
 */
/**
 * @typedef {{arc: Arc, a: Point, b: Point, bend: number, seams?: number[], alpha:
 *   number, grown: number}} FrameLink
 */
/** @typedef {{lines: Point[][], triangles: Point[][], alpha: number}} FrameHull */
/**
 * @typedef {FrameHull & {look: string, depth: number, tag: string, node: FrameNode}}
 *   FrameRegion
 */
/**
 * @typedef {{scene: Scene, box: number[], nodes: FrameNode[], edges: FrameEdge[],
 *   links: FrameLink[], hulls: FrameHull[], regions?: FrameRegion[], ground?: {map:
 *   Basemap, alpha: number}, shades?: View["shades"], about?: FrameNode[], wedges?:
 *   FrameWedge[], folded?: FrameNode[]}} Frame only a close-up has `about`, and the
 *   last two come from `inSight`
 */

const SPOKES = 120;

/** A smaller one can be read whole. @param {Scene} scene @param {Look} look */
export function isLargeScene({ nodes, stretch }, look) {
  return nodes.length > look.camera.roomy_nodes && !stretch;
}

/** @param {Frame} frame @param {Look} look */
export function tickedLines({ edges, links }, look) {
  return [
    ...edges.filter(({ kind }) => look.edges[kind]?.ticked),
    ...links.filter(({ arc }) => look.links[arc.kind]?.ticked),
  ];
}

/** @param {Scene} scene @param {View} view @param {Look} look @returns {Frame} */
export function frameOf(scene, view, look) {
  const nodes = scene.nodes.map(({ key, x, y, label, kind }) => ({
    key,
    x,
    y,
    label,
    kind: kind ?? "node",
    halo: "",
    shade: -1,
    alpha: 1,
  }));
  const { map } = scene;
  const seams = map?.seams;
  for (const node of map?.unplaced ?? [])
    nodes[node].kind = scene.nodes[node].kind ?? "unplaced";
  const degree = nodes.map(() => 0);
  for (const [u, v] of scene.edges) for (const end of [u, v]) degree[end]++;
  // Hundreds of edges at one node would make a solid disc, so they are drawn faintly.
  const opacity = (/** @type {number} */ most) =>
    most > SPOKES ? Math.max(0.08, SPOKES / most) : 1;
  const edges = scene.edges.map(([u, v, bend, ...course]) => ({
    a: nodes[u],
    b: nodes[v],
    bend,
    course: course.length ? course : undefined,
    seams,
    kind: "edge",
    alpha: opacity(Math.max(degree[u], degree[v])),
  }));
  eachMark(
    view.nodes,
    (mark, index) => (nodes[index][mark in look.halos ? "halo" : "kind"] = mark),
  );
  eachMark(view.edges, (mark, index) => (edges[index].kind = mark));
  for (const marked of Object.values(view.edges ?? {}))
    if (marked.length <= look.camera.few) for (const at of marked) edges[at].alpha = 1;
  view.shades?.forEach((shade, band) => {
    for (const node of shade.nodes) nodes[node].shade = band;
  });
  const isCloseUp = view.window && isLargeScene(scene, look);
  const hulls = view.hulls ? hullsOf(scene, nodes, 1) : [];
  const arcs = view.links ?? [];
  const links = routed(scene.box, nodes, arcs).map((route, at) => ({
    ...route,
    seams,
    arc: arcs[at],
    alpha: 1,
    grown: 1,
  }));
  const regions = view.regions?.map(({ outline, at, ...rest }) => ({
    ...placed(outline, nodes, 1),
    ...rest,
    node: nodes[at],
  }));
  return {
    scene,
    box: scene.box,
    nodes,
    edges,
    links,
    hulls,
    regions,
    shades: view.shades,
    about: isCloseUp ? (view.about ?? []).map((node) => nodes[node]) : undefined,
    ground: map && { map, alpha: 1 },
  };
}

/**
 * @param {Scene} scene
 * @param {Point[]} nodes
 * @param {number} alpha
 * @returns {FrameHull[]}
 */
export function hullsOf(scene, nodes, alpha) {
  return (scene.hulls ?? []).map((hull) => placed(hull, nodes, alpha));
}

/**
 * @param {Hull} hull
 * @param {Point[]} nodes
 * @param {number} alpha
 * @returns {FrameHull}
 */
function placed({ lines, triangles }, nodes, alpha) {
  const at = (/** @type {number[]} */ corners) => corners.map((index) => nodes[index]);
  return { lines: lines.map(at), triangles: triangles.map(at), alpha };
}

/**
 * @param {Marks | undefined} marks
 * @param {(mark: string, index: number) => void} apply
 */
function eachMark(marks, apply) {
  for (const [mark, indices] of Object.entries(marks ?? {}))
    for (const index of indices) apply(mark, index);
}
