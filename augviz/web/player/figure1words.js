// What the player says of a student's move in Figure 1.

import { counted } from "../dom.js";
import { costText, exactCostText } from "./costs.js";
import { isCheaper } from "./figure1.js";

/** @import { Completion, Move, Offer, Round } from "./figure1.js" */
/** @import { Scene } from "../types.js" */

export class MoveWords {
  /** @param {Completion} completion @param {Scene} scene */
  constructor({ data, candidates }, scene) {
    this.data = data;
    this.scene = scene;
    this.isWeighted = candidates.some(({ weight }) => weight !== 1n);
  }

  /** @param {number} node */
  node(node) {
    return this.data.labels[node] ?? this.scene.nodes[node].label;
  }

  /** @param {number[]} ends */
  pair(ends) {
    return ends
      .toSorted((one, other) => one - other)
      .map((end) => this.node(end))
      .join("–");
  }

  /** @param {bigint | null} cost */
  cost(cost, write = costText) {
    return cost === null ? "∞" : write(cost, this.data);
  }

  /** @param {bigint} weight */
  weight(weight) {
    if (this.isWeighted) return `weight ${weight.toLocaleString("en")}`;
    return counted(Number(weight), "link");
  }

  /** Returns "A–E from 9 to 7". @param {Offer} offer */
  fall(offer) {
    const write = this.#writer([offer]);
    const [old, cost] = [offer.old, offer.cost].map((one) => this.cost(one, write));
    return `${this.pair(offer.ends)} from ${old} to ${cost}`;
  }

  /** @param {Round} round */
  remaining({ open, t }) {
    if (!open.length) return `No improvement is left: round ${t} is done.`;
    return `This round has ${counted(open.length, "improvement")} left.`;
  }

  /**
   * @param {Move} move that has been made
   * @param {Round} round
   * @param {number[]} way the nodes of a shortest path between the first link's ends
   */
  verdict(move, round, way) {
    if (move.fault) return `Not legal. ${this.#fault(move, round, way)}`;
    const write = this.#writer(move.offers);
    const reason = this.#reason(move, round, write);
    const falls = move.offers.filter(({ cost, old }) => isCheaper(cost, old));
    if (!falls.length) {
      const kept = move.offers.map(
        ({ ends, old }) => `${this.pair(ends)} costs ${this.cost(old, write)}`,
      );
      const already = `${kept.join(" and ")} already`;
      return `Legal, but it lowers nothing. ${reason}, and ${already}.`;
    }
    const lowered = falls.map((offer) => this.fall(offer)).join(" and ");
    const hasFurther = falls.some(
      ({ ends: [u, v], cost }) => cost !== round.goal[u][v],
    );
    const further = hasFurther ? ", though another move does better still" : "";
    return `Legal. ${reason}. That lowers ${lowered}${further}.`;
  }

  /** @param {Move} move @param {number[]} ends @param {boolean} isFull */
  hint({ rule, links, node }, ends, isFull) {
    const start = `Hint: the ${rule} rule can lower ${this.pair(ends)}.`;
    const picks = links.map((link) => this.pair(link));
    if (rule === "shadow") picks.push(`the node ${this.node(node)}`);
    if (isFull) return `${start} Pick ${picks.join(", then ")}.`;
    if (rule === "shadow") return `${start} Look for a cheaper link that runs past it.`;
    return `${start} Look for two links that lead from one of its ends to the other.`;
  }

  /** @param {Move} move @param {Round} round @param {typeof costText} write */
  #reason({ rule, used, offers, node }, { table, t }, write) {
    const links = used
      .map(({ ends, cost }) => `${this.pair(ends)} (${this.cost(cost, write)})`)
      .join(" and ");
    if (rule === "shadow")
      return `${links} passes ${this.node(node)}, so it can stand in for either part`;
    const [{ ends, cost }] = offers;
    const total = this.cost(cost, write);
    const sum = `${links} cover every cut of ${this.pair(ends)} for ${total}`;
    if (used.every(({ ends: [u, v], cost }) => cost === table[u][v])) return sum;
    return `To fit in ${this.weight(t)}, the costs of earlier rounds count: ${sum}`;
  }

  /** @param {Move} move @param {Round} round @param {number[]} way */
  #fault({ fault, links, node, used }, { t }, way) {
    const [link, other] = links.map((ends) => this.pair(ends));
    if (fault === "apart")
      return `${link} and ${other} share no end, and a triangle needs links that meet.`;
    if (fault === "heavy")
      return (
        `${link} and ${other} together need ` +
        `${this.weight(used[0].weight + used[1].weight)}, and round ${t} allows only ` +
        `${this.weight(t)}.`
      );
    const name = this.node(node);
    if (fault === "end")
      return `${name} is an end of ${link}. Pick a node between them.`;
    if (fault === "hub") return `${name} is a cut node here, and links end at blocks.`;
    const part = this.pair([links[0][0], node]);
    const uncovered = `so ${part} has a cut that ${link} does not cover`;
    if (way.includes(node))
      return `${link} can go round the ring without passing ${name}, ${uncovered}.`;
    return `${name} is not on the path of ${link}, ${uncovered}.`;
  }

  /** Costs that differ must not read the same. @param {Offer[]} offers */
  #writer(offers) {
    const hidesGap = offers.some(
      ({ old, cost }) => old !== cost && this.cost(old) === this.cost(cost),
    );
    return hidesGap ? exactCostText : costText;
  }
}
