// A reading ties one thing to the structure: a sentence, and marks on both pictures.

import { cutThrough, sideOf } from "../player/cuts.js";
import { circuitTree, coverageOf } from "./coverage.js";
import { aboutCut, aboutJoining, aboutLink, aboutNode } from "./structure_words.js";

/** @import { CutStructure, Passage, Pieces } from "./coverage.js" */
/** @import { Sheet } from "./store.js" */
/** @import { Arc, Marks } from "../types.js" */

/** @typedef {{nodes?: Marks, edges?: Marks, members?: number[]}} SheetMarks */
/**
 * @typedef {{text: string, nodes?: Marks, edges?: Marks, links?: Arc[], onSheet?:
 *   SheetMarks}} Reading
 */

/**
 * @param {CutStructure | Pieces} structure
 * @param {Sheet} sheet
 * @param {number[]} ends of a link that is not there yet, on the sheet
 * @returns {Reading}
 */
export function readLink(structure, sheet, [u, v]) {
  const name = `${sheet.nodes[u].label}–${sheet.nodes[v].label}`;
  const [one, other] = [u, v].map((node) => structure.scene.home[node]);
  const link = { key: `${u} ${v}`, u: one, v: other, kind: "candidate", label: "" };
  const ends = one === other ? { nodes: { focus: [one] } } : { links: [link] };
  if (!("circuits" in structure))
    return { text: aboutJoining(structure, one !== other, name), ...ends };
  const coverage = coverageOf(structure, u, v);
  const { parts, passages } = coverage;
  const lit = indicesOf(sheet.edges, ([a, b]) => parts[a] !== parts[b]);
  return {
    text: aboutLink(structure, coverage, name),
    ...ends,
    edges: passedEdges(structure, passages),
    // No edge stands for the loss of a cut node.
    onSheet: structure.kind === "hubs" ? {} : { edges: { lit } },
  };
}

/** @param {CutStructure} structure @param {Passage[]} passages @returns {Marks} */
function passedEdges({ kind, rings }, passages) {
  const edgesOf = (/** @type {Passage} */ { circuit }) => rings[circuit];
  if (kind === "tree") return { lit: passages.flatMap(edgesOf) };
  if (kind === "hubs") {
    const spokes = passages.map(({ circuit, low, high }) => [
      rings[circuit][low],
      rings[circuit][high],
    ]);
    return { lit: spokes.flat() };
  }
  const ways = passages.map(({ circuit, low, high }) => {
    const ring = rings[circuit];
    const both = [ring.slice(low, high), [...ring.slice(high), ...ring.slice(0, low)]];
    return both.sort((one, other) => one.length - other.length);
  });
  return {
    "one way": ways.flatMap(([shorter]) => shorter),
    "other way": ways.flatMap(([, longer]) => longer),
  };
}

/**
 * @param {CutStructure} structure
 * @param {number} node of the scene
 * @returns {Reading}
 */
export function readNode(structure, node) {
  // A block holds its cut nodes too.
  const isBlock = structure.kind === "hubs" && node < structure.nodeCount;
  const homes = [node, ...(isBlock ? circuitTree(structure)[node] : [])];
  const members = indicesOf(structure.scene.home, (home) => homes.includes(home));
  return {
    text: aboutNode(structure, node, members.length),
    nodes: { focus: [node] },
    onSheet: { members },
  };
}

/**
 * @param {CutStructure} structure
 * @param {Sheet} sheet
 * @param {number} edge of the scene
 * @returns {Reading}
 */
export function readEdge(structure, sheet, edge) {
  const { kind, scene } = structure;
  if (kind === "hubs") return readNode(structure, scene.edges[edge][0]);
  const cut = cutThrough(scene, edge, edge);
  const isCutOff = sideOf(scene, cut);
  const isInside = scene.home.map((node) => isCutOff[node]);
  const side = indicesOf(isInside, Boolean);
  const crossing = indicesOf(sheet.edges, ([a, b]) => isInside[a] !== isInside[b]);
  return {
    text: aboutCut(structure, side.length),
    nodes: { side: indicesOf(isCutOff, Boolean) },
    edges: { cut },
    onSheet: { nodes: { side }, edges: { cut: crossing } },
  };
}

/** @template Item @param {Item[]} items @param {(item: Item) => boolean} test */
function indicesOf(items, test) {
  return [...items.keys()].filter((at) => test(items[at]));
}
