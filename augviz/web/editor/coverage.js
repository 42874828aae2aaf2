// What one more link would do to the weakest cuts, read off their tree or cactus.
//
// Nodes and circuits form a tree, in which circuit c is the vertex nodeCount + c. An
// edge of a tree is a circuit of two, and a cut node is a circuit through its blocks. A
// link pinches each circuit on its way, and the nodes on its way become one.

/** @import { Marks, Scene } from "../types.js" */

/**
 * @typedef {object} Cuts
 * @property {"tree" | "cactus" | "hubs"} kind
 * @property {Marks} marks of the corners and the chain nodes
 * @property {number} nodeCount the scene's further nodes are cut nodes
 * @property {number[][]} circuits the nodes of each, in cyclic order
 * @property {number[][]} rings the scene's edges for each
 * @property {number} connectivity
 * @property {number} cutCount of distinct cuts, or of cut nodes
 */
/**
 * @typedef {{scene: Scene & {home: number[]}, hasPins: boolean, hasTerminals: boolean}}
 *   Drawn
 */
/** @typedef {Drawn & Cuts} CutStructure */
/** @typedef {Drawn & {kind: "pieces" | "block"}} Pieces */
/**
 * @typedef {CutStructure | Pieces | {kind: "blank" | "large"}} Structure from
 *   augviz/app/live_structure.py
 */
/** @typedef {{circuit: number, low: number, high: number, length: number}} Passage */
/**
 * @typedef {object} Coverage
 * @property {number} covered cuts, or cut nodes that are none any more
 * @property {number} leaves that remain
 * @property {Passage[]} passages the circuits on its way, and the two places on each
 * @property {number[]} parts of each node of the network; two differ if a covered cut
 *   runs between them
 */

/**
 * Returns each vertex's neighbours.
 * @param {CutStructure} structure
 */
export function circuitTree({ nodeCount, circuits }) {
  /** @type {number[][]} */
  const circuitsAt = Array.from({ length: nodeCount }, () => []);
  circuits.forEach((nodes, circuit) => {
    for (const node of nodes) circuitsAt[node].push(nodeCount + circuit);
  });
  return [...circuitsAt, ...circuits];
}

/**
 * O(n).
 * @param {CutStructure} structure
 * @param {number} u a node of the network
 * @param {number} v another
 * @returns {Coverage}
 */
export function coverageOf(structure, u, v) {
  const { kind, scene, nodeCount, marks } = structure;
  const neighbours = circuitTree(structure);
  const above = parentsFrom(neighbours, scene.home[v]);
  const way = [scene.home[u]];
  for (const vertex of way)
    if (vertex !== scene.home[v]) way.push(Number(above.get(vertex)));

  const passages = passagesOn(way, structure);
  const merged = way.filter((vertex) => vertex < nodeCount);
  const degrees = merged.map((node) => neighbours[node].length);
  const pinches = passages.map(kind === "hubs" ? pinchedHub : pinchedRing);
  const degree =
    sum(degrees) - 2 * passages.length + sum(pinches.map(({ left }) => left));
  const lostLeaves = degrees.filter((count) => count === 1).length;
  // An empty node on just two circuits shows one cut twice.
  const repeats = merged.filter(
    (node, at) => scene.nodes[node].kind === "empty" && degrees[at] === 2,
  );
  const passed = new Set(passages.map(({ circuit }) => nodeCount + circuit));
  const partOf = neighbours.map((_, vertex) => vertex);
  for (const [vertex, parent] of above)
    if (!passed.has(parent)) partOf[vertex] = partOf[parent];
  return {
    covered: sum(pinches.map(({ covered }) => covered)) - repeats.length,
    leaves: marks.leaf.length - lostLeaves + Number(degree === 1),
    passages,
    parts: scene.home.map((node) => partOf[node]),
  };
}

/**
 * A cut takes one edge of each way round. A way of one edge leaves no circuit.
 * @param {Passage} passage
 */
function pinchedRing({ low, high, length }) {
  const ways = [high - low, length - high + low];
  return { covered: ways[0] * ways[1], left: ways.filter((way) => way > 1).length };
}

/** Two sides become one. @param {Passage} passage */
function pinchedHub({ length }) {
  return { covered: Number(length === 2), left: Number(length > 2) };
}

/**
 * A cut node at an end of the way is not passed.
 * @param {number[]} way @param {CutStructure} structure @returns {Passage[]}
 */
function passagesOn(way, { nodeCount, circuits }) {
  return way.slice(1, -1).flatMap((vertex, before) => {
    if (vertex < nodeCount) return [];
    const circuit = vertex - nodeCount;
    const nodes = circuits[circuit];
    const places = [way[before], way[before + 2]].map((node) => nodes.indexOf(node));
    const [low, high] = [Math.min(...places), Math.max(...places)];
    return [{ circuit, low, high, length: nodes.length }];
  });
}

/**
 * Returns each vertex's parent, in breadth-first order. The root is its own.
 * @param {number[][]} neighbours @param {number} root
 */
function parentsFrom(neighbours, root) {
  const above = new Map([[root, root]]);
  for (const vertex of above.keys())
    for (const next of neighbours[vertex])
      if (!above.has(next)) above.set(next, vertex);
  return above;
}

/** @param {number[]} numbers */
function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}
