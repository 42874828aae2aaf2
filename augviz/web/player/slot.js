// One place in the row of panes: a title bar over a body that can hold any kind of
// pane.

import { element, icon, iconButton, setAttributes } from "../dom.js";
import { PANE_KINDS } from "./panes/kinds.js";

/** @import { PaneContent, PaneContext } from "./panes/kinds.js" */
/** @import { Handle } from "../picture/pane.js" */
/** @import { Story, View } from "../types.js" */

export class Slot {
  /** @type {PaneContent | null} what is in sight */
  front = null;
  /** @type {View | null} what that shows */
  view = null;
  /**
   * @type {Map<string, PaneContent>} by kind; each is kept, so that a picture keeps its
   *   zoom
   */
  #contents = new Map();
  title = element("span", { class: "av-title" });
  body = element("div", { class: "av-body" });

  #zoom = element("span");

  /**
   * @param {PaneContext} context
   * @param {HTMLElement[]} controls for the title bar
   * @param {() => void} toggleWide
   */
  constructor(context, controls, toggleWide) {
    this.context = context;
    this.widen = iconButton("widen", "Whole width", toggleWide);
    this.head = element(
      "div",
      { class: "av-head" },
      this.title,
      ...controls,
      this.#zoom,
      this.widen,
    );
    this.element = element("div", { class: "av-pane" }, this.head, this.body);
  }

  /**
   * Shows a view, or a cover over it. A covered picture still follows the story, so
   * that it moves on from there.
   * @param {Story} story
   * @param {View} view
   * @param {View | null} cover
   * @param {number} duration
   */
  show(story, view, cover, duration) {
    const frontView = cover ?? view;
    const back = this.#contentFor(view);
    const front = this.#contentFor(frontView);
    for (const content of this.#contents.values()) {
      content.element.hidden = content !== back && content !== front;
      content.element.inert = content !== front;
    }
    if (back !== front) back.show(story, view, duration);
    front.show(story, frontView, duration);
    this.title.textContent = frontView.title ?? front.title(story, frontView);
    if (front !== this.front)
      this.#zoom.replaceChildren(...(front.zoomButtons ? [front.zoomButtons] : []));
    this.front = front;
    this.view = frontView;
  }

  /** @param {boolean} isWide @param {boolean} hasNeighbours */
  setWide(isWide, hasNeighbours) {
    if (this.widen.getAttribute("aria-pressed") !== String(isWide))
      this.widen.replaceChildren(icon(isWide ? "halves" : "widen"));
    setAttributes(this.widen, {
      "aria-pressed": String(isWide),
      hidden: !hasNeighbours && "",
    });
  }

  fit() {
    this.front?.fit?.();
  }

  /** @param {Handle[]} handles */
  setHandles(handles) {
    for (const content of this.#contents.values())
      content.setHandles?.(content === this.front ? handles : []);
  }

  refresh() {
    for (const content of this.#contents.values()) content.refresh?.();
  }

  /** @param {View} view */
  #contentFor({ kind = "picture" }) {
    let content = this.#contents.get(kind);
    if (!content) {
      content = new PANE_KINDS[kind](this.context);
      this.#contents.set(kind, content);
      this.body.append(content.element);
    }
    return content;
  }
}
