// Beat the solver: pick links, watch the cuts get covered, then compare with the optimum.

import { button, counted } from "../dom.js";
import { cutsOf, sideOf } from "./cuts.js";

/** @import { Activity, Screen } from "./player.js" */
/** @import { Hit } from "../picture/pane.js" */
/** @import { Game, GameLink, Story } from "../types.js" */

/** @implements {Activity} */
export class Contest {
  /** @type {Set<number>} */
  picked = new Set();
  compared = false;

  /** @param {Story} story @param {Game} game @param {() => void} redraw @param {() => void} leave */
  constructor(story, game, redraw, leave) {
    this.game = game;
    this.redraw = redraw;
    this.leave = leave;
    this.scene = story.scenes.structure;
    this.pinnedEdges = game.pinned.map((_, at) => story.scenes.network.edges.length - 1 - at);
    this.home = this.scene.home ?? [];
    this.cuts = cutsOf(this.scene).map((edges) => ({ edges, side: sideOf(this.scene, edges) }));
  }

  /** @param {Hit} hit */
  pick({ index }) {
    if (!this.picked.delete(index)) this.picked.add(index);
    this.compared = false;
    this.redraw();
  }

  /** @returns {Screen} */
  screen() {
    const { game, home, picked, compared } = this;
    const mine = [...picked].map((index) => game.links[index]);
    const open = this.cuts.filter(({ side }) => mine.every(({ ends: [u, v] }) => side[home[u]] === side[home[v]]));
    const openEdges = new Set(open.flatMap((cut) => cut.edges));
    const weight = [...mine, ...game.pinned].reduce((sum, link) => sum + link.weight, 0);
    const [cost, best] = [this.#units([...picked]), this.#units(game.best)];
    const over = this.#brokenRule(mine, weight, cost);
    const used = [...game.links, ...game.pinned].every((link) => link.weight === 1)
      ? `${weight} of ${counted(game.budget ?? 0, "link")}`
      : `weight ${weight} of ${game.budget}`;
    const pins = game.pinned.length ? ` including ${counted(game.pinned.length, "pinned link")}` : "";
    const spent = `Cost ${this.#format(cost)}${pins}${game.budget === null ? "" : `, with ${used}`}.`;
    let text = open.length
      ? `Click links in the network to cover the cuts: ${counted(open.length, "cut")} still open. ${spent}`
      : `Every cut is covered. ${spent}`;
    if (over) text += ` ${over}`;
    if (compared) {
      const names = [...game.best.map((index) => game.links[index]), ...game.pinned].map(({ name }) => name).join(", ");
      const yours =
        open.length || over
          ? "Click links to go on trying."
          : cost === best
            ? "You matched it!"
            : `Yours costs ${this.#format(cost - best)} more.`;
      text = `The optimum is ${names}, at ${this.#format(best)}. ${yours}`;
    }
    const kindOf = (/** @type {number} */ index) =>
      compared && game.best.includes(index) ? "chosen" : picked.has(index) ? "picked" : "candidate";
    const links = game.links.map(({ ends: [u, v], label }, index) => ({
      key: `game ${index}`,
      u,
      v,
      label,
      kind: kindOf(index),
    }));
    const placed = links
      .filter((_, index) => picked.has(index))
      .map((link) => ({ ...link, u: home[link.u], v: home[link.v], kind: "picked" }));
    const edges = { covered: this.scene.edges.map((_, edge) => edge), open: [...openEdges] };
    const compare = () => {
      this.compared = true;
      this.redraw();
    };
    return {
      text,
      panes: [
        { scene: "network", hulls: true, links, edges: { pinned: this.pinnedEdges }, title: "Pick your links" },
        { scene: "structure", edges, links: placed.filter(({ u, v }) => u !== v) },
      ],
      actions: [
        open.length || over ? button("Show the answer", compare) : button("Compare", compare, { class: "av-primary" }),
        button("Back", this.leave),
      ],
      picking: {
        pane: 0,
        handles: game.links.map(({ name }, index) => ({
          kind: "links",
          index,
          name: `Link ${name}`,
          pressed: picked.has(index),
        })),
      },
    };
  }

  /** @param {GameLink[]} mine @param {number} weight @param {bigint} cost */
  #brokenRule(mine, weight, cost) {
    const { budget, limit, onePerPair } = this.game;
    if (budget !== null && weight > budget) return "That is over the budget.";
    if (limit !== null && cost > BigInt(limit)) return "That is over the cost limit.";
    const pairs = new Set(mine.map(({ ends }) => String([...ends].sort())));
    return onePerPair && pairs.size < mine.length ? "Only one link a pair of nodes is allowed." : "";
  }

  /** Returns the cost of some links together with the pinned ones. @param {number[]} links */
  #units(links) {
    const every = [...links.map((index) => this.game.links[index]), ...this.game.pinned];
    return every.reduce((sum, link) => sum + BigInt(link.units), 0n);
  }

  /** @param {bigint} units */
  #format(units) {
    const scale = BigInt(this.game.scale);
    const value = units / scale > 10n ** 12n ? units / scale : Number((units * 10n ** 9n) / scale) / 1e9;
    const notation = value > 1e21 ? "scientific" : "standard";
    return `${value.toLocaleString("en", { maximumFractionDigits: 3, notation })} ${this.game.unit}`.trim();
  }
}
