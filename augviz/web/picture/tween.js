// The motion between any two frames. It needs no script: a node glides to the node that
// holds it in the other scene, and a link slides from the link with its key, or from
// the one that it splits from.

import { hullsOf } from "./frame.js";
import { between, mix } from "./geometry.js";

/** @import { Frame, FrameEdge, FrameLink, FrameNode } from "./frame.js" */
/** @import { Point, SceneNode } from "../types.js" */

/** @param {Frame} from @param {Frame} to @returns {(t: number) => Frame} */
export function tween(from, to) {
  if (from.scene === to.scene) {
    const links = linkMotion(from, to, (point) => point);
    const appear = !from.hulls.length && to.hulls.length;
    const vanish = from.hulls.length && !to.hulls.length;
    return (t) => {
      let { hulls } = to;
      if (appear) hulls = hullsOf(to.scene, to.nodes, t);
      if (vanish) hulls = hullsOf(to.scene, to.nodes, 1 - t);
      return { ...to, links: links(t), hulls };
    };
  }
  const [findBefore, findAfter] = [finder(from), finder(to)];
  /** @type {Map<Point, FrameNode>} */
  const moving = new Map();
  /**
   * @type {{node: FrameNode, start: Point, end: Point, comes: boolean, goes:
   *   boolean}[]}
   */
  const tracks = [];
  to.nodes.forEach((node, index) => {
    const start = findBefore(to.scene.nodes[index]);
    moving.set(node, { ...node });
    const stays =
      start?.key === node.key && start.kind === node.kind && start.label === node.label;
    tracks.push({
      node: follow(node),
      start: start ?? node,
      end: node,
      comes: !stays,
      goes: false,
    });
    if (stays) moving.set(start, follow(node));
  });
  from.nodes.forEach((node, index) => {
    if (moving.has(node)) return;
    moving.set(node, { ...node, halo: "", shade: -1 });
    tracks.push({
      node: follow(node),
      start: node,
      end: findAfter(from.scene.nodes[index]) ?? node,
      comes: false,
      goes: true,
    });
  });
  const carried = (/** @type {FrameEdge} */ edge) => ({
    ...edge,
    a: follow(edge.a),
    b: follow(edge.b),
  });
  const [oldEdges, newEdges] = [from.edges.map(carried), to.edges.map(carried)];
  const links = linkMotion(from, to, follow);
  const nodes = tracks.map((track) => track.node);
  const burstsOpen = to.scene.cuts && to.nodes.length > from.nodes.length;

  /** @param {Frame} frame @param {number} alpha */
  function fadedHulls(frame, alpha) {
    if (!frame.hulls.length) return [];
    return hullsOf(frame.scene, frame.nodes.map(follow), alpha);
  }

  /** @param {Point} point */
  function follow(point) {
    return /** @type {FrameNode} */ (moving.get(point));
  }

  return (t) => {
    // What goes stays in sight until it has nearly arrived, so that merging and folding
    // can be followed. What bursts out of a node is in sight as soon as it leaves.
    const faded = burstsOpen ? Math.min(1, t / 0.3) : Math.max(0, (t - 0.7) / 0.3);
    for (const { node, start, end, comes, goes } of tracks) {
      node.x = mix(start.x, end.x, t);
      node.y = mix(start.y, end.y, t);
      if (comes) node.alpha = faded;
      else node.alpha = goes ? 1 - faded : 1;
    }
    oldEdges.forEach(
      (edge, index) => (edge.alpha = (1 - faded) * from.edges[index].alpha),
    );
    newEdges.forEach((edge, index) => (edge.alpha = faded * to.edges[index].alpha));
    const hulls = [...fadedHulls(from, 1 - faded), ...fadedHulls(to, faded)];
    const box = to.box.map((side, index) => mix(from.box[index], side, t));
    const edges = faded ? [...oldEdges, ...newEdges] : oldEdges;
    return {
      scene: to.scene,
      box,
      nodes,
      edges,
      links: links(t),
      hulls,
      ground: groundAt(from, to, t),
    };
  };
}

/**
 * A map goes as the nodes leave their true places, and comes as they reach them.
 * @param {Frame} from
 * @param {Frame} to
 * @param {number} t
 */
function groundAt(from, to, t) {
  if (from.ground?.map.land === to.ground?.map.land) return to.ground;
  const { ground } = t < 0.5 ? from : to;
  return ground && { ...ground, alpha: Math.max(0, 4 * Math.abs(t - 0.5) - 1) };
}

/**
 * Finds the node of a frame that is, or holds, a node of another scene.
 * @param {Frame} frame
 */
function finder({ scene, nodes }) {
  const byKey = new Map(nodes.map((node) => [node.key, node]));
  return (/** @type {SceneNode} */ { key, anchor = key }) => {
    const index = scene.absorbs?.[key] ?? (scene.home ? scene.home[anchor] : anchor);
    return byKey.get(key) ?? /** @type {FrameNode | undefined} */ (nodes[index]);
  };
}

/**
 * @param {Frame} from
 * @param {Frame} to
 * @param {(point: Point) => Point} follow
 * @returns {(t: number) => FrameLink[]}
 */
function linkMotion(from, to, follow) {
  const before = new Map(from.links.map((link) => [link.arc.key, link]));
  const origins = to.links.map(
    ({ arc }) => before.get(arc.key) ?? before.get(arc.out_of ?? ""),
  );
  const kept = new Set(origins);
  const leaving = from.links.filter((link) => !kept.has(link));
  return (t) => {
    const links = to.links.map((link, index) => {
      const [origin, a, b] = [origins[index], follow(link.a), follow(link.b)];
      if (!origin) return { ...link, a, b, grown: t };
      let [first, second, bend] = [follow(origin.a), follow(origin.b), origin.bend];
      const along =
        (second.x - first.x) * (b.x - a.x) + (second.y - first.y) * (b.y - a.y);
      if (along < 0) [first, second, bend] = [second, first, -bend];
      const ends = { a: between(first, a, t), b: between(second, b, t) };
      return { ...link, ...ends, bend: mix(bend, link.bend, t) };
    });
    if (t >= 0.5) return links;
    const fading = leaving.map((link) => {
      return { ...link, a: follow(link.a), b: follow(link.b), alpha: 1 - 2 * t };
    });
    return [...fading, ...links];
  };
}
