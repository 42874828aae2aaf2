// A pane that shows a scene: the network, its tree or cactus, or a search tree.

import { setAttributes } from "../../dom.js";
import { closeUp } from "../../picture/geometry.js";
import { legendLooks, loopLooks } from "../../picture/legend.js";
import { Pane } from "../../picture/pane.js";
import { litNodes } from "../../picture/spotlight.js";
import { NodeMover, rerouted } from "../arrangement.js";
import { spotlightIn } from "../inspector/highlights.js";
import { classOf, subjectAt } from "../inspector/subjects.js";

/** @import { Aim } from "../inspector/follower.js" */
/** @import { PaneContent, PaneContext } from "./kinds.js" */
/** @import { Handle, Hit } from "../../picture/pane.js" */
/** @import { Point, Story, View } from "../../types.js" */

const UNSELECTED = { history: null, aim: null };
const ROOMY_NODES = 50; // a scene of this size needs no zoom
/**
 * What a click tries, with its share of the usual reach: first what is right under it.
 * @type {[Hit["kind"], number][]}
 */
const HIT_ORDER = [
  ["nodes", 0.8],
  ["links", 0.5],
  ["edges", 0.5],
  ["nodes", 1],
  ["links", 1],
  ["edges", 1],
];

/** @implements {PaneContent} */
export class PicturePane {
  /** @type {Handle[]} */
  #handles = [];
  /** @type {{story: Story, view: View} | null} */
  #shown = null;
  /** @type {Aim | null} the last one that the camera has followed */
  #aim = null;
  /** @type {Pick<View, "window" | "about"> | null} it goes before the step's subject */
  #sought = null;

  /** @param {PaneContext} context */
  constructor(context) {
    this.context = context;
    this.pane = new Pane(context.theme);
    this.pane.addMinimap();
    this.mover = new NodeMover(this.pane, context.nodeMoved);
    this.pane.onHandle = (hit) =>
      this.#handles.length ? context.pick(hit) : this.mover.takeNext();
    this.pane.listener = {
      click: (pixel) => this.#click(pixel),
      hover: (pixel) => this.#hover(pixel),
    };
    this.element = this.pane.element;
    this.zoomButtons = this.pane.zoomButtons;
  }

  /** @param {Story} story @param {View} view @param {number} duration */
  show(story, view, duration) {
    // A wave starts at the selection, which must not dim it or take the camera.
    const { history, aim } = view.shades ? UNSELECTED : this.context.selection();
    const scene = story.scenes[view.scene];
    if (scene.sharesMap) scene.map = story.scenes.network.map;
    const isNewPlace = String(scene.box) !== String(this.pane.frame?.box);
    const spotlight = spotlightIn(story, view, history);
    const isRoomy = scene.nodes.length <= ROOMY_NODES;
    const isWorthIt = !isRoomy || (aim?.always && view.scene === "network");
    const wish = history && isWorthIt ? aim : null;
    // What was clicked is in sight, and the camera stays.
    const isClicked = history && !aim && !isNewPlace && story === this.#shown?.story;
    const isNewWish = wish !== this.#aim && !isClicked;
    this.#shown = { story, view };
    if (isNewWish || isNewPlace) {
      this.#sought = wish && closeUp(scene, litNodes(spotlight, scene));
      this.#aim = wish;
    }
    this.mover.show(story, view.scene);
    const framed = { ...rerouted(scene, view), ...this.#sought };
    this.pane.show(scene, framed, duration, spotlight);
    if (isNewWish && this.pane.isSteered && (wish || isRoomy)) this.pane.release(0);
  }

  /** @param {Story} story @param {View} view */
  title(story, view) {
    return story.scenes[view.scene].title;
  }

  print() {
    return { drawings: this.pane.drawings(), legend: this.legend() };
  }

  legend() {
    const {
      pane,
      context: { theme },
    } = this;
    return [
      ...legendLooks(pane.frame, theme),
      ...(pane.hasWedges ? [theme.look.wedge] : []),
      ...loopLooks(pane.frame, theme, pane.project),
    ];
  }

  fit() {
    this.pane.release(0);
  }

  refresh() {
    this.pane.refresh();
  }

  /** @param {Handle[]} handles */
  setHandles(handles) {
    this.#handles = handles;
    this.mover.offer(handles);
  }

  /**
   * Returns the edge of a tree or cactus under a pixel, once the picture is at rest.
   * @param {Point | null} pixel
   */
  #cutEdgeAt(pixel) {
    if (
      !pixel ||
      !this.pane.frame?.scene.cuts ||
      this.element.hasAttribute("data-moving")
    )
      return null;
    const slack = this.pane.wedgeAt(pixel) ? 0.5 : 1;
    return this.pane.hit(pixel, ["edges"], false, slack)?.index ?? null;
  }

  /**
   * Returns the part of the picture under a pixel that can be inspected.
   * @param {Point} pixel
   */
  #subjectAt(pixel) {
    const { pane } = this;
    if (!this.#shown || !pane.frame) return null;
    const { story, view } = this.#shown;
    for (const [kind, slack] of HIT_ORDER) {
      const hit = pane.hit(pixel, [kind], true, slack);
      const subject = hit && subjectAt(story, pane.frame.scene, view, hit);
      if (subject) return { subject, kind };
    }
    const classes = pane.hullAt(pixel).map((node) => classOf(story, node));
    const held = classes.find((index) => index >= 0);
    return held === undefined ? null : { subject: `class ${held}`, kind: "nodes" };
  }

  /** @param {Point | null} pixel */
  #hover(pixel) {
    const isOnCut = this.context.pointAtEdge(this.#cutEdgeAt(pixel));
    const isOnSubject = pixel && !this.pane.isLarge && this.#subjectAt(pixel);
    const isOnWedge = pixel && !isOnCut && !isOnSubject && this.pane.wedgeAt(pixel);
    setAttributes(this.element, {
      "data-cut": isOnCut && "",
      "data-wedge": isOnWedge ? "" : false,
      "data-subject": isOnSubject ? "" : false,
    });
  }

  /** @param {Point} pixel */
  #click(pixel) {
    const { pane, context } = this;
    const scene = pane.frame?.scene;
    const wedge = pane.wedgeAt(pixel);
    if (wedge && !pane.hit(pixel, ["nodes", "edges"], false, 0.5)) pane.open(wedge);
    else if (this.#handles.length) {
      const hit = pane.hit(pixel, [this.#handles[0].kind], true);
      if (hit) context.pick(hit);
    } else if (scene?.opens) {
      const hit = pane.hit(pixel, ["nodes"], true);
      if (hit) context.openDetail(scene.opens[hit.index]);
    } else {
      const found = this.#subjectAt(pixel);
      if (scene?.cuts)
        context.clickEdge(
          found && found.kind !== "edges" ? null : this.#cutEdgeAt(pixel),
        );
      if (found) context.inspect(found.subject);
    }
  }
}
