// The sheet as a picture: its scene, the marks of the selection and the live answer,
// and the keyboard's handles.

import { fanned } from "../picture/routes.js";

/** @import { Selection } from "./edits.js" */
/** @import { SheetMarks } from "./readings.js" */
/** @import { Sheet, SheetLink } from "./store.js" */
/** @import { Handle } from "../picture/pane.js" */
/** @import { Arc, Basemap, Scene, View } from "../types.js" */

/**
 * @typedef {object} Live the server's answer for one revision of the sheet
 * @property {string} revision
 * @property {number} version
 * @property {number[]} weak edges of the weakest cuts
 * @property {number[]} hubs cut nodes
 * @property {{row: number, u: number, v: number, label: string}[]} chosen
 */

/** @typedef {{projection: Sheet["projection"], map: Basemap}} Ground */

// Of more candidates, only the chosen ones and those at a selected node are drawn.
export const MOST_DRAWN_LINKS = 45;
const MOST_EDGE_HANDLES = 300;

/** @param {Sheet} sheet @param {Ground | null} ground @returns {Scene} */
export function sheetScene(sheet, ground) {
  const nodes = sheet.nodes.map(({ x, y, label, terminal }, key) => ({
    key,
    x,
    y,
    label,
    kind: terminal ? "terminal" : undefined,
  }));
  return {
    title: "The drawing",
    nodes,
    edges: fanned(sheet.edges),
    box: sheet.box,
    map: mapOf(sheet, ground),
  };
}

/**
 * `rows` holds the row in the sheet of each candidate that is drawn.
 * @param {Sheet} sheet @param {Selection} selection @param {Live | null} live
 * @returns {{view: View, rows: number[]}}
 */
export function sheetView(sheet, selection, live) {
  const chosen = live?.chosen ?? [];
  const chosenRows = new Set(chosen.map(({ row }) => row));
  const listed = sheet.links ?? [];
  const rows = drawnRows(listed, selection, chosenRows);
  // Generated candidates are not on the sheet, so only the chosen ones can be drawn.
  const links = sheet.links
    ? rows.map((row) => candidateArc(listed[row], row, selection, chosenRows))
    : chosen.map(({ row, u, v, label }) => ({
        key: `link ${row}`,
        u,
        v,
        label,
        kind: "chosen",
      }));
  const view = {
    scene: "",
    nodes: { hub: live?.hubs ?? [], focus: selection.nodes },
    edges: { weak: live?.weak ?? [], selected: selection.edges },
    links,
  };
  return { view, rows };
}

/**
 * Returns the view with the structure's marks. The scene gets the hull that it needs.
 * @param {Scene} scene @param {View} view @param {SheetMarks} marks
 * @returns {View}
 */
export function markedView(scene, view, { nodes, edges, members }) {
  scene.hulls = members && [hullOf(scene, members)];
  return {
    ...view,
    nodes: { ...nodes, ...view.nodes },
    edges: { ...view.edges, ...edges },
    hulls: Boolean(members),
    about: members,
  };
}

/**
 * A map outlasts edits, but not its projection.
 * @param {Sheet} sheet @param {Ground | null} ground
 */
function mapOf({ nodes, projection }, ground) {
  if (!ground || String(ground.projection) !== String(projection)) return undefined;
  const unplaced = [...nodes.keys()].filter((node) => nodes[node].at === null);
  return { ...ground.map, unplaced };
}

/** @param {Scene} scene @param {number[]} members */
function hullOf({ edges }, members) {
  const inside = new Set(members);
  const inner = edges
    .map(([u, v]) => [u, v])
    .filter((ends) => ends.every((end) => inside.has(end)));
  return { lines: [...inner, ...members.map((node) => [node, node])], triangles: [] };
}

/**
 * @param {SheetLink[]} links
 * @param {Selection} selection
 * @param {Set<number>} chosenRows
 */
function drawnRows(links, selection, chosenRows) {
  const rows = [...links.keys()];
  if (links.length <= MOST_DRAWN_LINKS) return rows;
  const node = selection.nodes.length === 1 ? selection.nodes[0] : -1;
  const touchesNode = (/** @type {SheetLink} */ { u, v }) => u === node || v === node;
  return rows.filter(
    (row) =>
      chosenRows.has(row) || selection.links.includes(row) || touchesNode(links[row]),
  );
}

/**
 * @param {SheetLink} link
 * @param {number} row
 * @param {Selection} selection
 * @param {Set<number>} chosenRows
 * @returns {Arc}
 */
function candidateArc({ u, v, cost, weight, mark }, row, selection, chosenRows) {
  let kind = "candidate";
  if (selection.links.includes(row)) kind = "selected";
  else if (mark === "pinned") kind = "pinned";
  else if (chosenRows.has(row)) kind = "chosen";
  else if (mark === "banned") kind = "banned";
  const label = weight === "1" ? cost : `${cost} (weight ${weight})`;
  return { key: `link ${row}`, u, v, kind, label };
}

/** @param {Sheet} sheet @param {Selection} selection @param {number[]} rows */
export function handlesOf({ nodes, edges, links }, selection, rows) {
  const candidates = rows.flatMap((row) => links?.[row] ?? []);
  const pair = (/** @type {number} */ u, /** @type {number} */ v) =>
    `${nodes[u].label} to ${nodes[v].label}`;
  /** @type {Handle[]} */
  const handles = nodes.map(({ label, terminal }, index) => ({
    kind: "nodes",
    index,
    name: terminal ? `Node ${label}, a terminal` : `Node ${label}`,
    pressed: selection.nodes.includes(index),
  }));
  if (edges.length <= MOST_EDGE_HANDLES)
    edges.forEach(([u, v], index) =>
      handles.push({ kind: "edges", index, name: `Edge ${pair(u, v)}` }),
    );
  candidates.forEach(({ u, v }, index) =>
    handles.push({ kind: "links", index, name: `Candidate ${pair(u, v)}` }),
  );
  return handles;
}
