// The completed costs from one source, round by round, in O(n + m) a round. This is
// augviz/paper/completion.py for the source that a user picks, and is tested against it.

/** @import { ByHandData, WaveData } from "../types.js" */

/** @typedef {{ends: number[], entries: number[], cost: bigint}} Link */
/**
 * @typedef {object} Layer the costs after a round in which some fell
 * @property {bigint} round
 * @property {(bigint | null)[]} costs null where the wave has not come yet
 * @property {number[]} from where the last jump to each node set out
 */

export class WaveCosts {
  /** @type {number[]} for each node, the nearest that separates it from the source */
  towards = [];
  /** @type {number[]} the circuit that it shares with that one */
  #circuit = [];
  /** @type {number[]} */
  #depth = [];
  /** @type {number[]} a node further on, for climbing in logarithmic time (Myers) */
  #skip = [];
  /** @type {number[]} the nodes, the source first and each after its `towards` */
  #order = [];
  /** @type {Layer[]} */
  #layers = [];

  /** @param {WaveData | ByHandData} data @param {number} source */
  constructor(data, source) {
    this.source = source;
    this.#hang(data.circuits);
    this.#spread(this.#linksByWeight(data), BigInt(data.lastRound));
  }

  /** Those in which some cost fell. */
  get rounds() {
    return this.#layers.slice(1).map(({ round }) => round);
  }

  /** @param {bigint} round */
  at(round) {
    return this.#layers.findLast((layer) => layer.round <= round) ?? this.#layers[0];
  }

  /** Roots the structure at the source. @param {number[][]} circuits */
  #hang(circuits) {
    const { source, towards } = this;
    const [depth, skip] = [this.#depth, this.#skip];
    /** @type {number[][]} */
    const through = [];
    circuits.forEach((ring, circuit) => {
      for (const node of ring) (through[node] ??= []).push(circuit);
    });
    towards[source] = skip[source] = source;
    depth[source] = 0;
    this.#order.push(source);
    for (const top of this.#order) {
      const far = skip[top];
      const doubles = depth[top] - depth[far] === depth[far] - depth[skip[far]];
      for (const circuit of through[top].filter((one) => one !== this.#circuit[top]))
        for (const node of circuits[circuit].filter((one) => one !== top)) {
          towards[node] = top;
          depth[node] = depth[top] + 1;
          skip[node] = doubles ? skip[far] : top;
          this.#circuit[node] = circuit;
          this.#order.push(node);
        }
    }
  }

  /**
   * Returns the separators of a link's ends that are nearest to the source.
   * @param {number} one
   * @param {number} other
   */
  #entries(one, other) {
    const [towards, depth, skip] = [this.towards, this.#depth, this.#skip];
    if (depth[one] < depth[other]) [one, other] = [other, one];
    while (depth[one] > depth[other])
      one = depth[skip[one]] < depth[other] ? towards[one] : skip[one];
    if (one === other) return [one];
    while (towards[one] !== towards[other]) {
      const step = skip[one] === skip[other] ? towards : skip;
      [one, other] = [step[one], step[other]];
    }
    return this.#circuit[one] === this.#circuit[other] ? [one, other] : [towards[one]];
  }

  /** @param {WaveData | ByHandData} data */
  #linksByWeight(data) {
    /** @type {Map<bigint, Link[]>} */
    const byWeight = new Map();
    const costs = data.costs.split(" ").map(BigInt);
    const weights = data.weights.split(" ").map(BigInt);
    for (const weight of weights) byWeight.set(weight, []);
    costs.forEach((cost, link) => {
      const ends = data.ends.slice(2 * link, 2 * link + 2);
      const entries = this.#entries(ends[0], ends[1]);
      byWeight.get(weights[link])?.push({ ends, entries, cost });
    });
    return byWeight;
  }

  /** @param {Map<bigint, Link[]>} byWeight @param {bigint} lastRound */
  #spread(byWeight, lastRound) {
    const costs = this.towards.map((_, node) => (node === this.source ? 0n : null));
    this.#layers.push({ round: 0n, costs, from: [...this.towards] });
    // A cost can only fall one link after a round in which one did.
    const due = new Set(byWeight.keys());
    while (due.size) {
      const round = [...due].reduce((one, other) => (one < other ? one : other));
      if (round > lastRound) return;
      due.delete(round);
      const before = this.at(round);
      const layer = { round, costs: [...before.costs], from: [...before.from] };
      for (const [weight, links] of byWeight)
        if (weight <= round) applyTriangles(layer, this.at(round - weight), links);
      if (layer.costs.every((cost, node) => cost === before.costs[node])) continue;
      for (const node of this.#order.toReversed())
        lower(layer, this.towards[node], layer.costs[node]); // the shadow rule
      this.#layers.push(layer);
      for (const weight of byWeight.keys()) due.add(round + weight);
    }
  }
}

/** @param {Layer} layer @param {Layer} earlier @param {Link[]} links */
function applyTriangles(layer, earlier, links) {
  for (const { ends, entries, cost } of links)
    for (const entry of entries) {
      const soFar = earlier.costs[entry];
      if (soFar === null) continue;
      for (const end of ends)
        if (lower(layer, end, soFar + cost)) layer.from[end] = entry;
    }
}

/** @param {Layer} layer @param {number} node @param {bigint | null} offer */
function lower({ costs }, node, offer) {
  const cost = costs[node];
  const falls = offer !== null && (cost === null || offer < cost);
  if (falls) costs[node] = offer;
  return falls;
}
