// Linked panes: a cut that is chosen in a tree or cactus is marked in every pane that
// shows it or the network.

import { element, iconButton } from "../dom.js";
import { isLargeScene } from "../picture/frame.js";
import { closeUp } from "../picture/geometry.js";
import { cutMarker, cutsOf, cutThrough } from "./cuts.js";

/** @import { Screen } from "./player.js" */
/** @import { Look, Scene, Story, View } from "../types.js" */

/**
 * @typedef {{pane: number, edges: number[], number?: number}} Cut `number` counts from
 *   1, if it was stepped to
 */

export class CutLink {
  /** @type {Record<string, Scene>} */
  #scenes = {};
  /**
   * @type {(Scene | null)[]} for each pane, its tree or cactus, if cuts can be chosen
   *   there
   */
  #structures = [];
  /** @type {Cut | null} stays marked when the pointer leaves */
  #held = null;
  /** @type {Cut | null} */
  #pointed = null;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  get isMarking() {
    return Boolean(this.#pointed ?? this.#held);
  }

  /** @param {Story} story @param {Screen} screen */
  reset({ scenes }, { panes, picking }) {
    const isLinked = !picking && panes.some((view) => view.scene === "network");
    this.#scenes = scenes;
    this.#structures = panes.map(({ scene }) =>
      isLinked && scenes[scene]?.cuts ? scenes[scene] : null,
    );
    this.#held = null;
    this.#pointed = null;
  }

  /**
   * Returns the views with the chosen cut marked.
   * @param {View[]} views
   * @param {Look} look
   */
  marked(views, look) {
    const cut = this.#pointed ?? this.#held;
    if (!cut) return views;
    const withCut = (/** @type {Cut} */ { pane, edges }) =>
      views.map(cutMarker(this.#scenes, views[pane].scene, edges));
    const held = this.#held;
    if (!held) return withCut(cut);
    // Only a held cut moves the cameras, and never the one under the pointer.
    const closeUps = withCut(held).map((view, pane) =>
      pane === held.pane && !held.number ? null : this.#closeUpOfCut(view, look),
    );
    return withCut(cut).map((view, pane) => ({ ...view, ...closeUps[pane] }));
  }

  /** @param {View} view @param {Look} look */
  #closeUpOfCut({ scene: name, nodes, edges }, look) {
    const scene = this.#scenes[name];
    if (!edges?.cut || !isLargeScene(scene, look)) return null;
    const ends = edges.cut.flatMap((edge) => scene.edges[edge].slice(0, 2));
    const { side = [], failed = [] } = nodes ?? {};
    const lit = [...ends, ...failed];
    if (side.length <= look.camera.few) lit.push(...side);
    return closeUp(scene, lit);
  }

  /**
   * Returns whether the edge stands for a cut.
   * @param {number} pane
   * @param {number | null} edge
   */
  pointAt(pane, edge) {
    const cut = this.#cutThrough(pane, edge);
    if (JSON.stringify(cut) !== JSON.stringify(this.#pointed)) {
      this.#pointed = cut;
      this.onChange();
    }
    return cut !== null;
  }

  /** @param {number} pane @param {number | null} edge */
  hold(pane, edge) {
    this.#setHeld(this.#cutThrough(pane, edge));
  }

  /**
   * Holds the next or the previous cut. Past either end is one stop without any.
   * @param {number} pane
   * @param {1 | -1} by
   */
  step(pane, by) {
    const structure = this.#structures[pane];
    const cuts = structure ? cutsOf(structure) : [];
    const stops = cuts.length + 1;
    const number = ((this.#heldIn(pane)?.number ?? 0) + by + stops) % stops;
    this.#setHeld(number ? { pane, edges: cuts[number - 1], number } : null);
  }

  /**
   * Returns what a pane's stepper says, or "" if the pane has no cuts to show.
   * @param {number} pane
   */
  caption(pane) {
    const structure = this.#structures[pane];
    if (!structure) return "";
    const number = this.#heldIn(pane)?.number;
    return number ? `Cut ${number} of ${cutsOf(structure).length}` : "See each cut";
  }

  /** @param {Cut | null} cut */
  #setHeld(cut) {
    this.#held = cut;
    this.#pointed = null;
    this.onChange();
  }

  /** @param {number} pane */
  #heldIn(pane) {
    return this.#held?.pane === pane ? this.#held : null;
  }

  /** @param {number} pane @param {number | null} edge @returns {Cut | null} */
  #cutThrough(pane, edge) {
    const structure = this.#structures[pane];
    if (!structure || edge === null) return null;
    const held = this.#heldIn(pane);
    const clickedEdge = held && !held.number ? held.edges[0] : -1;
    return { pane, edges: cutThrough(structure, edge, clickedEdge) };
  }
}

/** The buttons in a pane's title bar that go through its cuts. */
export class CutStepper {
  #caption = element("span");

  /** @param {CutLink} link @param {number} pane */
  constructor(link, pane) {
    this.link = link;
    this.pane = pane;
    this.element = element(
      "span",
      { class: "av-stepper" },
      iconButton("previous", "Cut before", () => link.step(pane, -1)),
      this.#caption,
      iconButton("next", "Cut after", () => link.step(pane, 1)),
    );
  }

  update() {
    this.#caption.textContent = this.link.caption(this.pane);
    this.element.hidden = !this.#caption.textContent;
  }
}
