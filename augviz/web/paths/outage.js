// What is left between two nodes, and who is cut off, once some lines and nodes fail. A
// line is an edge or, numbered after those, a new link.

import { disjointPaths } from "./menger.js";

/** @import { Menger, Network, Path } from "./menger.js" */
/** @import { SceneNode } from "../types.js" */

/** @typedef {{lines: Set<number>, nodes: Set<number>}} Failures */
/**
 * @typedef {Menger & {numbers: number[], intact: Path[], cutOff: number[]}} Outage each
 *   path has its number, from 1; `intact` are the paths without any failure
 */

/**
 * @param {Network[]} networks today's, and then that with the new links
 * @param {SceneNode[]} nodes
 * @param {number[]} pair
 * @param {Failures} failed
 * @returns {Outage[]}
 */
export function outagesOf(networks, nodes, [source, sink], failed) {
  /** @type {Map<number, number>} */
  let known = new Map();
  return networks.map((network) => {
    let left = disjointPaths(network, source, sink);
    const intact = left.paths;
    known = numbersByFirstLine(intact, known);
    /** @type {number[]} */
    let lost = [];
    if (failed.lines.size || failed.nodes.size) {
      const edges = network.edges.map((ends, line) => {
        const isDown = ends.some((end) => failed.nodes.has(end));
        // A loop is on no path, and keeps the lines' numbers.
        return isDown || failed.lines.has(line) ? [sink, sink] : ends;
      });
      left = disjointPaths({ ...network, edges }, source, sink);
      lost = cutOff(nodes, edges, failed.nodes);
    }
    const numbers = [...numbersByFirstLine(left.paths, known).values()];
    return { ...left, numbers, intact, cutOff: lost };
  });
}

/**
 * A path that starts as a known one does keeps its number, and so its look.
 * @param {Path[]} paths
 * @param {Map<number, number>} known
 */
function numbersByFirstLine(paths, known) {
  const firsts = paths.map(({ edges }) => edges[0]);
  const taken = new Set(firsts.map((line) => known.get(line)));
  const free = firsts.map((_, at) => at + 1).filter((number) => !taken.has(number));
  return new Map(firsts.map((line) => [line, known.get(line) ?? Number(free.shift())]));
}

/**
 * Returns the working nodes outside the part with the most terminals, and then nodes.
 * @param {SceneNode[]} nodes
 * @param {number[][]} edges
 * @param {Set<number>} failed
 */
function cutOff(nodes, edges, failed) {
  const leader = [...nodes.keys()];
  const partOf = (/** @type {number} */ node) => {
    while (leader[node] !== node) node = leader[node] = leader[leader[node]];
    return node;
  };
  for (const [u, v] of edges) leader[partOf(u)] = partOf(v);
  const working = [...nodes.keys()].filter((node) => !failed.has(node));
  const worth = nodes.map(() => 0);
  let main = 0;
  for (const node of working) {
    const part = partOf(node);
    worth[part] += nodes[node].kind === "terminal" ? nodes.length + 1 : 1;
    if (worth[part] > worth[main]) main = part;
  }
  return working.filter((node) => partOf(node) !== main);
}
