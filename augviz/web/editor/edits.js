// Every edit makes a new sheet and leaves the old one as it was, which is all that undo
// needs.

import { distance } from "../picture/geometry.js";
import { Objection } from "./store.js";

/** @import { Sheet, SheetLink, SheetNode } from "./store.js" */
/** @import { Point } from "../types.js" */

/** @typedef {{nodes: number[], edges: number[], links: number[]}} Selection */

/** @type {Selection} */
export const NOTHING = { nodes: [], edges: [], links: [] };

/** @type {Sheet} until the server has sent one */
export const NO_SHEET = {
  graph: "{}",
  projection: [1, null],
  box: [0, 0, 1, 1],
  unit: 1,
  nodes: [],
  edges: [],
  links: null,
};

/** Returns A, B, …, Z, AA, AB, …: the first that is free. @param {Sheet} sheet */
function freeLabel({ nodes }) {
  const taken = new Set(nodes.map((node) => node.label));
  for (let number = 1; ; number++) {
    let label = "";
    for (let rest = number; rest; rest = Math.floor((rest - 1) / 26))
      label = String.fromCharCode(65 + ((rest - 1) % 26)) + label;
    if (!taken.has(label)) return label;
  }
}

/** @param {Sheet} sheet @param {Point} place @returns {Sheet} */
export function addNode(sheet, { x, y }) {
  return { ...sheet, nodes: [...sheet.nodes, { x, y, label: freeLabel(sheet) }] };
}

/** @param {Sheet} sheet @param {number} u @param {number} v @returns {Sheet} */
export function addEdge(sheet, u, v) {
  return { ...sheet, edges: [...sheet.edges, [u, v]] };
}

/**
 * A new candidate costs its length, rounded.
 * @param {Sheet} sheet
 * @param {number} u
 * @param {number} v
 * @returns {Sheet}
 */
export function addLink(sheet, u, v) {
  const length = distance(sheet.nodes[u], sheet.nodes[v]) * sheet.unit;
  const cost = String(length >= 1 ? Math.round(length) : Number(length.toPrecision(2)));
  return { ...sheet, links: [...(sheet.links ?? []), { u, v, cost, weight: "1" }] };
}

/**
 * @param {Sheet} sheet
 * @param {number} index
 * @param {Partial<SheetLink>} change
 * @returns {Sheet}
 */
export function changeLink(sheet, index, change) {
  if (!sheet.links?.[index]) return sheet;
  const link = { ...sheet.links[index], ...change };
  return { ...sheet, links: sheet.links.with(index, link) };
}

/**
 * @param {Sheet} sheet
 * @param {number} index
 * @param {Partial<SheetNode>} change
 * @returns {Sheet}
 */
export function changeNode(sheet, index, change) {
  const node = { ...sheet.nodes[index], ...change };
  return { ...sheet, nodes: sheet.nodes.with(index, node) };
}

export const NO_TERMINALS =
  "Terminals cannot go with node connectivity. " +
  "Choose Edges under “What may fail” first.";

/** Terminals are for edge connectivity. @param {Sheet} sheet */
export function allowsTerminals(sheet) {
  return JSON.parse(sheet.graph).connectivity !== "node";
}

/** @param {Sheet} sheet @param {number} index @returns {Sheet} */
export function toggleTerminal(sheet, index) {
  if (!allowsTerminals(sheet)) throw new Objection(NO_TERMINALS);
  const { terminal, ...spare } = sheet.nodes[index];
  const toggled = terminal ? spare : { ...spare, terminal: true };
  return { ...sheet, nodes: sheet.nodes.with(index, toggled) };
}

/** @param {Sheet} sheet @param {number[]} indices @param {Point} by @returns {Sheet} */
export function move(sheet, indices, by) {
  const nodes = [...sheet.nodes];
  for (const index of indices) {
    const { x, y, label, id, terminal } = nodes[index];
    nodes[index] = { x: x + by.x, y: y + by.y, label, id, terminal };
  }
  return { ...sheet, nodes };
}

/** @param {Sheet} sheet @param {Selection} gone @returns {Sheet} */
export function remove(sheet, gone) {
  let count = 0;
  const number = sheet.nodes.map((_, node) =>
    gone.nodes.includes(node) ? -1 : count++,
  );
  const edges = sheet.edges
    .filter((_, at) => !gone.edges.includes(at))
    .map((ends) => ends.map((end) => number[end]));
  const links = sheet.links
    ?.filter((_, at) => !gone.links.includes(at))
    .map((link) => ({ ...link, u: number[link.u], v: number[link.v] }));
  return {
    ...sheet,
    nodes: sheet.nodes.filter((_, node) => number[node] >= 0),
    courses: coursesWithout(sheet, gone.edges),
    edges: edges.filter((ends) => !ends.includes(-1)),
    links: links?.filter(({ u, v }) => u >= 0 && v >= 0) ?? null,
  };
}

/**
 * Parallel edges take their lines in order, so a removed one must take its own along.
 * @param {Sheet} sheet @param {number[]} gone
 */
function coursesWithout({ courses, nodes, edges }, gone) {
  if (!courses || !gone.length) return courses;
  const spanOf = (/** @type {unknown[]} */ ends) => ends.map(String).sort().join(" ");
  /** @type {number[][][]} */
  const lines = JSON.parse(courses);
  const spans = lines.map((line) => spanOf([line[0], line.at(-1)]));
  const kept = edges.flatMap((ends, edge) => {
    const found = spans.indexOf(spanOf(ends.map((end) => nodes[end].at)));
    if (found < 0) return [];
    spans[found] = "taken";
    return gone.includes(edge) ? [] : [lines[found]];
  });
  return JSON.stringify(kept);
}

/**
 * Returns the first point of a coarse grid with no node near it.
 * @param {Sheet} sheet
 * @returns {Point}
 */
export function freePlace({ nodes, box: [left, top, right, bottom] }) {
  for (let columns = 6; ; columns *= 2) {
    const gap = Math.max(right - left, bottom - top, 1e-6) / columns;
    for (let row = 0; (row + 0.5) * gap <= Math.max(bottom - top, gap); row++) {
      for (let column = 0; column < columns; column++) {
        const place = {
          x: left + (column + 0.5) * gap,
          y: top + (row + 0.4 + 0.3 * (column % 2)) * gap,
        };
        if (nodes.every((node) => distance(node, place) > gap / 2)) return place;
      }
    }
  }
}
