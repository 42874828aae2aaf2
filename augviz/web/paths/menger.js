// The most disjoint paths between two nodes, the shortest such set, and the cut nearest
// to the source. This is augviz/graph/menger.py, which explains it, tie for tie.

/** @typedef {{length: number, nodes: number[], edges: number[]}} Path */
/** @typedef {{paths: Path[], cutEdges: number[], cutNodes: number[]}} Menger */
/**
 * @typedef {object} Network
 * @property {number} nodeCount
 * @property {number[][]} edges
 * @property {number[]} lengths positive integers; 1 where absent
 * @property {boolean} byNode
 */

/** @param {Network} network @param {number} source @param {number} sink */
export function disjointPaths(network, source, sink) {
  const residual = new Residual(network, source, sink);
  const edgeArcs = 2 * network.edges.length;
  let count = 0;
  let reached = residual.augment();
  for (; reached.has(sink); count++) reached = residual.augment();
  const cut = residual.arcsOutOf(reached);
  const paths = Array.from({ length: count }, () => {
    const arcs = residual.takePath().filter((arc) => arc < edgeArcs);
    return {
      length: arcs.reduce((sum, arc) => sum + residual.costs[2 * arc], 0),
      nodes: [source, ...arcs.map((arc) => residual.heads[2 * arc])],
      edges: arcs.map((arc) => arc >> 1),
    };
  });
  return {
    paths: paths.sort((one, other) => one.length - other.length),
    cutEdges: cut.filter((arc) => arc < edgeArcs).map((arc) => arc >> 1),
    cutNodes: cut.filter((arc) => arc >= edgeArcs).map((arc) => arc - edgeArcs),
  };
}

/** Arc a has the moves 2a, along it, and 2a + 1, back. */
class Residual {
  /** @type {number[]} */
  heads = [];
  /** @type {number[]} */
  costs = [];
  /** @type {number[]} */
  room = [];

  /** @param {Network} network @param {number} source @param {number} sink */
  constructor({ nodeCount, edges, lengths, byNode }, source, sink) {
    const toExit = byNode ? nodeCount : 0;
    this.start = source + toExit;
    this.sink = sink;
    /** @type {number[][]} */
    this.movesFrom = Array.from({ length: nodeCount + toExit }, () => []);
    this.potential = new Float64Array(nodeCount + toExit);
    edges.forEach(([u, v], edge) => {
      const isDirect = [u, v].every((end) => end === source || end === sink);
      const room = byNode && !isDirect ? 2 : 1;
      this.#addArc(u + toExit, v, lengths[edge] ?? 1, room);
      this.#addArc(v + toExit, u, lengths[edge] ?? 1, room);
    });
    for (let node = 0; node < toExit; node++) this.#addArc(node, node + toExit, 0, 1);
  }

  /**
   * @param {number} tail
   * @param {number} head
   * @param {number} cost
   * @param {number} room
   */
  #addArc(tail, head, cost, room) {
    this.movesFrom[tail].push(this.heads.length);
    this.movesFrom[head].push(this.heads.length + 1);
    this.heads.push(head, tail);
    this.costs.push(cost, -cost);
    this.room.push(room, 0);
  }

  /** Sends a unit the shortest way, if there is one, and returns the nodes reached. */
  augment() {
    const { heads, costs, room, potential, start, sink } = this;
    /** @type {Map<number, number>} */
    const settled = new Map();
    const best = new Float64Array(potential.length).fill(Infinity);
    const cameBy = new Int32Array(potential.length);
    const queue = new Heap();
    best[start] = 0;
    queue.push([0, start]);
    while (queue.size && !settled.has(sink)) {
      const [distance, node] = queue.pop();
      if (settled.has(node)) continue;
      settled.set(node, distance);
      for (const move of this.movesFrom[node]) {
        const head = heads[move];
        const total = distance + costs[move] + potential[node] - potential[head];
        if (!room[move] || total >= best[head]) continue;
        best[head] = total;
        cameBy[head] = move;
        queue.push([total, head]);
      }
    }
    if (!settled.has(sink)) return settled;
    for (const [node, distance] of settled) potential[node] += distance - best[sink];
    for (let node = sink; node !== start; node = heads[cameBy[node] ^ 1]) {
      room[cameBy[node]]--;
      room[cameBy[node] ^ 1]++;
    }
    return settled;
  }

  /** @param {Map<number, number>} side */
  arcsOutOf(side) {
    const arcs = [];
    for (let move = 0; move < this.heads.length; move += 2)
      if (side.has(this.heads[move + 1]) && !side.has(this.heads[move]))
        arcs.push(move / 2);
    return arcs;
  }

  /** Follows the flow, uses it up, and returns the arcs. */
  takePath() {
    const arcs = [];
    for (let node = this.start; node !== this.sink;) {
      const [move] = this.movesFrom[node].filter(
        (move) => move % 2 === 0 && this.room[move + 1],
      );
      this.room[move + 1]--;
      node = this.heads[move];
      arcs.push(move / 2);
    }
    return arcs;
  }
}

/** A binary heap of pairs, the least first. */
class Heap {
  /** @type {number[][]} */
  #items = [];

  get size() {
    return this.#items.length;
  }

  /** @param {number[]} item */
  push(item) {
    let at = this.#items.push(item) - 1;
    while (at > 0 && this.#isLess(at, (at - 1) >> 1)) at = this.#lift(at);
  }

  pop() {
    const items = this.#items;
    const [least] = items;
    items[0] = items[items.length - 1];
    items.pop();
    for (let child = 1; child < items.length; child = 2 * child + 1) {
      if (child + 1 < items.length && this.#isLess(child + 1, child)) child++;
      if (!this.#isLess(child, (child - 1) >> 1)) break;
      this.#lift(child);
    }
    return least;
  }

  /** @param {number} one @param {number} other */
  #isLess(one, other) {
    const [a, b] = [this.#items[one], this.#items[other]];
    return (a[0] - b[0] || a[1] - b[1]) < 0;
  }

  /** Swaps an item with its parent, and returns where it is now. @param {number} at */
  #lift(at) {
    const [items, parent] = [this.#items, (at - 1) >> 1];
    [items[at], items[parent]] = [items[parent], items[at]];
    return parent;
  }
}
