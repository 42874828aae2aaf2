// The Stretch slider: the network with longer chains, beside its kernel. A picture
// stays until the next one has come. augviz/story/stretch.py makes them.

import { button, counted, element } from "../dom.js";
import { growthChart } from "./growth.js";

/** @import { Host } from "./index.js" */
/** @import { Activity, Screen } from "./player.js" */
/** @import { Step, Story, Stretch, StretchFrame, View } from "../types.js" */

const SETTLE_MS = 120; // a drag asks only for the stops at which it rests

/** @implements {Activity} */
export class Stretcher {
  #slider = element("input", {
    type: "range",
    class: "av-dial",
    "aria-label": "Stretch",
  });
  #factor = element("output", { "aria-hidden": "true" });
  element = element(
    "label",
    { class: "av-stretch" },
    "Stretch",
    this.#slider,
    this.#factor,
  );
  /** @type {StretchFrame | null} */
  #shown = null;
  /** @type {View[]} */
  #panes = [];
  /** @type {AbortController | null} */
  #fetching = null;
  #error = "";
  #cancel = button("Cancel", () => this.#fallBack(""));
  #keep = button("Keep as mine", () => this.#keepShown(), {
    title: "Make this network your own. Undo, in the Draw tab, takes that back.",
  });

  /**
   * @param {Story} story
   * @param {Stretch} stretch
   * @param {{host: Host["stretch"], step: () => Step, begin: () => void, leave: () =>
   *   void}} player
   */
  constructor(story, stretch, { host, ...player }) {
    this.story = story;
    this.stretch = stretch;
    this.host = host;
    this.player = player;
    this.frames = new Map(stretch.frames.map((frame) => [frame.size, frame]));
    const last = stretch.sizes.length - 1;
    Object.assign(this.#slider, { min: 0, max: Math.max(1, last), value: 0 });
    this.#slider.addEventListener("input", () => this.#move());
    this.element.title = "Make every chain longer, and watch the kernel";
  }

  /** Goes back to the story's own network. */
  reset() {
    this.#shown = null;
    this.#stop();
  }

  /** @returns {Screen} */
  screen() {
    const { sizes, corners, limit } = this.stretch;
    const shown = this.#shown;
    /** @type {HTMLElement[]} */
    const actions = [this.element];
    let text = this.#error || shown?.text || "";
    if (this.#fetching) {
      const size = this.#size.toLocaleString("en");
      text = `Stretching the network to ${size} nodes, and finding its kernel…`;
      actions.push(this.#cancel);
    } else if (shown && this.host) actions.push(this.#keep);
    const kernels = sizes.map((size) => this.frames.get(size)?.corners ?? null);
    kernels[0] = corners;
    const stop = shown ? sizes.indexOf(shown.size) : 0;
    const note = stop === sizes.length - 1 ? limit : "";
    return {
      text,
      panes: shown ? this.#panes : this.player.step().panes,
      actions,
      aside: growthChart(sizes, kernels, stop, note),
      isStill: true,
    };
  }

  get #size() {
    return this.stretch.sizes[Number(this.#slider.value)];
  }

  async #move() {
    const { sizes, limit } = this.stretch;
    const size = this.#size;
    this.#fetching?.abort();
    this.#fetching = null;
    this.#error = "";
    this.#keep.disabled = false;
    if (size === undefined) return this.#fallBack(limit);
    if (size === sizes[0]) return this.player.leave();
    this.#label();
    if (!this.frames.has(size) && this.host) {
      const { signal } = (this.#fetching = new AbortController());
      this.player.begin();
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      if (signal.aborted) return;
      const { frame, error = "" } = await this.host.fetch(size, signal);
      if (signal.aborted) return;
      if (!frame) return this.#fallBack(error);
      this.frames.set(size, frame);
    }
    this.#shown = this.frames.get(size) ?? null;
    if (this.#shown) this.#panes = addPanes(this.story, this.#shown);
    this.#stop();
    this.player.begin();
  }

  #keepShown() {
    this.#keep.disabled = true; // a second click would find another network
    this.host?.keep(this.#size);
  }

  /** Stays with the picture that is shown. @param {string} error */
  #fallBack(error) {
    this.#stop();
    this.#error = error;
    if (this.#shown || error) this.player.begin();
    else this.player.leave();
  }

  /** Gives up any request, and puts the slider at the picture that is shown. */
  #stop() {
    const { sizes } = this.stretch;
    this.#fetching?.abort();
    this.#fetching = null;
    this.#slider.valueAsNumber = sizes.indexOf(this.#shown?.size ?? sizes[0]);
    this.#label();
  }

  #label() {
    const factor = this.#size / this.stretch.sizes[0];
    const digits = { maximumFractionDigits: factor < 10 ? 1 : 0 };
    this.#factor.textContent = `×${factor.toLocaleString("en", digits)}`;
    this.#slider.ariaValueText = `${this.#size.toLocaleString("en")} nodes`;
  }
}

/**
 * Gives the story a frame's scenes, in place of the frame's before.
 * @param {Story} story
 * @param {StretchFrame} frame
 * @returns {View[]}
 */
function addPanes({ scenes }, { size, places, edges, box, links, kernel, marks }) {
  const { nodes: old, map } = scenes.network;
  const added = Array.from({ length: size - old.length }, (_, at) => ({
    key: old.length + at,
    x: places[2 * at],
    y: places[2 * at + 1],
    label: "",
    kind: "chain",
  }));
  const title = `The network: ${counted(size, "node")}`;
  scenes.stretched = { title, nodes: old.concat(added), edges, box, map };
  scenes["stretched kernel"] = kernel;
  // A corner is marked in the network at the node that it is named after.
  const inNetwork = (/** @type {number[]} */ corners) =>
    corners.map((at) => kernel.nodes[at].anchor ?? kernel.nodes[at].key);
  const nodes = { leaf: inNetwork(marks.leaf), fork: inNetwork(marks.fork) };
  return [
    { scene: "stretched", nodes, links },
    { scene: "stretched kernel", nodes: marks },
  ];
}
