// A pane that shows a table of numbers.

import { element } from "../../dom.js";
import { textWidth } from "../../picture/labels.js";
import { FONT_SIZE, PADDING, polygon, textAt } from "./shapes.js";

/** @import { PaneContent, PaneContext, Room } from "./kinds.js" */
/** @import { Drawing, Text } from "../../picture/drawing.js" */
/** @import { Theme } from "../../theme.js" */
/** @import { Story, View } from "../../types.js" */

/** @implements {PaneContent} */
export class TablePane {
  element = element("div", { class: "av-cover" });
  /** @type {string[][]} */
  #rows = [];

  /** @param {PaneContext} context */
  constructor({ theme }) {
    this.theme = theme;
  }

  /** @param {Story} _story @param {View} view */
  show(_story, { rows = [[]] }) {
    this.#rows = rows;
    const lines = rows.map((cells, row) => {
      const tag = row === 0 ? "th" : "td";
      return element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    });
    this.element.replaceChildren(element("table", {}, ...lines));
  }

  title() {
    return this.theme.look.costs.table_title;
  }

  /** @param {Room} room */
  print(room) {
    return { drawings: [tableDrawing(this.#rows, room, this.theme)], legend: [] };
  }
}

/** @param {string[][]} rows the first is the header @param {Room} room @param {Theme} theme @returns {Drawing} */
function tableDrawing(rows, room, { palette }) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => textWidth(row[column], 1))) + 1.5);
  const upTo = (/** @type {number} */ count) => widths.slice(0, count).reduce((sum, width) => sum + width, 0);
  const total = upTo(widths.length);
  const fontSize = Math.min(
    FONT_SIZE,
    (room.width - 2 * PADDING) / total,
    (room.height - 2 * PADDING) / (2 * rows.length),
  );
  /** @param {number} across @param {number} down both in units of the font's size */
  const at = (across, down) => ({ x: room.width / 2 + (across - total / 2) * fontSize, y: PADDING + down * fontSize });
  /** @type {Text[]} */
  const texts = rows.flatMap((cells, row) =>
    cells.map((text, column) => ({
      ...textAt("cost", at(upTo(column + 1) - 0.5, 2 * row + 1), text, palette.ink, row === 0),
      align: "end",
    })),
  );
  const shapes = rows.map((_, row) =>
    polygon("", [at(0, 2 * row + 2), at(total, 2 * row + 2)], { name: "rule", stroke: palette.faint, width: 0.7 }),
  );
  return { shapes, texts, fontSize, paper: "none" };
}
