// A pane with an activity's own table of costs, whose cells can be picked.

import { HeatGrid } from "./heatgrid.js";
import { heatDrawings } from "./heatshapes.js";

/** @import { PaneContent, PaneContext, Room } from "./kinds.js" */
/** @import { Cells, Story, View } from "../../types.js" */

/** @implements {PaneContent} */
export class CellsPane {
  /** @type {Cells | undefined} */
  #cells;

  /** @param {PaneContext} context */
  constructor({ theme, pick }) {
    this.theme = theme;
    this.grid = new HeatGrid(theme, (row, column) => {
      const count = this.#cells?.heat.names.length ?? 0;
      pick({ kind: "links", index: row * count + column });
    });
    this.element = this.grid.element;
    this.element.classList.add("av-cover");
  }

  /** @param {Story} _story @param {View} view */
  show(_story, { cells }) {
    this.#cells = cells;
    if (cells) this.grid.show(cells);
  }

  title() {
    return "";
  }

  /** @param {Room} room */
  print(room) {
    if (!this.#cells) return { drawings: [], legend: [] };
    return heatDrawings(this.#cells.heat, this.#cells.view, room, this.theme);
  }

  refresh() {
    this.grid.refresh();
  }
}
