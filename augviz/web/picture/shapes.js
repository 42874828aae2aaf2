// From a frame to a flat list of shapes and texts in pixels, which either painter can
// draw. All items of one look share a shape, so the list stays short however large the
// network is.

import { outlineShapes } from "./basemap.js";
import {
  answerLinks,
  answerWidth,
  backdrop,
  emphasisOf,
  hasGlow,
  isCrowded,
} from "./emphasis.js";
import { isLargeScene, tickedLines } from "./frame.js";
import {
  coursePoints,
  curve,
  distance,
  middleCurve,
  pointAt,
  shortWay,
  swollen,
  upTo,
} from "./geometry.js";
import { shortened, textWidth } from "./labels.js";
import { regionShapes, tagDrawing } from "./regions.js";
import { wedgeCounts, wedgeShapes } from "./wedges.js";

/** @import { Frame, FrameNode } from "./frame.js" */
/** @import { Curve, Line } from "./geometry.js" */
/** @import { Placement } from "./labels.js" */
/** @import { Emphasis, LineLook, NodeLook, Point } from "../types.js" */
/** @import { Theme } from "../theme.js" */

/**
 * @typedef {object} Pen
 * @property {(a: Point, b: Point) => void} line
 * @property {(way: Point[]) => void} curve
 * @property {(points: Point[]) => void} polyline
 * @property {(corners: Point[]) => void} polygon
 * @property {(centre: Point, radius: number) => void} circle
 */
/**
 * @typedef {Point & {data: string, scale: number}} Path SVG path data that is only
 *   moved and scaled, which costs no time
 */
/**
 * @typedef {{name: string, stroke: string, width: number, dash: number[], fill: string,
 *   alpha: number, trace: (pen: Pen) => void, path?: Path}} Shape
 */
/**
 * A text is centred on its point unless it has `align`. An upright one reads from
 * bottom to top, and a plain one has no halo.
 * @typedef {Point & {name: string, text: string, colour: string, bold: boolean, alpha:
 *   number, align?: "start" | "end", upright?: boolean, plain?: boolean}} Text
 */
/**
 * @typedef {{shapes: Shape[], texts: Text[], fontSize: number, paper: string}} Drawing
 */
/**
 * @typedef {{theme: Theme, scale: number, fontSize: number, project: (point: Point) =>
 *   Point, placements: Placement[]}} Setting
 */

const STUD = 1.9; // a radius in pixels, which the line's width adds to
const PIP = 8; // the largest size of a mark on a wedge, before it is scaled
const UNMARKED_KINDS = ["node", "unplaced", "class", "empty", "chain"];

/**
 * @template {{alpha: number}} Item
 * @param {Item[]} items
 * @param {(item: Item) => string} kindOf
 * @param {Record<string, unknown>} order
 * @returns {[string, Item[]][]} the items of each look and opacity, in the order of the
 *   looks
 */
function batches(items, kindOf, order) {
  /** @type {Map<string, Map<number, Item[]>>} */
  const kinds = new Map(Object.keys(order).map((kind) => [kind, new Map()]));
  for (const item of items) {
    const byAlpha = item.alpha > 0 ? kinds.get(kindOf(item)) : undefined;
    const batch = byAlpha?.get(item.alpha);
    if (batch) batch.push(item);
    else byAlpha?.set(item.alpha, [item]);
  }
  return [...kinds].flatMap(([kind, byAlpha]) =>
    [...byAlpha.values()].map((some) => /** @type {[string, Item[]]} */ ([kind, some])),
  );
}

/** @param {Pen} pen @param {Point} centre @param {string} shape @param {number} size */
function traceNode(pen, { x, y }, shape, size) {
  const at = (/** @type {number} */ dx, /** @type {number} */ dy) => ({
    x: x + dx * size,
    y: y + dy * size,
  });
  if (shape === "circle") pen.circle({ x, y }, size);
  else if (shape === "diamond") pen.polygon([at(0, -1), at(1, 0), at(0, 1), at(-1, 0)]);
  else if (shape === "wedge") pen.polygon([at(-1.6, 0), at(1.6, -1), at(1.6, 1)]);
  else if (shape === "square")
    pen.polygon([at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)]);
  else for (const side of [-1, 1]) pen.line(at(-0.9, 0.9 * side), at(0.9, -0.9 * side));
}

/**
 * @param {string} name
 * @param {NodeLook} look
 * @param {() => Point[]} centres
 * @param {Theme} theme
 * @param {number} scale
 * @returns {Shape}
 */
export function nodeShape(name, look, centres, { palette }, scale, alpha = 1) {
  const outlined =
    look.shape === "cross" || (look.fill !== undefined && look.size * scale > 2.5);
  return {
    name,
    stroke: outlined ? palette[look.colour] : "",
    width: (look.shape === "cross" ? 2.6 : 1.6) * Math.max(scale, 0.6),
    dash: [],
    fill: look.shape === "cross" ? "" : palette[look.fill ?? look.colour],
    alpha,
    trace: (pen) =>
      centres().forEach((centre) =>
        traceNode(pen, centre, look.shape, look.size * scale),
      ),
  };
}

/** @param {Pen} pen @param {Curve} way @param {number} share how far along it */
function traceAcross(pen, way, share) {
  const { x, y } = pointAt(way, share);
  const angle = Math.atan2(way[3].y - way[0].y, way[3].x - way[0].x) + 1.2;
  const [dx, dy] = [9 * Math.cos(angle), 9 * Math.sin(angle)];
  pen.line({ x: x - dx, y: y - dy }, { x: x + dx, y: y + dy });
}

/**
 * @param {string} name
 * @param {LineLook} look
 * @param {(Line & {grown?: number})[]} lines
 * @param {Pick<Setting, "theme" | "scale" | "project">} setting
 * @param {Emphasis} [emphasis] for the links of an answer
 * @returns {Shape}
 */
export function lineShape(
  name,
  look,
  lines,
  { theme, scale, project },
  alpha = 1,
  emphasis = undefined,
) {
  // Thousands of lines are drawn one pixel wide and solid, which is several times
  // faster and no harder to read.
  const hairline = !emphasis && scale < 0.4 && lines.length > 150;
  const pieces = lines[0]?.seams ? lines.flatMap(shortWay) : lines;
  const trace = (/** @type {Pen} */ pen) => {
    for (const { a, b, bend, course, grown = 1 } of /** @type {typeof lines} */ (
      pieces
    )) {
      const [from, to] = [project(a), project(b)];
      if (!bend && !course && !look.slash && !look.studs && !look.across) {
        pen.line(from, to);
        continue;
      }
      const way = swollen(
        middleCurve({ a: from, b: to, bend, course }),
        emphasis?.span ?? 0,
      );
      if (look.across) {
        traceAcross(pen, way, look.across);
        continue;
      }
      if (course) pen.polyline(coursePoints(from, to, course));
      else pen.curve(grown < 1 ? upTo(way, grown) : way);
      for (const share of look.studs ?? []) pen.circle(pointAt(way, share), STUD);
      if (look.slash) traceAcross(pen, way, 0.5);
    }
  };
  let width = Math.max(1, look.width * Math.max(scale, 0.55));
  if (hairline && look.colour !== "weak") width = 1;
  if (emphasis) width = answerWidth(look, width, emphasis);
  return {
    name,
    stroke: theme.palette[look.colour],
    width,
    dash: hairline ? [] : (look.dash ?? []),
    fill: "",
    alpha,
    trace,
  };
}

/** An outline would fill so small a mark. @param {NodeLook} look */
function pipOf({ shape, size, colour, fill = "paper" }) {
  return { shape, size: Math.min(size, PIP), colour: fill === "paper" ? colour : fill };
}

/**
 * A few links in a crowd: at full size, and if short, swollen and over a glow.
 * @param {string} name
 * @param {LineLook} look
 * @param {Frame["links"]} links
 * @param {Setting} setting
 */
function glowingShapes(name, look, links, setting) {
  const { glow, few_links: emphasis } = setting.theme.look.answer;
  const [{ alpha }] = links;
  const fullSize = { ...setting, scale: 1 };
  const lengthOf = (/** @type {Line} */ { a, b }) =>
    distance(setting.project(a), setting.project(b));
  const short = links.filter((link) => lengthOf(link) < glow.longest);
  // Dashes would leave nothing of a loop.
  const loops = links.filter((link) => lengthOf(link) < emphasis.span);
  const arcs = links.filter((link) => !loops.includes(link));
  const under = { colour: look.colour, width: glow.width };
  return [
    lineShape("glow", under, short, fullSize, alpha * glow.opacity, emphasis),
    lineShape(name, look, arcs, fullSize, alpha, emphasis),
    lineShape(name, { ...look, dash: [] }, loops, fullSize, alpha, emphasis),
  ];
}

/** @param {FrameNode} node @param {Placement[]} placements */
function labelOffset({ key }, placements) {
  return placements[0]?.nodes.get(key) ?? placements[1]?.nodes.get(key);
}

/** @param {FrameNode[]} nodes @param {Setting} setting */
export function nodeLabels(
  nodes,
  { theme: { palette }, project, placements, fontSize },
) {
  /** @type {Text[]} */
  const texts = [];
  if (!placements.some((placed) => placed?.nodes.size)) return texts;
  for (const node of nodes) {
    const offset = labelOffset(node, placements);
    if (!offset || !node.alpha || !node.label) continue;
    const { x, y } = project(node);
    const half = offset.text ? textWidth(offset.text, fontSize) / 2 : 0;
    texts.push({
      name: "node",
      x: x + offset.x - half,
      align: offset.text ? "start" : undefined,
      y: y + offset.y,
      text: offset.text ?? shortened(node.label),
      colour: offset.bold ? palette.second : palette.ink,
      bold: Boolean(offset.bold),
      alpha: node.alpha,
    });
  }
  return texts;
}

/**
 * The thin lines from nodes to names that had no room beside them.
 * @param {FrameNode[]} nodes
 * @param {Setting} setting
 * @returns {Shape}
 */
function leaderShape(nodes, { theme, project, placements }) {
  const trace = (/** @type {Pen} */ pen) => {
    for (const node of nodes) {
      const tip = labelOffset(node, placements)?.tip;
      if (!tip || !node.label || node.alpha < 0.5) continue;
      const { x, y } = project(node);
      pen.line({ x, y }, { x: x + tip.x, y: y + tip.y });
    }
  };
  return strokeShape("leaders", theme.palette.ink, 0.7, trace);
}

/**
 * @param {string} name
 * @param {string} stroke
 * @param {number} width
 * @param {Shape["trace"]} trace
 * @returns {Shape}
 */
function strokeShape(name, stroke, width, trace) {
  return { name, stroke, width, dash: [], fill: "", alpha: 1, trace };
}

/** @param {Frame} frame @param {Setting} setting @returns {Drawing} */
export function drawingOf(frame, setting) {
  const { theme, scale, project, fontSize, placements } = setting;
  const { look, palette } = theme;
  /** @type {Shape[]} */
  const shapes = frame.hulls.map(({ lines, triangles, alpha }) => ({
    name: "hull",
    stroke: palette.tint,
    fill: palette.tint,
    width: 18 * scale,
    dash: [],
    alpha,
    trace: (pen) => {
      for (const [a, b] of lines) pen.line(project(a), project(b));
      for (const corners of triangles) pen.polygon(corners.map(project));
    },
  }));
  if (frame.hulls.length) {
    // A node of no class may lie within a hull's outline, so it gets a clearing.
    const inHull = new Set(frame.hulls.flatMap((hull) => hull.lines.flat()));
    const outside = () =>
      frame.nodes.filter((node) => !inHull.has(node) && node.alpha === 1).map(project);
    const clearing = { shape: "circle", size: 12, colour: "paper" };
    shapes.push(nodeShape("clearings", clearing, outside, theme, scale));
  }
  const wedges = frame.wedges ?? [];
  shapes.push(
    ...regionShapes(frame.regions ?? [], setting),
    ...outlineShapes(frame, setting),
    ...wedgeShapes(wedges, setting),
  );
  const { few, few_scale: fewScale, folded_scale: foldedScale } = look.camera;
  const isLarge = isLargeScene(frame.scene, look);
  const scaleOf = (/** @type {unknown[]} */ marks, least = 0) =>
    Math.max(scale, isLarge && marks.length <= few ? fewScale : least);
  const folded = frame.folded ?? [];
  const about = new Set(frame.about);
  /** @type {(name: string, look: NodeLook, some: FrameNode[], size: number) => void} */
  const addMarks = (name, style, some, size) => {
    const centres = () => some.map(project);
    if (some.length)
      shapes.push(nodeShape(name, style, centres, theme, size, some[0].alpha));
  };
  /** @param {"halos" | "nodes"} group @param {(node: FrameNode) => string} kindOf */
  const addNodes = (group, kindOf) => {
    const isMarked = (/** @type {FrameNode} */ node) =>
      !UNMARKED_KINDS.includes(kindOf(node));
    // Corners on the wedges would only be noise behind a link.
    const pips = group === "nodes" && frame.links.length ? [] : folded.filter(isMarked);
    for (const [kind, some] of batches(pips, kindOf, look[group]))
      addMarks(`folded ${kind}`, pipOf(look[group][kind]), some, foldedScale);
    for (const [kind, some] of batches(frame.nodes, kindOf, look[group])) {
      const [name, style] = [`${group} ${kind}`, look[group][kind]];
      const alike = [...some, ...folded.filter((node) => kindOf(node) === kind)];
      let size = scaleOf(alike, group === "halos" ? 0.4 : 0);
      if (group === "nodes" && UNMARKED_KINDS.includes(kind)) size = scale;
      const rest = some.filter((node) => !about.has(node));
      const subject = some.filter((node) => about.has(node));
      addMarks(name, style, rest, size);
      addMarks(name, style, subject, Math.max(size, fewScale));
    }
  };
  for (const [band, style] of frame.shades
    ? [...look.shades.entries()].reverse()
    : []) {
    const isInBand = (/** @type {FrameNode} */ node) => node.shade === band;
    addMarks(
      `folded shade ${band}`,
      pipOf(style),
      folded.filter(isInBand),
      foldedScale,
    );
    addMarks(
      `shade ${band}`,
      style,
      frame.nodes.filter(isInBand),
      Math.max(scale, 0.4),
    );
  }
  addNodes("halos", (node) => node.halo);
  // In a crowd, plain nodes go pale and to the back, so that the weak spots and the
  // links stand out.
  const crowded = isCrowded(frame, look, scale);
  const isOnLinks = about.size > 0 && frame.links.length > 0;
  const paleKinds = isOnLinks ? ["node", "leaf", "fork"] : ["node"];
  const isPale = (/** @type {FrameNode} */ node) =>
    crowded && paleKinds.includes(node.kind) && !about.has(node);
  const plain = () =>
    frame.nodes.filter((node) => isPale(node) && node.alpha > 0.5).map(project);
  const pale = { ...look.nodes.node, colour: "line" };
  if (crowded) shapes.push(nodeShape("nodes node", pale, plain, theme, scale));
  for (const [kind, some] of batches(frame.edges, (edge) => edge.kind, look.edges)) {
    const style = crowded && kind === "edge" ? look.edges.faint : look.edges[kind];
    const isPlain = ["edge", "faint", "weak"].includes(kind);
    const sized = isPlain ? setting : { ...setting, scale: scaleOf(some) };
    const alike = frame.about && frame.edges.filter((edge) => edge.kind === kind);
    const quiet = alike ? backdrop(alike, style, setting) : { style, opacity: 1 };
    const alpha = Math.min(some[0].alpha, quiet.opacity);
    shapes.push(lineShape(`edges ${kind}`, quiet.style, some, sized, alpha));
  }
  const emphasis = emphasisOf(answerLinks(frame, look), look, setting);
  /** @type {Shape[]} over all other links, and in a crowd over the nodes too */
  const answer = [];
  const links = batches(frame.links, (link) => link.arc.kind, look.links);
  const glows = hasGlow(frame, look, scale);
  for (const [kind, some] of links) {
    const [name, style, { alpha }] = [`links ${kind}`, look.links[kind], some[0]];
    const thinned = some.length > 150 ? 0.35 * alpha : alpha;
    if (look.answer.kinds.includes(kind))
      answer.push(lineShape(name, style, some, setting, alpha, emphasis));
    else if (glows) answer.unshift(...glowingShapes(name, style, some, setting));
    else shapes.push(lineShape(name, style, some, setting, thinned));
  }
  const ticked = tickedLines(frame, look);
  if (ticked.length) answer.push(lineShape("tick", look.tick, ticked, setting));
  if (!crowded) shapes.push(...answer);

  const texts = nodeLabels(frame.nodes, setting);
  for (const link of frame.links) {
    const { arc, alpha, grown } = link;
    const place = placements[0].links.get(arc.key);
    if (!place || grown < place.share) continue;
    const [{ a, b, bend }] = shortWay(link);
    const { x, y } = pointAt(curve(project(a), project(b), bend), place.share);
    const colour = palette[look.links[arc.kind].colour];
    texts.push({
      name: "link",
      x: x + place.x,
      y: y + place.y,
      text: shortened(arc.label),
      colour,
      bold: true,
      alpha,
    });
  }
  // A link's line stops short of its label.
  const gaps = texts.filter(({ name, alpha }) => name === "link" && alpha === 1);
  const traceGaps = (/** @type {Pen} */ pen) => {
    for (const { x, y, text } of gaps) {
      const half = Math.max(0, textWidth(text, fontSize) / 2 - fontSize / 3);
      pen.line({ x: x - half, y }, { x: x + half, y });
    }
  };
  shapes.push(strokeShape("gaps", palette.paper, 1.2 * fontSize, traceGaps));
  shapes.push(leaderShape(frame.nodes, setting));
  addNodes("nodes", (node) => (isPale(node) ? "" : node.kind));
  if (crowded) shapes.push(...answer);
  const tags = tagDrawing(frame.regions ?? [], setting);
  return {
    shapes: [...shapes, ...tags.shapes],
    texts: [...wedgeCounts(wedges, setting), ...texts, ...tags.texts],
    fontSize,
    paper: palette.paper,
  };
}
