// A picture in the Explain tab, whose links can be clicked.

import { element } from "./dom.js";
import { legendItems, legendLooks } from "./picture/legend.js";
import { Pane } from "./picture/pane.js";
import { Theme } from "./theme.js";

/** @import { Handle, Hit } from "./picture/pane.js" */
/** @import { Look, Scene, View } from "./types.js" */

/**
 * @typedef {{scene: Scene, view: View, handles: (Handle & {token: string})[], near:
 *   number[]}} Board a picture, with the token that each part sends
 */

const MOTION_MS = 400;
const MOST_HANDLES = 400;
const ROOMY_NODES = 50; // a network of this size needs no zoom

export class Picker {
  /** @type {Board | null} */
  #board = null;

  /**
   * @param {HTMLElement} parent
   * @param {Look} look
   * @param {(token: string) => void} onPick
   */
  constructor(parent, look, onPick) {
    this.element = element("div", { class: "av av-picker" });
    this.theme = new Theme(this.element, look, () => this.#redraw());
    this.pane = new Pane(this.theme);
    this.legend = element("ul", { class: "av-legend", "aria-label": "Legend" });
    const pick = (/** @type {Hit | null} */ hit) => {
      const handle = this.#board?.handles.find(
        ({ kind, index }) => kind === hit?.kind && index === hit.index,
      );
      if (handle) onPick(handle.token);
    };
    this.pane.onHandle = pick;
    this.pane.listener = {
      click: (pixel) =>
        pick(
          this.pane.hit(pixel, [
            ...new Set(this.#board?.handles.map(({ kind }) => kind)),
          ]),
        ),
    };
    this.element.append(
      element(
        "div",
        { class: "av-pane" },
        element("div", { class: "av-body" }, this.pane.element),
      ),
      element("div", { class: "av-below" }, this.legend, this.pane.zoomButtons),
    );
    parent.append(this.element);
    this.theme.refresh();
  }

  /** @param {Board} board */
  show(board) {
    const before = this.#board;
    // The pane moves links, rather than fade between scenes, only if it gets the very
    // same scene.
    const isSameScene =
      before && JSON.stringify(before.scene) === JSON.stringify(board.scene);
    this.#board = isSameScene ? { ...board, scene: before.scene } : board;
    this.pane.show(this.#board.scene, board.view, MOTION_MS);
    this.pane.setHandles(board.handles.length <= MOST_HANDLES ? board.handles : []);
    const { nodes, box } = board.scene;
    if (String(before?.near ?? []) !== String(board.near) && nodes.length > ROOMY_NODES)
      this.pane.camera.closeIn(
        board.near.map((node) => nodes[node]),
        box,
        Math.sqrt(nodes.length / 10),
      );
    this.#redraw();
  }

  #redraw() {
    this.pane.refresh();
    this.legend.replaceChildren(
      ...legendItems(legendLooks(this.pane.frame, this.theme), this.theme),
    );
  }
}
