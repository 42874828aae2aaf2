// A pane that shows the costs between corners as a heat map. Plotly is large, so it is
// loaded when first needed.

import { element } from "../../dom.js";
import { placeInHeat } from "../inspector/highlights.js";
import { pairKey } from "../inspector/subjects.js";
import { heatDrawings } from "./heatshapes.js";
import { plotHeat } from "./heatplot.js";

/** @import { PaneContent, PaneContext, Room } from "./kinds.js" */
/** @import { Heat, HeatView, Step, Story, View } from "../../types.js" */

/** @implements {PaneContent} */
export class HeatPane {
  element = element("div", {
    class: "av-cover av-heat",
    role: "img",
    "aria-label": "Heat map of the costs",
  });
  /** @type {{heat: Heat, view: HeatView, details: Step[], lit: number[]} | null} */
  #shown = null;
  /** @type {Promise<any> | null} */
  #plotly = null;

  /** @param {PaneContext} context */
  constructor(context) {
    this.context = context;
    new ResizeObserver(() => this.refresh()).observe(this.element);
  }

  /** @param {Story} story @param {View} view */
  show(story, view) {
    const { heat, details } = story;
    const lit = placeInHeat(story, this.context.selection().history);
    this.#shown = heat && view.heat ? { heat, view: view.heat, details, lit } : null;
    this.refresh();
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

  async refresh() {
    this.#plotly ??= this.context.loadPlotly();
    const plotly = await this.#plotly;
    if (!this.#shown || !this.element.clientWidth) return;
    await plotHeat(plotly, this.element, this.#shown, this.context.theme);
    const plot = /** @type {any} */ (this.element);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", (/** @type {any} */ { points: [{ x, y }] }) =>
      this.#openCell(y, x),
    );
  }

  /**
   * Inspects a pair, and opens the last update of its cost up to the table that is
   * shown.
   * @param {number} row
   * @param {number} column
   */
  #openCell(row, column) {
    if (!this.#shown || row === column) return;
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
