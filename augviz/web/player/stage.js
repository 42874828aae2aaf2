// The row of panes, as many as the step has. A step's heat map or table covers the
// first.

import { button, element } from "../dom.js";
import { CutLink, CutStepper } from "./cutlink.js";
import { Slot } from "./slot.js";

/** @import { PaneContext } from "./panes/kinds.js" */
/** @import { Screen } from "./player.js" */
/** @import { Story, View } from "../types.js" */

/**
 * @typedef {Omit<PaneContext, "pointAtEdge" | "clickEdge"> & {onDraw: () => void}}
 *   StageContext
 */

export class Stage {
  element = element("div", { class: "av-panes" });
  /** @type {{slot: Slot, stepper: CutStepper}[]} one for each pane of the step */
  #places = [];
  /** @type {{story: Story, screen: Screen} | null} */
  #shown = null;
  #cuts = new CutLink(() => this.#draw(0));
  /** @type {number | null} the pane that has been given the whole width */
  #wide = null;
  #wantsHeat = true;
  #heatToggle = button("", () => {
    this.#wantsHeat = !this.#wantsHeat;
    this.#draw(0);
  });

  /** @param {StageContext} context */
  constructor(context) {
    this.context = context;
  }

  /** Those in sight. */
  get slots() {
    return this.#places.map(({ slot }) => slot).filter((slot) => !slot.element.hidden);
  }

  /** @param {Story} story @param {Screen} screen @param {number} duration */
  show(story, screen, duration) {
    this.#shown = { story, screen };
    this.#cuts.reset(story, screen);
    this.#setPaneCount(screen.panes.length);
    this.#draw(duration);
    const { picking } = screen;
    this.#places.forEach(({ slot }, pane) =>
      slot.setHandles(picking?.pane === pane ? picking.handles : []),
    );
  }

  /** Call this when the selection has changed. */
  redraw() {
    this.#draw(0);
  }

  /** Shows each picture whole again. */
  fit() {
    for (const slot of this.slots) slot.fit();
  }

  legend() {
    return this.slots.flatMap((slot) => slot.front?.legend?.() ?? []);
  }

  refresh() {
    for (const slot of this.slots) slot.refresh();
    this.context.onDraw();
  }

  /** @param {number} count */
  #setPaneCount(count) {
    for (const { slot } of this.#places.splice(count)) slot.element.remove();
    for (let pane = this.#places.length; pane < count; pane++) {
      const stepper = new CutStepper(this.#cuts, pane);
      /** @type {PaneContext} */
      const context = {
        ...this.context,
        pointAtEdge: (edge) => this.#cuts.pointAt(pane, edge),
        clickEdge: (edge) => this.#cuts.hold(pane, edge),
      };
      const controls =
        pane === 0 ? [this.#heatToggle, stepper.element] : [stepper.element];
      const slot = new Slot(context, controls, () => this.#toggleWide(pane));
      this.#places.push({ slot, stepper });
      this.element.append(slot.element);
    }
  }

  /** @param {number} pane */
  #toggleWide(pane) {
    this.#wide = this.#wide === pane ? null : pane;
    this.#draw(0);
  }

  /**
   * A question must not be asked in a pane that is out of sight.
   * @param {Screen} screen
   */
  #shareWidth({ panes, picking }) {
    const wish = this.#wide === null ? null : (picking?.pane ?? this.#wide);
    const wide = wish !== null && wish < panes.length && panes.length > 1 ? wish : null;
    this.#places.forEach(({ slot }, pane) => {
      slot.element.hidden = wide !== null && wide !== pane;
      slot.setWide(wide === pane, panes.length > 1);
    });
    this.element.style.setProperty(
      "--av-panes",
      String(wide === null ? panes.length : 1),
    );
  }

  /** @param {number} duration */
  #draw(duration) {
    if (!this.#shown) return;
    const { story, screen } = this.#shown;
    const views = this.#cuts.marked(screen.panes, this.context.theme.look);
    const cover = this.#coverOf(screen);
    this.#shareWidth(screen);
    this.#places.forEach(({ slot, stepper }, pane) => {
      slot.show(story, views[pane], pane === 0 ? cover : null, duration);
      stepper.update();
    });
    this.#heatToggle.hidden = !screen.heat;
    this.#heatToggle.textContent = this.#wantsHeat
      ? "Show the network"
      : "Show the costs";
    this.context.onDraw();
  }

  /** @param {Screen} screen @returns {View | null} */
  #coverOf({ table, heat }) {
    if (this.#cuts.isMarking) return null; // a cover would hide the cut
    if (table) return { kind: "table", scene: "", rows: table };
    if (heat && this.#wantsHeat) return { kind: "heat", scene: "", heat };
    return null;
  }
}
