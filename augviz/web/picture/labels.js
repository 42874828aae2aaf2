// Where labels go. Each takes the first free place around its node or along its link; one with none yields.

import { curve, distance, pointAt } from "./geometry.js";

/** @import { Frame } from "./frame.js" */
/** @import { Look, Point } from "../types.js" */

/** @typedef {{nodes: Map<number, Point>, links: Map<string, number>}} Placement an offset a node, a share a link */
/** @typedef {Point & {halfWidth: number, halfHeight: number}} Box */

export const FONT = 'system-ui, "Segoe UI", "Liberation Sans", sans-serif';
const LONGEST = 20;
const LABELLED = 450; // with more nodes in sight, only marked ones are labelled
const ALONG = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78];
const AROUND = [
  [1, 0],
  [0, -1],
  [0, 1],
  [-1, 0],
  [0.8, -0.8],
  [0.8, 0.8],
  [-0.8, -0.8],
  [-0.8, 0.8],
];

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `600 100px ${FONT}`;

/** @param {string} label */
export function shortened(label) {
  return label.length > LONGEST ? `${[...label].slice(0, LONGEST - 1).join("")}…` : label;
}

/** @param {string} text @param {number} size */
export function textWidth(text, size) {
  return (ruler.measureText(text).width * size) / 100;
}

/** @param {Box} a @param {Box} b */
function overlap(a, b) {
  return Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
}

/**
 * @param {Frame} frame @param {(point: Point) => Point} project
 * @param {{width: number, height: number, scale: number, fontSize: number, look: Look}} pane @returns {Placement}
 */
export function placeLabels(frame, project, { width, height, scale, fontSize, look }) {
  const inSight = (/** @type {Box} */ box) =>
    box.x >= box.halfWidth &&
    box.y >= box.halfHeight &&
    box.x + box.halfWidth <= width &&
    box.y + box.halfHeight <= height;
  let seen = frame.nodes
    .map((node) => {
      const { x, y } = project(node);
      const radius = look.nodes[node.kind].size * scale + 1;
      return { node, x, y, halfWidth: radius, halfHeight: radius };
    })
    .filter(inSight);
  const crowded = seen.length > LABELLED;
  if (crowded) seen = seen.filter(({ node }) => node.halo === "focus").slice(0, 20);
  /** @type {Box[]} */
  const taken = [...seen];
  /** @type {Placement} */
  const placement = { nodes: new Map(), links: new Map() };
  const sized = (/** @type {string} */ text) => ({
    halfWidth: textWidth(shortened(text), fontSize) / 2 + 2,
    halfHeight: fontSize * 0.68,
  });
  const isFree = (/** @type {Box} */ box) => inSight(box) && !taken.some((other) => overlap(box, other));

  for (const { arc, a, b, bend } of frame.links
    .filter((link) => link.arc.label)
    .slice(-200)
    .reverse()) {
    const [way, size] = [curve(project(a), project(b), bend), sized(arc.label)];
    if (distance(way[0], way[3]) < 4 * size.halfWidth) continue; // the label would hide the link
    const share = ALONG.find((t) => isFree({ ...pointAt(way, t), ...size }));
    if (share === undefined) continue;
    placement.links.set(arc.key, share);
    taken.push({ ...pointAt(way, share), ...size });
  }

  const lines = seen.length > 120 || crowded ? [] : pointsOnLines(frame, project);
  const marked = frame.edges.filter(({ kind }) => kind !== "edge" && kind !== "faint");
  const linked = new Set([...frame.links, ...marked].flatMap(({ a, b }) => [a, b]));
  const rank = (/** @type {(typeof seen)[0]} */ { node }) =>
    4 * Number(linked.has(node)) + 2 * Number(node.halo !== "") + Number(node.kind !== "node");
  for (const spot of seen.filter(({ node }) => node.label).sort((a, b) => rank(b) - rank(a))) {
    const size = sized(spot.node.label);
    const gap = Math.max(spot.halfWidth, spot.node.halo ? look.halos[spot.node.halo].size * scale - 1 : 0) + 1;
    const options = AROUND.map(([dx, dy]) => ({
      x: spot.x + dx * gap + Math.sign(dx) * size.halfWidth,
      y: spot.y + dy * gap + Math.sign(dy) * size.halfHeight,
      ...size,
    }));
    const free = options.filter((box) => inSight(box) && !taken.some((other) => other !== spot && overlap(box, other)));
    if (!free.length) continue;
    const crossings = free.map((box) => lines.reduce((count, point) => count + Number(overlap(box, point)), 0));
    const best = free[crossings.indexOf(Math.min(...crossings))];
    placement.nodes.set(spot.node.key, { x: best.x - spot.x, y: best.y - spot.y });
    taken.push(best);
  }
  return placement;
}

/** Points along edges and links, which a label had better not cover. @param {Frame} frame @param {(point: Point) => Point} project */
function pointsOnLines(frame, project) {
  const lines = [...frame.edges, ...frame.links];
  return (lines.length > 300 ? [] : lines).flatMap(({ a, b, bend }) => {
    const way = curve(project(a), project(b), bend);
    const count = Math.min(30, Math.ceil(Math.hypot(way[3].x - way[0].x, way[3].y - way[0].y) / 9));
    return Array.from({ length: count }, (_, step) => ({
      ...pointAt(way, (step + 0.5) / count),
      halfWidth: 1,
      halfHeight: 1,
    }));
  });
}
