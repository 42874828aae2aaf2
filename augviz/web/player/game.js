// Beat the solver: pick links, watch the cuts get covered, then compare with the
// optimum, if it is known.

import { button, counted } from "../dom.js";
import { Matcher } from "../find/matcher.js";
import { costText } from "./costs.js";
import { flowReferee, structureReferee } from "./referees.js";

/** @import { Activity, Screen } from "./player.js" */
/** @import { Hit } from "../picture/pane.js" */
/** @import { Game, GameLink, Story } from "../types.js" */

/** @implements {Activity} */
export class Contest {
  /** @type {number[]} a copy is listed again */
  picked = [];
  compared = false;
  prompt = "Type a link to pick it";

  /**
   * @param {Story} story
   * @param {Game} game
   * @param {Record<"redraw" | "leave" | "reveal", () => void>} player
   */
  constructor(story, game, { redraw, leave, reveal }) {
    this.game = game;
    this.redraw = redraw;
    this.leave = leave;
    this.reveal = reveal;
    this.pinnedEdges = game.pinned.map(
      (_, at) => story.scenes.network.edges.length - 1 - at,
    );
    this.referee = game.demand
      ? flowReferee(story.scenes.network, game.demand)
      : structureReferee(story.scenes.structure);
    this.matcher = new Matcher({
      labels: story.scenes.network.nodes.map(({ label }) => label),
      ids: story.catalogue?.ids ?? [],
      links: game.links.flatMap(({ ends }) => ends),
      edges: [],
      favoured: new Set(),
      kinds: ["link"],
    });
  }

  /** @param {string} typed */
  suggest(typed) {
    return this.matcher.find(typed).map((match) => {
      const { index } = match;
      const { label } = this.game.links[index];
      return {
        name: this.matcher.nameOf(match),
        note: this.picked.includes(index) ? `picked, ${label}` : label,
        choose: () => this.#toggle(index),
      };
    });
  }

  /** @param {Hit} hit */
  pick({ index }) {
    this.#toggle(this.#shown[index]);
  }

  /** The links in the picture. */
  get #shown() {
    const { drawn, links } = this.game;
    return [...new Set([...(drawn ?? links.keys()), ...this.picked])];
  }

  /** @param {number} index */
  #copiesOf(index) {
    return this.picked.filter((other) => other === index).length;
  }

  /**
   * Picks a link, or one more copy of it while that can help, and then drops it.
   * @param {number} index
   */
  #toggle(index) {
    if (this.#copiesOf(index) < (this.game.demand?.copies ?? 1))
      this.picked.push(index);
    else this.picked = this.picked.filter((other) => other !== index);
    this.compared = false;
    this.redraw();
  }

  /** @returns {Screen} */
  screen() {
    const { game, picked, compared } = this;
    const mine = picked.map((index) => game.links[index]);
    const kindOf = (/** @type {number} */ index) => {
      if (compared && game.best?.includes(index)) return "chosen";
      return picked.includes(index) ? "picked" : "candidate";
    };
    const shown = this.#shown;
    const links = shown.map((index) => {
      const { ends, label } = game.links[index];
      const copies = this.#copiesOf(index);
      return {
        key: `game ${index}`,
        u: ends[0],
        v: ends[1],
        label: copies > 1 ? `${copies} × ${label}` : label,
        kind: kindOf(index),
      };
    });
    const { open, view } = this.referee(
      picked.map((index, at) => {
        const link = links[shown.indexOf(index)];
        const copy = picked.slice(0, at).filter((other) => other === index).length;
        const { label } = game.links[index];
        return { ...link, key: link.key + "'".repeat(copy), label, kind: "picked" };
      }),
    );
    const isAnswer = !open && !this.#brokenRule(mine);
    const text = compared ? this.#comparison(isAnswer) : this.#progress(mine, open);
    const compare = () => {
      this.compared = true;
      this.reveal();
      this.redraw();
    };
    const reveal = isAnswer
      ? button("Compare", compare, { class: "av-primary" })
      : button("Show the answer", compare);
    const back = button("Back", this.leave);
    return {
      text,
      panes: [
        {
          scene: "network",
          hulls: true,
          links,
          edges: { pinned: this.pinnedEdges },
          title: "Pick your links",
        },
        view,
      ],
      actions: game.best ? [reveal, back] : [back],
      picking: {
        pane: 0,
        handles: shown.map((index, at) => ({
          kind: "links",
          index: at,
          name: `Link ${game.links[index].name}`,
          pressed: picked.includes(index),
        })),
      },
    };
  }

  /** @param {GameLink[]} mine @param {string} open what is still to do */
  #progress(mine, open) {
    const { links, best, pinned, budget, demand } = this.game;
    let how = "Click links in the network";
    if (this.#shown.length < links.length)
      how += `, or type any of the ${counted(links.length, "candidate")},`;
    let covered = `${how} to cover the cuts: ${open}.`;
    if (open && (demand?.copies ?? 1) > 1) covered += " A second click takes a copy.";
    if (!open) covered = "Every cut is covered.";
    let spent = `Cost ${this.#format(this.#units(this.picked))}`;
    if (pinned.length) spent += ` including ${counted(pinned.length, "pinned link")}`;
    if (budget !== null) {
      const weight = this.#weight(mine);
      const isUnweighted = [...links, ...pinned].every((link) => link.weight === 1);
      if (isUnweighted) spent += `, with ${weight} of ${counted(budget, "link")}`;
      else spent += `, with weight ${weight} of ${budget}`;
    }
    let verdict = this.#brokenRule(mine);
    if (!best && !open && !verdict) {
      const names = [...mine, ...pinned].map(({ name }) => name);
      verdict = `That is an answer: ${names.join(", ")}. Is it the cheapest?`;
    }
    return `${covered} ${spent}. ${verdict}`.trim();
  }

  /** @param {boolean} isAnswer whether the picks cover every cut within the rules */
  #comparison(isAnswer) {
    const { links, best = [], pinned } = this.game;
    const names = [...best.map((index) => links[index]), ...pinned].map(
      ({ name }) => name,
    );
    const least = this.#units(best);
    const optimum = `The optimum is ${names.join(", ")}, at ${this.#format(least)}.`;
    if (!isAnswer) return `${optimum} Click links to go on trying.`;
    const excess = this.#units(this.picked) - least;
    if (!excess) return `${optimum} You matched it!`;
    return `${optimum} Yours costs ${this.#format(excess)} more.`;
  }

  /**
   * Returns the weight of some links together with the pinned ones.
   * @param {GameLink[]} links
   */
  #weight(links) {
    return [...links, ...this.game.pinned].reduce((sum, link) => sum + link.weight, 0);
  }

  /** @param {GameLink[]} mine */
  #brokenRule(mine) {
    const { budget, limit, onePerPair } = this.game;
    if (budget !== null && this.#weight(mine) > budget)
      return "That is over the budget.";
    if (limit !== null && this.#units(this.picked) > BigInt(limit))
      return "That is over the cost limit.";
    const pairs = new Set(mine.map(({ ends }) => String([...ends].sort())));
    if (onePerPair && pairs.size < mine.length)
      return "Only one link a pair of nodes is allowed.";
    return "";
  }

  /**
   * Returns the cost of some links together with the pinned ones.
   * @param {number[]} links
   */
  #units(links) {
    const every = [
      ...links.map((index) => this.game.links[index]),
      ...this.game.pinned,
    ];
    return every.reduce((sum, link) => sum + BigInt(link.units), 0n);
  }

  /** @param {bigint} units */
  #format(units) {
    const { before, after } = this.game.costStyle;
    const number = costText(units, this.game);
    if (number === "1" && after === " hops") return "1 hop";
    return before + number + after;
  }
}
