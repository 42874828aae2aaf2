// Crowded subtrees of a large tree or cactus, folded into wedges with a count.
// augviz/story/wedges.py makes them, and augviz/export/wedges.py chooses as this does.

import { between } from "./geometry.js";

/** @import { Frame, FrameNode } from "./frame.js" */
/** @import { Setting, Shape, Text } from "./shapes.js" */
/** @import { Look, Point, Scene, View } from "../types.js" */

/**
 * @typedef {Point & {start: number, members: FrameNode[], corners: FrameNode[],
 *   fullness: number, count: string}} FrameWedge its point is the middle of its members
 */

/**
 * Returns the nodes of the marks that are few. Others are drawn over the wedges.
 * @param {Scene} scene
 * @param {View} view
 * @param {Look} look
 */
export function singledOut(scene, { nodes, edges, links = [], about = [] }, look) {
  const endsOf = (/** @type {number} */ edge) => scene.edges[edge].slice(0, 2);
  const isFew = (/** @type {unknown[]} */ group) =>
    group.length <= look.camera.singled_out;
  const kinds = [...new Set(links.map(({ kind }) => kind))];
  const alike = kinds.map((kind) => links.filter((link) => link.kind === kind));
  return [
    ...about,
    ...Object.values(nodes ?? {})
      .filter(isFew)
      .flat(),
    ...Object.values(edges ?? {})
      .filter(isFew)
      .flat()
      .flatMap(endsOf),
    ...alike
      .filter(isFew)
      .flat()
      .flatMap(({ u, v }) => [u, v]),
  ];
}

/**
 * Returns the largest wedges that are too full at this zoom.
 * @param {Frame} frame
 * @param {number} zoom pixels a unit
 * @param {Set<number>} kept nodes that stay out of wedges
 * @returns {FrameWedge[]}
 */
export function foldedWedges({ scene, nodes }, zoom, kept) {
  if (!scene.wedges) return [];
  const { order, nested } = scene.wedges;
  const keptBefore = [0];
  order.forEach((node, at) => keptBefore.push(keptBefore[at] + Number(kept.has(node))));
  const folded = [];
  let reached = 0;
  for (const [start, end, fullness, outline] of nested) {
    const isPlain = keptBefore[start] === keptBefore[end];
    if (start < reached || !isPlain || fullness * zoom >= 1) continue;
    const members = order.slice(start, end).map((node) => nodes[node]);
    const corners = outline.map((node) => nodes[node]);
    const count = `×${members.length}`; // a bare number could be a node's name
    folded.push({ ...middleOf(members), start, members, corners, fullness, count });
    reached = end;
  }
  return folded;
}

/**
 * Returns the fullness of the wedge that opens last, of this one and those inside it.
 * @param {Scene} scene
 * @param {FrameWedge} wedge
 */
export function innermostFullness(scene, { start, members, fullness }) {
  return (scene.wedges?.nested ?? [])
    .filter(([first, end]) => first >= start && end <= start + members.length)
    .reduce((least, inner) => Math.min(least, inner[2]), fullness);
}

/** @param {Point[]} points */
function middleOf(points) {
  return {
    x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
    y: points.reduce((sum, { y }) => sum + y, 0) / points.length,
  };
}

/** @param {FrameWedge[]} wedges @param {Setting} setting @returns {Shape[]} */
export function wedgeShapes(wedges, { theme: { look, palette }, project }) {
  if (!wedges.length) return [];
  const outline = (/** @type {FrameWedge} */ wedge) =>
    wedge.corners.map((corner) => {
      const share = wedge.members.includes(corner) ? look.camera.wedge_scale : 1;
      return project(between(wedge, corner, share));
    });
  return [
    {
      name: "wedges",
      stroke: palette[look.wedge.colour],
      fill: palette[look.wedge.fill ?? look.wedge.colour],
      width: 1,
      dash: [],
      alpha: 1,
      trace: (pen) => wedges.forEach((wedge) => pen.polygon(outline(wedge))),
    },
  ];
}

/** @param {FrameWedge[]} wedges @param {Setting} setting @returns {Text[]} */
export function wedgeCounts(wedges, { theme, project, placements }) {
  return wedges
    .filter(({ start }) => placements[0].counts.has(start))
    .map((wedge) => ({
      name: "wedge",
      ...project(wedge),
      text: wedge.count,
      colour: theme.palette.note,
      bold: true,
      alpha: 1,
    }));
}
