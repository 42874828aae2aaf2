// The selection, drawn over a picture: a highlighter's stroke round its nodes and along
// its edges and links.

import { lineShape, nodeLabels, nodeShape } from "./shapes.js";
import { distance } from "./geometry.js";

/** @import { Drawing, Setting, Shape } from "./shapes.js" */
/** @import { Frame } from "./frame.js" */
/** @import { Line } from "./geometry.js" */
/** @import { Point, Scene } from "../types.js" */

/**
 * @typedef {object} Spotlight in the indices of one scene
 * @property {number[]} nodes get a ring and their labels
 * @property {number[]} members get a smaller ring
 * @property {number[]} edges
 * @property {{u: number, v: number, row?: number, key?: string, isRelated?: boolean}[]}
 *   links drawn here if the view
 *   does not hold them. One that is only related to the selection does not glow.
 */

/** @type {Spotlight} */
export const NO_SPOTLIGHT = { nodes: [], members: [], edges: [], links: [] };
export const RING_RADIUS = 12;
const MARKER_OPACITY = 0.55;
const MOST_LABELS = 12;
// A short link needs a high arch to clear its rings.
const BENDS = { long: 0.3, short: 1.1 };
const SHORT_PIXELS = 70;

/** No other line is broad and yellow. @param {Setting["theme"]} theme */
export function markerLook({ palette, look }) {
  return {
    colour: palette.side === look.palettes.dark.side ? "amber" : "side",
    width: 13,
  };
}

/** @param {Spotlight} spotlight @param {Scene} scene */
export function litNodes({ nodes, members, edges, links }, scene) {
  const ends = links.flatMap(({ u, v }) => [u, v]);
  const edgeEnds = edges.flatMap((edge) => scene.edges[edge].slice(0, 2));
  return [...nodes, ...members, ...ends, ...edgeEnds];
}

/**
 * Returns the nodes whose labels must show.
 * @param {Spotlight} spotlight
 * @param {Frame} frame
 */
export function namedNodes(spotlight, frame) {
  return [...new Set(litNodes({ ...spotlight, members: [] }, frame.scene))]
    .slice(0, MOST_LABELS)
    .map((node) => frame.nodes[node]);
}

/**
 * @param {Spotlight} spotlight
 * @param {Frame} frame
 * @param {(point: Point) => Point} project
 */
export function spotlightLines({ edges, links }, frame, project) {
  /**
   * @type {{lit: Line[], related: Line[], missing: Set<Line>}} the frame does not hold
   *   those that are `missing`
   */
  const lines = { lit: [], related: [], missing: new Set() };
  const seams = frame.scene.map?.seams;
  for (const edge of edges) {
    const [u, v, bend, ...course] = frame.scene.edges[edge];
    lines.lit.push({
      a: frame.nodes[u],
      b: frame.nodes[v],
      bend,
      course: course.length ? course : undefined,
      seams,
    });
  }
  for (const { u, v, row, key, isRelated } of links) {
    const drawn = frame.links.find(({ arc }) =>
      row === undefined ? arc.key === key : arc.row === row,
    );
    const [a, b] = [frame.nodes[u], frame.nodes[v]];
    const line = drawn ?? {
      a,
      b,
      seams,
      bend: distance(project(a), project(b)) < SHORT_PIXELS ? BENDS.short : BENDS.long,
    };
    lines[isRelated ? "related" : "lit"].push(line);
    if (!drawn) lines.missing.add(line);
  }
  return lines;
}

/**
 * @param {Spotlight} spotlight
 * @param {Frame} frame the one on screen, whose nodes begin with those of its scene
 * @param {Setting} setting
 * @param {boolean} isAlone the picture below is dimmed, so what belongs to the
 *   selection is drawn again, whole
 * @returns {Drawing}
 */
export function spotlightDrawing(spotlight, frame, setting, isAlone) {
  const { theme, project, scale, fontSize } = setting;
  const { lit, related, missing } = spotlightLines(spotlight, frame, project);
  const needed = (/** @type {Line[]} */ lines) =>
    lines.filter((line) => isAlone || missing.has(line));
  const named = isAlone ? namedNodes(spotlight, frame) : [];
  const fullSize = { theme, project, scale: 1 };
  const dash = isAlone ? [] : [7, 5];
  const marker = markerLook(theme);
  const ringRadius = RING_RADIUS * Math.max(1, scale);
  /**
   * @param {string} name
   * @param {number[]} some
   * @param {number} radius
   * @param {number} width
   * @returns {Shape}
   */
  const rings = (name, some, radius, width) => ({
    name,
    stroke: theme.palette.ink,
    width,
    dash: [],
    fill: "",
    alpha: 1,
    trace: (pen) =>
      some.forEach((node) => pen.circle(project(frame.nodes[node]), radius)),
  });
  const highlighted = { stroke: theme.palette[marker.colour], alpha: MARKER_OPACITY };
  const shapes = [
    lineShape(
      "related links",
      { colour: "link", width: isAlone ? 3.5 : 2.2, dash },
      needed(related),
      fullSize,
    ),
    lineShape("selected lines", marker, lit, fullSize, MARKER_OPACITY),
    lineShape("selected links", { colour: "ink", width: 2 }, needed(lit), fullSize),
    nodeShape("named nodes", theme.look.nodes.node, () => named.map(project), theme, 1),
    {
      ...rings("marked members", spotlight.members, 8 * scale, 6 * scale),
      ...highlighted,
    },
    rings("selected members", spotlight.members, 8 * scale, Math.max(0.6, scale)),
    { ...rings("marked nodes", spotlight.nodes, ringRadius, 8), ...highlighted },
    rings("selected nodes", spotlight.nodes, ringRadius, 1.6),
  ];
  return {
    shapes,
    texts: nodeLabels(named, setting),
    fontSize,
    paper: theme.palette.paper,
  };
}
