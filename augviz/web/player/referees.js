// What the picks of a game leave open: read from the tree or cactus, or else found by
// augmenting paths in the network.

import { counted } from "../dom.js";
import { cutsOf, sideOf } from "./cuts.js";

/** @import { Arc, Demand, Scene, View } from "../types.js" */
/**
 * @typedef {object} Ruling
 * @property {string} open what is still to do, as a clause; empty if nothing is
 * @property {View} view shows that
 */
/** @typedef {(picks: Arc[]) => Ruling} Referee */

/** @param {Scene} structure @returns {Referee} */
export function structureReferee(structure) {
  const home = structure.home ?? [];
  const cuts = cutsOf(structure).map((edges) => ({
    edges,
    side: sideOf(structure, edges),
  }));
  return (picks) => {
    const links = picks
      .map((link) => ({ ...link, u: home[link.u], v: home[link.v] }))
      .filter(({ u, v }) => u !== v);
    const open = cuts.filter(({ side }) =>
      links.every(({ u, v }) => side[u] === side[v]),
    );
    const edges = {
      covered: structure.edges.map((_, edge) => edge),
      open: [...new Set(open.flatMap((cut) => cut.edges))],
    };
    return {
      open: open.length ? `${counted(open.length, "cut")} still open` : "",
      view: { scene: "structure", edges, links },
    };
  };
}

/** @param {Scene} network @param {Demand} demand @returns {Referee} */
export function flowReferee(network, { nodes: [first, ...others], paths }) {
  const edges = network.edges.map(([u, v]) => [u, v]);
  const count = network.nodes.length;
  return (links) => {
    const every = [...edges, ...links.map(({ u, v }) => [u, v])];
    // If each node has enough paths to the first, any two have.
    for (const other of others) {
      const { flow, reached } = maximumFlow(count, every, other, first, paths);
      if (flow === paths) continue;
      const [one, two] = [first, other].map((node) => network.nodes[node].label);
      const isSmaller = 2 * reached.size <= count;
      const side = [...network.nodes.keys()].filter(
        (node) => reached.has(node) === isSmaller,
      );
      const cut = [...edges.keys()].filter(
        (edge) => reached.has(edges[edge][0]) !== reached.has(edges[edge][1]),
      );
      const title = "A cut that is still open";
      return {
        open: `${one} and ${two} need ${counted(paths, "separate path")}, and have ${flow}`,
        view: { scene: "network", nodes: { side }, edges: { cut }, links, title },
      };
    }
    return { open: "", view: { scene: "network", links, title: "No cut is open" } };
  };
}

/**
 * Returns the number of edge-disjoint paths, up to `enough`. If there are fewer, the
 * nodes that were reached last are the source's side of a minimum cut.
 * @param {number} count of nodes
 * @param {number[][]} edges
 * @param {number} source
 * @param {number} sink
 * @param {number} enough
 */
function maximumFlow(count, edges, source, sink, enough) {
  // Arcs 2e and 2e + 1 are the two directions of edge e.
  const tails = edges.flat();
  const room = tails.map(() => 1);
  /** @type {number[][]} */
  const leaving = Array.from({ length: count }, () => []);
  tails.forEach((tail, arc) => leaving[tail].push(arc));
  for (let flow = 0; ; flow++) {
    /** By which arc each node was reached. */
    const reached = new Map([[source, -1]]);
    if (flow === enough) return { flow, reached };
    for (const node of reached.keys())
      for (const arc of leaving[node])
        if (room[arc] && !reached.has(tails[arc ^ 1])) reached.set(tails[arc ^ 1], arc);
    if (!reached.has(sink)) return { flow, reached };
    for (let node = sink; node !== source;) {
      const arc = /** @type {number} */ (reached.get(node));
      room[arc]--;
      room[arc ^ 1]++;
      node = tails[arc];
    }
  }
}
