// Figure 1 by hand: the student lowers the table of costs by the two rules, a round at
// a time, and a slider shows each round's finished table.

import { button, counted, element } from "../dom.js";
import { Completion, isCheaper, Round } from "./figure1.js";
import { MoveWords } from "./figure1words.js";
import { waysTo } from "./wave.js";

/** @import { Move, Table } from "./figure1.js" */
/** @import { Activity, Screen } from "./player.js" */
/** @import { Hit } from "../picture/pane.js" */
/** @import { Arc, ByHandData, Scene, View } from "../types.js" */

const TOLD_FALLS = 3;
const SHADES = 1000n;

/** @implements {Activity} */
export class ByHand {
  /** @type {Map<bigint, Round>} those that the student has begun */
  #begun = new Map();
  /** Whether the finished table is shown, in place of the student's. */
  #reviews = false;
  /** @type {number[]} the first pick: a link, or so far one of its ends */
  #picked = [];
  /** @type {Move | null} */
  #move = null;
  /** @type {number[]} the pair that a hint has named */
  #hinted = [];
  #remark = "";
  #slider = element("input", {
    type: "range",
    class: "av-dial",
    "aria-label": "Round",
  });
  #number = element("output", { "aria-hidden": "true" });
  #dial = element("label", {}, "Round", this.#slider, this.#number);
  #help = button("", () => this.#helpOn(), { class: "av-primary av-help" });

  /**
   * @param {Scene} scene
   * @param {ByHandData} data
   * @param {Record<"redraw" | "leave", () => void>} player
   */
  constructor(scene, data, { redraw, leave }) {
    this.scene = scene;
    this.redraw = redraw;
    this.back = button("Back", leave);
    this.completion = new Completion(data);
    this.words = new MoveWords(this.completion, scene);
    const { rounds } = this.completion;
    Object.assign(this.#slider, { min: 0, max: rounds.length - 1, value: 0 });
    this.#slider.addEventListener("input", () => this.#start(true));
    const costs = this.completion.pairs
      .flatMap((pair) => this.completion.linksOf(pair))
      .concat(this.completion.candidates)
      .map(({ cost }) => cost);
    this.least = costs.reduce((one, other) => (one < other ? one : other));
    this.most = costs.reduce((one, other) => (one > other ? one : other));
  }

  /** @param {Hit} hit a cell is a link, and its index counts along the rows */
  pick({ kind, index }) {
    const count = this.completion.nodes.length;
    const picked = this.#picked;
    const link = [Math.floor(index / count), index % count].sort((u, v) => u - v);
    this.#clear();
    this.#reviews = false;
    if (kind === "links") this.#pickLink(link, picked);
    else if (picked.length === 2) this.#make(this.#round.shadow(picked, index));
    else if (index >= count) this.#remark = "No link ends at a cut node. Pick a block.";
    else if (!picked.length) this.#picked = [index];
    else if (picked[0] !== index) this.#pickLink([picked[0], index], []);
    this.redraw();
  }

  /** @returns {Screen} */
  screen() {
    const round = this.#round;
    const { rounds } = this.completion;
    this.#number.textContent = round.t.toLocaleString("en");
    this.#slider.ariaValueText = `t = ${round.t}`;
    this.#slider.disabled = rounds.length === 1;
    this.#help.textContent = this.#helpName();
    const handles = this.scene.nodes.map((_, index) => ({
      kind: /** @type {const} */ ("nodes"),
      index,
      name: `Node ${this.words.node(index)}`,
    }));
    return {
      text: this.#reviews ? this.#summary() : this.#advice(),
      line: this.#move?.rule ?? "round",
      panes: [this.#tableView(), this.#structureView()],
      actions: [this.#dial, this.#help, this.back],
      picking: { pane: 1, handles },
    };
  }

  get #round() {
    const t = this.completion.rounds[Number(this.#slider.value)];
    const round = this.#begun.get(t) ?? new Round(this.completion, t);
    this.#begun.set(t, round);
    return round;
  }

  get #isLast() {
    return this.#slider.value === this.#slider.max;
  }

  #clear() {
    this.#picked = [];
    this.#hinted = [];
    this.#move = null;
    this.#remark = "";
  }

  /** @param {boolean} reviews */
  #start(reviews) {
    this.#clear();
    this.#reviews = reviews;
    this.redraw();
  }

  /** @param {number[]} link @param {number[]} picked before it */
  #pickLink(link, picked) {
    if (this.#round.table[link[0]][link[1]] === null) {
      this.#picked = picked.length === 2 ? picked : [];
      const name = this.words.pair(link);
      this.#remark = `${name} has no cost yet, so it cannot lower another.`;
    } else if (picked.length < 2) this.#picked = link;
    else if (!link.every((end) => picked.includes(end)))
      this.#make(this.#round.triangle(picked, link));
  }

  /** @param {Move} move */
  #make(move) {
    this.#round.make(move);
    this.#move = move;
    const { nodes } = this.#way(move.links[0]);
    this.#remark = this.words.verdict(move, this.#round, nodes);
  }

  #helpName() {
    if (this.#reviews) return "Do this round";
    if (!this.#round.open.length) return this.#isLast ? "Start again" : "Next round";
    return this.#hinted.length ? "More help" : "Hint";
  }

  #helpOn() {
    const hint = this.#round.hint();
    if (this.#reviews) this.#start(false);
    else if (hint) {
      const remark = this.words.hint(hint.move, hint.ends, this.#hinted.length > 0);
      this.#clear();
      this.#hinted = hint.ends;
      this.#remark = remark;
      this.redraw();
    } else {
      if (this.#isLast) this.#begun.clear();
      this.#slider.valueAsNumber = this.#isLast ? 0 : this.#slider.valueAsNumber + 1;
      this.#start(false);
    }
  }

  #advice() {
    const { words } = this;
    const [round, picked] = [this.#round, this.#picked];
    let text = this.#remark;
    if (picked.length === 1)
      text ||= `Now pick the other end of a link from ${words.node(picked[0])}.`;
    if (picked.length === 2)
      text ||=
        `${words.pair(picked)} costs ${words.cost(round.table[picked[0]][picked[1]])}` +
        `. Now pick ${this.#secondPick()}.`;
    text ||= this.#task();
    const ending = round.open.length ? "" : this.#ending();
    return `${text} ${words.remaining(round)}${ending}`;
  }

  #task() {
    const { t, open } = this.#round;
    const lead = `Round ${t} allows ${this.words.weight(t)} a pair.`;
    if (!open.length) return lead;
    const second = this.#secondPick();
    return `${lead} To lower a cost, pick a link in the table, then ${second}.`;
  }

  /** Round 1 has no room for the two links of a triangle. */
  #secondPick() {
    const shadow = "a node on its path (shadow rule)";
    if (this.#round.t > 1) return `a link that meets it (triangle rule) or ${shadow}`;
    return shadow;
  }

  #summary() {
    const { words } = this;
    const { t, goal } = this.#round;
    const before = this.#compared();
    const falls = this.#fallen(goal).map((ends) => {
      const [u, v] = ends;
      const cost = /** @type {bigint} */ (goal[u][v]);
      return words.fall({ ends, old: before[u][v], cost });
    });
    const lead = `After round ${t}, with up to ${words.weight(t)} a pair,`;
    let change = "no cost has changed";
    if (falls.length) {
      const told = falls.slice(0, TOLD_FALLS).join(", ");
      const verb = falls.length === 1 ? "has" : "have";
      const such = falls.length > TOLD_FALLS ? ", such as" : ":";
      change = `${counted(falls.length, "cost")} ${verb} fallen${such} ${told}`;
    }
    return `${lead} ${change}.${this.#ending()}`;
  }

  #ending() {
    if (!this.#isLast) return "";
    if (this.completion.isWhole) return " These costs are final.";
    return " The slider stops here, and later rounds may lower more.";
  }

  /** The table against which a cost counts as fallen. */
  #compared() {
    const { t } = this.#round;
    if (this.#reviews && t > 1) return this.completion.after(t - 1n);
    return this.completion.before(t);
  }

  /** @param {Table} table */
  #fallen(table) {
    const before = this.#compared();
    return this.completion.pairs.filter(([u, v]) =>
      isCheaper(table[u][v], before[u][v]),
    );
  }

  /** @returns {View} */
  #tableView() {
    const { least, most, words } = this;
    const { t, goal, table: own } = this.#round;
    const { labels, names } = this.completion.data;
    const table = this.#reviews ? goal : own;
    /** @param {bigint | null} cost */
    const shade = (cost) => {
      if (cost === null) return null;
      const share = Number((SHADES * (cost - least)) / (most - least || 1n));
      return Math.min(1, Math.max(0, share / Number(SHADES)));
    };
    const shown = {
      title: `${this.#reviews ? "The costs after" : "Your costs in"} round ${t}`,
      range: [words.cost(least), words.cost(most)],
      values: table.map((row) => row.map(shade)),
      texts: table.map((row) => row.map((cost) => words.cost(cost))),
    };
    const offers = this.#move?.offers ?? [];
    const offer = offers.find(({ cost, old }) => isCheaper(cost, old)) ?? offers[0];
    const focus = this.#hinted.length ? this.#hinted : offer?.ends;
    return {
      kind: "cells",
      scene: "",
      title: shown.title,
      cells: {
        heat: { labels, names, classes: [], tables: [shown] },
        view: { table: 0, fallen: this.#fallen(table), focus },
        lit: this.#picked,
      },
    };
  }

  /** @returns {View} */
  #structureView() {
    const [move, { table }] = [this.#move, this.#round];
    /** @param {number[]} ends @param {string} kind @returns {Arc} */
    const arc = (ends, kind, cost = table[ends[0]][ends[1]]) => {
      const [u, v] = ends;
      return { key: `${kind} ${u} ${v}`, u, v, kind, label: this.words.cost(cost) };
    };
    let picks = move?.links ?? [];
    let nodes = move && move.node >= 0 ? [move.node] : [];
    if (this.#picked.length === 2) picks = [this.#picked];
    else if (this.#picked.length) nodes = this.#picked;
    const used = move?.fault ? [] : (move?.used ?? []);
    const links = picks.map((ends, at) => arc(ends, "picked", used[at]?.cost));
    for (const { ends } of move?.offers ?? []) links.push(arc(ends, "lowered"));
    if (this.#hinted.length) links.push(arc(this.#hinted, "lowered"));
    return {
      scene: "structure",
      nodes: { [move?.fault ? "wrong" : "picked"]: nodes },
      edges: { lit: picks.flatMap((ends) => this.#way(ends).edges) },
      links,
    };
  }

  /** Returns a shortest path in the picture. @param {number[]} ends */
  #way([u, v]) {
    const ways = waysTo(this.scene, v);
    const nodes = [];
    for (let node = u; node !== v; node = ways[node].next) nodes.push(node);
    return { nodes, edges: nodes.map((node) => ways[node].edge) };
  }
}
