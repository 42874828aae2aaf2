// A pane that shows the costs between corners as a heat map. Plotly is large, so it is loaded when first needed.

import { element } from "../../dom.js";
import { heatDrawings } from "./heatdrawing.js";
import { plotHeat } from "./heatplot.js";

/** @import { PaneContent, PaneContext, Room } from "./kinds.js" */
/** @import { Heat, HeatView, Step, Story, View } from "../../types.js" */

/** @implements {PaneContent} */
export class HeatPane {
  element = element("div", { class: "av-cover av-heat", role: "img", "aria-label": "Heat map of the costs" });
  /** @type {{heat: Heat, view: HeatView, details: Step[]} | null} */
  #shown = null;
  /** @type {Promise<any> | null} */
  #plotly = null;

  /** @param {PaneContext} context */
  constructor(context) {
    this.context = context;
    new ResizeObserver(() => this.refresh()).observe(this.element);
  }

  /** @param {Story} story @param {View} view */
  show({ heat, details }, view) {
    this.#shown = heat && view.heat ? { heat, view: view.heat, details } : null;
    this.refresh();
  }

  /** @param {Story} story @param {View} view */
  title({ heat }, view) {
    return heat && view.heat ? heat.tables[view.heat.after ?? view.heat.table].title : "";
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
    await plotHeat(plotly, this.element, this.#shown.heat, this.#shown.view, this.context.theme);
    const plot = /** @type {any} */ (this.element);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", (/** @type {any} */ { points: [{ x, y }] }) => this.#openCell(y, x));
  }

  /** Opens the last update of a pair's cost, up to the table that is shown. @param {number} row @param {number} column */
  #openCell(row, column) {
    if (!this.#shown || row === column) return;
    const { view, details } = this.#shown;
    const table = view.after ?? view.table;
    const detail = details.findLastIndex(
      ({ heat }) => heat && heat.table <= table && heat.focus?.includes(row) && heat.focus.includes(column),
    );
    if (detail >= 0) this.context.openDetail(detail);
  }
}
