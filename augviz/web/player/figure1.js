// The two rules of Marx and Végh's Figure 1, one move at a time. They are tested
// against augviz/paper/figure_1.py.

import { WaveCosts } from "./wavecosts.js";

/** @import { ByHandData } from "../types.js" */

/** @typedef {(bigint | null)[][]} Table by the two nodes; null is an infinite cost */
/** @typedef {{ends: number[], cost: bigint, weight: bigint}} Link */
/** @typedef {{ends: number[], old: bigint | null, cost: bigint}} Offer */
/**
 * @typedef {object} Move
 * @property {"triangle" | "shadow"} rule
 * @property {number[][]} links that were picked
 * @property {number} node where the two meet, or where the shadows end
 * @property {"apart" | "heavy" | "end" | "hub" | "aside"} [fault] why it is not legal
 * @property {Link[]} used the picked links at the costs that count
 * @property {Offer[]} offers
 */

const LISTED_ROUNDS = 30; // of more, those that change nothing are left out

/** @param {bigint | null} cost @param {bigint | null} other */
export function isCheaper(cost, other) {
  return cost !== null && (other === null || cost < other);
}

/** The tables that the rounds begin and end with. */
export class Completion {
  /** @param {ByHandData} data */
  constructor(data) {
    this.data = data;
    this.nodes = [...data.labels.keys()];
    this.pairs = this.nodes.flatMap((u) => this.nodes.slice(u + 1).map((v) => [u, v]));
    this.waves = this.nodes.map((source) => new WaveCosts(data, source));
    const weights = data.weights.split(" ").map(BigInt);
    /** @type {Link[]} */
    this.candidates = data.costs.split(" ").map((cost, at) => {
      const ends = data.ends.slice(2 * at, 2 * at + 2);
      return { ends, cost: BigInt(cost), weight: weights[at] };
    });
    /** The rounds in which some cost falls. */
    this.changes = [...new Set(this.waves.flatMap((wave) => wave.rounds))];
    this.changes.sort((one, other) => Number(one - other));
    const budget = Number(data.budget ?? Infinity);
    this.rounds = this.changes;
    if (budget <= LISTED_ROUNDS && data.lastRound === data.budget)
      this.rounds = Array.from({ length: budget }, (_, at) => BigInt(at + 1));
  }

  /** Whether no later round can lower a cost. */
  get isWhole() {
    const { lastRound, budget } = this.data;
    const last = this.changes[this.changes.length - 1];
    const isDue = this.candidates.some(
      ({ weight }) => last + weight > BigInt(lastRound),
    );
    return lastRound === budget || !isDue;
  }

  /** @param {bigint} round @returns {Table} */
  after(round) {
    return this.waves.map((wave) => [...wave.at(round).costs]);
  }

  /** The round before, and the candidates that now fit. @param {bigint} round */
  before(round) {
    const table = this.after(round - 1n);
    for (const { ends, cost, weight } of this.candidates)
      if (weight <= round) lower(table, ends, cost);
    return table;
  }

  /**
   * Whether a node lies on every path of the structure between two others.
   * @param {number} node
   * @param {number[]} ends
   */
  separates(node, [u, v]) {
    let next = v;
    while (next !== u && next !== node) next = this.waves[u].towards[next];
    return next === node;
  }

  /** Returns a pair's link of each weight that lowers it. @param {number[]} ends */
  linksOf(ends) {
    /** @type {Link[]} */
    const links = [];
    for (const weight of this.changes) {
      const cost = this.waves[ends[0]].at(weight).costs[ends[1]];
      if (cost !== null && isCheaper(cost, links.at(-1)?.cost ?? null))
        links.push({ ends, cost, weight });
    }
    return links;
  }
}

/** One round's table, which moves lower. A picked link must have a cost in it. */
export class Round {
  /** @param {Completion} completion @param {bigint} t */
  constructor(completion, t) {
    this.completion = completion;
    this.t = t;
    this.table = completion.before(t);
    this.goal = completion.after(t);
  }

  /** The pairs that can still get cheaper. */
  get open() {
    const { goal, table, completion } = this;
    return completion.pairs.filter(([u, v]) => isCheaper(goal[u][v], table[u][v]));
  }

  /**
   * u–v and v–z cover every cut of u–z, if their weights together fit the round.
   * @param {number[]} one
   * @param {number[]} other
   * @returns {Move}
   */
  triangle(one, other) {
    const [node = -1] = one.filter((end) => other.includes(end));
    /** @type {Move} */
    const move = { rule: "triangle", links: [one, other], node, used: [], offers: [] };
    if (node < 0) return { ...move, fault: "apart" };
    const ends = [...one, ...other].filter((end) => end !== node);
    const [firsts, seconds] = move.links.map((link) => this.completion.linksOf(link));
    let best = null;
    for (const first of firsts) {
      const second = seconds.findLast(({ weight }) => first.weight + weight <= this.t);
      if (second && isCheaper(first.cost + second.cost, best)) {
        best = first.cost + second.cost;
        move.used = [first, second];
      }
    }
    if (best === null)
      return { ...move, fault: "heavy", used: [firsts[0], seconds[0]] };
    return { ...move, offers: [this.#offer(ends, best)] };
  }

  /**
   * A link covers every cut between one of its ends and a node on all its paths.
   * @param {number[]} link
   * @param {number} node
   * @returns {Move}
   */
  shadow(link, node) {
    /** @type {Move} */
    const move = { rule: "shadow", links: [link], node, used: [], offers: [] };
    if (link.includes(node)) return { ...move, fault: "end" };
    if (node >= this.table.length) return { ...move, fault: "hub" };
    if (!this.completion.separates(node, link)) return { ...move, fault: "aside" };
    const cost = /** @type {bigint} */ (this.table[link[0]][link[1]]);
    const offers = link.map((end) => this.#offer([end, node], cost));
    return { ...move, used: [{ ends: link, cost, weight: this.t }], offers };
  }

  /** @param {Move} move */
  make({ offers }) {
    for (const { ends, cost } of offers) lower(this.table, ends, cost);
  }

  /** Returns a move that gives some pair its last cost of this round, and that pair. */
  hint() {
    for (const move of this.#moves())
      for (const { ends, old, cost } of move.offers)
        if (cost === this.goal[ends[0]][ends[1]] && isCheaper(cost, old))
          return { move, ends };
    return null;
  }

  /** The triangles come first, as in Figure 1. */
  *#moves() {
    const { pairs, nodes } = this.completion;
    const links = pairs.filter(([u, v]) => this.table[u][v] !== null);
    for (const [at, one] of links.entries())
      for (const other of links.slice(at + 1)) yield this.triangle(one, other);
    for (const link of links) for (const node of nodes) yield this.shadow(link, node);
  }

  /** @param {number[]} ends @param {bigint} cost @returns {Offer} */
  #offer(ends, cost) {
    return { ends, old: this.table[ends[0]][ends[1]], cost };
  }
}

/** @param {Table} table @param {number[]} ends @param {bigint} cost */
function lower(table, [u, v], cost) {
  if (isCheaper(cost, table[u][v])) table[u][v] = table[v][u] = cost;
}
