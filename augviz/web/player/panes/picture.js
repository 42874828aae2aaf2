// A pane that shows a scene: the network, its tree or cactus, or a search tree.

import { setAttributes } from "../../dom.js";
import { legendLooks } from "../../picture/legend.js";
import { Pane } from "../../picture/pane.js";

/** @import { PaneContent, PaneContext } from "./kinds.js" */
/** @import { Handle } from "../../picture/pane.js" */
/** @import { Point, Story, View } from "../../types.js" */

/** @implements {PaneContent} */
export class PicturePane {
  /** @type {Handle[]} */
  #handles = [];

  /** @param {PaneContext} context */
  constructor(context) {
    this.context = context;
    this.pane = new Pane(context.theme);
    this.pane.onHandle = context.pick;
    this.pane.listener = { click: (pixel) => this.#click(pixel), hover: (pixel) => this.#hover(pixel) };
    this.element = this.pane.element;
  }

  /** @param {Story} story @param {View} view @param {number} duration */
  show(story, view, duration) {
    this.pane.show(story.scenes[view.scene], view, duration);
  }

  /** @param {Story} story @param {View} view */
  title(story, view) {
    return story.scenes[view.scene].title;
  }

  print() {
    return { drawings: [this.pane.drawing()], legend: this.legend() };
  }

  legend() {
    return legendLooks(this.pane.frame, this.context.theme);
  }

  refresh() {
    this.pane.refresh();
  }

  /** @param {Handle[]} handles */
  setHandles(handles) {
    this.#handles = handles;
    this.pane.setHandles(handles);
  }

  /** Returns the edge of a tree or cactus under a pixel, once the picture is at rest. @param {Point | null} pixel */
  #cutEdgeAt(pixel) {
    if (!pixel || !this.pane.frame?.scene.cuts || this.element.hasAttribute("data-moving")) return null;
    return this.pane.hit(pixel, ["edges"])?.index ?? null;
  }

  /** @param {Point | null} pixel */
  #hover(pixel) {
    const isOnCut = this.context.pointAtEdge(this.#cutEdgeAt(pixel));
    setAttributes(this.element, { "data-cut": isOnCut && "" });
  }

  /** @param {Point} pixel */
  #click(pixel) {
    const { pane, context } = this;
    const scene = pane.frame?.scene;
    if (this.#handles.length) {
      const hit = pane.hit(pixel, [this.#handles[0].kind], true);
      if (hit) context.pick(hit);
    } else if (scene?.opens) {
      const hit = pane.hit(pixel, ["nodes"], true);
      if (hit) context.openDetail(scene.opens[hit.index]);
    } else if (scene?.cuts) context.clickEdge(this.#cutEdgeAt(pixel));
  }
}
