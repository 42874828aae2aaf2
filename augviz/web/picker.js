// A picture in the Explain tab, whose nodes, edges or links can be clicked.

import { element } from "./dom.js";
import { legendItems } from "./picture/legend.js";
import { Pane } from "./picture/pane.js";
import { Theme } from "./theme.js";

/** @import { Handle, Hit } from "./picture/pane.js" */
/** @import { Look, Scene, View } from "./types.js" */

/** @typedef {{scene: Scene, view: View, handles: (Handle & {token: string})[], near: number[]}} Offer */

const ROOMY_NODES = 50; // a network of this size needs no zoom

export class Picker {
  /** @type {Offer | null} */
  #offer = null;

  /** @param {HTMLElement} parent @param {Look} look @param {(token: string) => void} onPick */
  constructor(parent, look, onPick) {
    this.element = element("div", { class: "av av-picker" });
    this.theme = new Theme(this.element, look, () => this.#redraw());
    this.pane = new Pane(this.theme);
    this.legend = element("ul", { class: "av-legend", "aria-label": "Legend" });
    const pick = (/** @type {Hit | null} */ hit) => {
      const handle = this.#offer?.handles.find(({ kind, index }) => kind === hit?.kind && index === hit.index);
      if (handle) onPick(handle.token);
    };
    this.pane.onHandle = pick;
    this.pane.listener = {
      click: (pixel) => pick(this.pane.hit(pixel, [...new Set(this.#offer?.handles.map(({ kind }) => kind))])),
    };
    this.element.append(
      element("div", { class: "av-pane" }, element("div", { class: "av-body" }, this.pane.element)),
      this.legend,
    );
    parent.append(this.element);
    this.theme.refresh();
  }

  /** @param {Offer} offer */
  show(offer) {
    const [old, near] = [this.#offer?.scene, this.#offer?.near ?? []];
    this.#offer = { ...offer, scene: old && JSON.stringify(old) === JSON.stringify(offer.scene) ? old : offer.scene };
    this.pane.show(this.#offer.scene, offer.view, 400);
    this.pane.setHandles(offer.handles.length <= 400 ? offer.handles : []);
    const { nodes, box } = offer.scene;
    if (String(near) !== String(offer.near) && nodes.length > ROOMY_NODES)
      this.pane.camera.closeIn(
        offer.near.map((node) => nodes[node]),
        box,
        Math.sqrt(nodes.length / 10),
      );
    this.#redraw();
  }

  #redraw() {
    this.pane.refresh();
    this.legend.replaceChildren(...legendItems([this.pane.frame], this.theme));
  }
}
