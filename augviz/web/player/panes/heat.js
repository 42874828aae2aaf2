// A pane that shows the costs between corners as a heat map.

import { placeInHeat } from "../inspector/highlights.js";
import { pairKey } from "../inspector/subjects.js";
import { HeatGrid } from "./heatgrid.js";
import { heatDrawings } from "./heatshapes.js";

/** @import { PaneContent, PaneContext, Room } from "./kinds.js" */
/** @import { Heat, HeatView, Step, Story, View } from "../../types.js" */

/** @implements {PaneContent} */
export class HeatPane {
  /** @type {{heat: Heat, view: HeatView, details: Step[], lit: number[]} | null} */
  #shown = null;

  /** @param {PaneContext} context */
  constructor(context) {
    this.context = context;
    this.grid = new HeatGrid(context.theme, (row, column) =>
      this.#openCell(row, column),
    );
    this.element = this.grid.element;
    this.element.classList.add("av-cover");
  }

  /** @param {Story} story @param {View} view */
  show(story, view) {
    const { heat, details } = story;
    const lit = placeInHeat(story, this.context.selection().history);
    this.#shown = heat && view.heat ? { heat, view: view.heat, details, lit } : null;
    if (this.#shown) this.grid.show(this.#shown);
  }

  /** @param {Story} story @param {View} view */
  title({ heat }, view) {
    if (!heat || !view.heat) return "";
    return heat.tables[view.heat.after ?? view.heat.table].title;
  }

  /** @param {Room} room */
  print(room) {
    if (!this.#shown) return { drawings: [], legend: [] };
    return heatDrawings(this.#shown.heat, this.#shown.view, room, this.context.theme);
  }

  refresh() {
    this.grid.refresh();
  }

  /**
   * Inspects a pair, and opens the last update of its cost up to the table that is
   * shown.
   * @param {number} row
   * @param {number} column
   */
  #openCell(row, column) {
    if (!this.#shown) return;
    const {
      heat: { classes },
      view,
      details,
    } = this.#shown;
    const table = view.after ?? view.table;
    const detail = details.findLastIndex(
      ({ heat }) =>
        heat &&
        heat.table <= table &&
        heat.focus?.includes(row) &&
        heat.focus.includes(column),
    );
    this.context.openDetail(detail); // -1 closes that of the cell before
    this.context.inspect(pairKey("pair", [classes[row], classes[column]]));
  }
}
