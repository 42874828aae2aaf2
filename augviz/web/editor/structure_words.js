// What is said beside the sheet: of the whole structure, of one node, and of a link.

import { counted } from "../dom.js";
import { circuitTree } from "./coverage.js";

/** @import { Coverage, CutStructure, Pieces, Structure } from "./coverage.js" */

const TITLES = {
  tree: "The tree of cuts",
  cactus: "The cactus of cuts",
  hubs: "The tree of blocks",
  pieces: "The pieces",
  block: "The tree of blocks",
  blank: "The tree of cuts",
  large: "The tree of cuts",
};
const MEANINGS = {
  leaf: "Leaf: a corner at an end, and a cut by itself",
  fork: "Junction: a corner where the way branches",
  hollow: "Empty node: a corner that keeps cuts apart",
  chain: "Chain node: no corner, just between two others",
};
const CACTUS_MEANINGS = {
  leaf: "Leaf: a corner on just one ring, and a cut by itself",
  fork: "Junction: a corner where rings meet",
  chain: "Chain node: no corner, just between two rings of two",
};
const INVITATION =
  "Click the sheet for a node, and drag from node to node for an edge. " +
  "A picture of the network's weakest cuts grows here.";
const WHY_CORNERS =
  "The algorithm keeps only the corners ◆, as a link's end can always slide along " +
  "a chain to one. Point at any node or edge.";
const TERMINALS =
  "These are the cuts between all nodes; only those that part terminals need a link.";

/** @param {Structure} structure */
export function titleOf(structure) {
  const hasPins = "scene" in structure && structure.hasPins;
  return TITLES[structure.kind] + (hasPins ? ", with the pinned links" : "");
}

/** @param {Structure} structure */
export function overview(structure) {
  if (structure.kind === "large")
    return "This network is too large to show its cuts while you draw.";
  if (!("scene" in structure)) return INVITATION;
  if (!("circuits" in structure)) return piecesOverview(structure);
  const lesson = structure.hasTerminals ? TERMINALS : WHY_CORNERS;
  if (structure.kind === "hubs")
    return `Each square is a cut node, whose loss splits the network. ${lesson}`;
  const cut =
    structure.kind === "tree" ? "Each edge here is" : "Any two edges of a ring are";
  return `${cut} a cut: ${loss(structure)} there splits the network. ${lesson}`;
}

/** @param {Pieces} pieces */
function piecesOverview({ kind, scene }) {
  if (kind === "block")
    return "It is all one block: no one lost node splits it, so it has no corners.";
  if (scene.nodes.length === 1) return INVITATION;
  return (
    `The network is in ${counted(scene.nodes.length, "piece")}. ` +
    "Once they are joined, you see here where it can be cut."
  );
}

/**
 * Returns each look of a node that the picture has, with its meaning and count.
 * @param {CutStructure} structure
 */
export function keyLines({ kind, marks }) {
  return Object.entries({ ...MEANINGS, ...(kind === "cactus" && CACTUS_MEANINGS) })
    .filter(([look]) => marks[look].length)
    .map(([look, meaning]) => {
      const count = marks[look].length.toLocaleString("en");
      return { look, text: `${meaning} (${count})` };
    });
}

/**
 * @param {CutStructure} structure
 * @param {number} node of the scene
 * @param {number} size how many of the network's nodes it holds
 */
export function aboutNode(structure, node, size) {
  const { kind, scene, marks, nodeCount } = structure;
  const name = scene.nodes[node].label || "This empty node";
  const degree = circuitTree(structure)[node].length;
  if (node >= nodeCount)
    return `${name} is a cut node: losing it leaves ${degree} pieces.`;
  const verdict = `${name} is ${role(structure, node, degree)}`;
  if (marks.hollow.includes(node))
    return `${verdict} It holds no node of the network, and only keeps cuts apart.`;
  if (size < 2) return verdict;
  if (kind === "hubs") return `${verdict} It is a block of ${size} nodes.`;
  return `${verdict} It holds ${size} nodes that no weakest cut parts.`;
}

/** @param {CutStructure} structure @param {number} node @param {number} degree */
function role(structure, node, degree) {
  const { kind, marks } = structure;
  if (marks.chain.includes(node))
    return "no corner: it only lies between two others, so a link's end can slide on.";
  if (degree === 1)
    return (
      `a corner, a leaf: ${loss(structure)} cuts it off, ` +
      "unless a new link ends in it."
    );
  if (kind === "cactus" && degree === 2)
    return "a corner: it lies on a ring of three or more, so it is in no chain.";
  if (degree === 2) return "a corner: three or more branches meet at its cut node.";
  const parts = kind === "cactus" ? "rings" : "branches";
  return `a corner: ${degree} ${parts} meet in it, so it is in no chain.`;
}

/** @param {CutStructure} structure @param {number} size of the smaller side */
export function aboutCut(structure, size) {
  return `A cut: ${loss(structure)} here cuts off ${counted(size, "shaded node")}.`;
}

/** @param {CutStructure} structure @param {Coverage} coverage @param {string} name */
export function aboutLink(structure, { covered, leaves, passages }, name) {
  const { kind, cutCount } = structure;
  const [verb, noun] = kind === "hubs" ? ["mends", "cut node"] : ["covers", "cut"];
  const cuts = counted(cutCount, noun);
  if (covered === cutCount) {
    const all = cutCount === 1 ? `the only ${noun}` : `all ${cuts}`;
    const gain = `With it, ${loss(structure)} cannot split the network.`;
    return `${name} ${verb} ${all}. ${gain}`;
  }
  const share = `${covered ? covered.toLocaleString("en") : "none"} of the ${cuts}`;
  const left = `${leaves.toLocaleString("en")} leaves remain`;
  const effect = `${name} ${verb} ${share}; ${left}.`;
  if (!passages.length) return `${effect} No weakest cut parts its ends.`;
  if (kind === "cactus")
    return `${effect} A covered cut has one edge on each of the two marked ways.`;
  const narrowed = passages.length - covered;
  if (kind === "tree" || !narrowed) return effect;
  const others = counted(narrowed, "other cut node");
  return `${effect} At ${others} it joins only two of the sides.`;
}

/** @param {Pieces} pieces @param {boolean} joins @param {string} name */
export function aboutJoining({ scene }, joins, name) {
  const count = scene.nodes.length;
  if (count === 1) return `${name} stays inside the one block.`;
  if (!joins) return `${name} stays inside one piece; ${count} pieces remain.`;
  if (count === 2) return `${name} joins the last two pieces.`;
  return `${name} joins two pieces; ${count - 1} pieces remain.`;
}

/** @param {CutStructure} structure */
function loss({ kind, connectivity }) {
  if (kind === "hubs") return "losing one node";
  return connectivity === 1 ? "losing one edge" : `losing ${connectivity} edges`;
}
