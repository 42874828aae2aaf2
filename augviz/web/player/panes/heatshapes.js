// The heat map as drawings, for the screen and for saving.

import { textWidth } from "../../picture/labels.js";
import { FONT_SIZE, PADDING, polygon, textAt } from "./shapes.js";

/** @import { Printed, Room } from "./kinds.js" */
/** @import { Shape, Text } from "../../picture/shapes.js" */
/** @import { Theme } from "../../theme.js" */
/** @import { Heat, HeatView, Look } from "../../types.js" */

/**
 * Returns the names and the cells that a view of the heat map shows.
 * @param {Heat} heat
 * @param {HeatView} view
 * @param {Look} look
 */
export function heatCells({ labels, names, tables }, view, { costs }) {
  const [now, after] = [tables[view.table], tables[view.after ?? view.table]];
  /** @param {typeof now} table @param {number} i @param {number} j */
  const cellOf = (table, i, j) => {
    return { shade: table.values[i][j], text: table.texts[i][j], fell: false };
  };
  const cells = labels.map((_, i) => labels.map((_, j) => cellOf(now, i, j)));
  for (const [i, j] of view.fallen ?? [])
    cells[i][j] = cells[j][i] = { ...cellOf(after, i, j), fell: true };
  return { names, cells, written: labels.length <= costs.most_written };
}

/** Type grows with a large pane, as when presenting. @param {Room} room */
function largestFont({ width, height }) {
  return Math.max(FONT_SIZE, Math.min(width, height) / 28);
}

/**
 * Returns where the cells lie, beside and below their names.
 * @param {string[]} names
 * @param {Room} room
 */
export function heatLayout(names, room) {
  const nameSize = Math.min(largestFont(room) - 1, room.height / (names.length + 8));
  const nameWidth = Math.max(...names.map((name) => textWidth(name, nameSize))) + 6;
  const width = (room.width - 2 * PADDING - nameWidth) / names.length;
  const upright = nameWidth > width;
  const header = upright ? nameWidth : nameSize + 6;
  const height = (room.height - 2 * PADDING - header) / names.length;
  const [left, top] = [PADDING + nameWidth, PADDING + header];
  /** @param {number} row @param {number} column */
  const centre = (row, column) => ({
    x: left + (column + 0.5) * width,
    y: top + (row + 0.5) * height,
  });
  /**
   * Of a cell, or of several in one row.
   * @param {number} row
   * @param {number} column
   */
  const corners = (row, column, lastColumn = column) => {
    const [dx, dy] = [0.5 - 0.7 / width, 0.5 - 0.7 / height];
    return [
      centre(row - dy, column - dx),
      centre(row - dy, lastColumn + dx),
      centre(row + dy, lastColumn + dx),
      centre(row + dy, column - dx),
    ];
  };
  return { nameSize, upright, header, left, top, width, height, centre, corners };
}

/**
 * @param {Heat} heat
 * @param {HeatView} view
 * @param {Room} room
 * @param {Theme} theme
 * @returns {Printed}
 */
export function heatDrawings(heat, view, room, { look, palette }) {
  const { names, cells, written } = heatCells(heat, view, look);
  const { nameSize, upright, header, left, top, width, height, centre, corners } =
    heatLayout(names, room);
  /** @type {Text[]} */
  const headings = [];
  names.forEach((name, at) => {
    const beside = { x: left - 4, y: centre(at, 0).y };
    headings.push({ ...textAt("row", beside, name, palette.ink), align: "end" });
    const above = { x: centre(0, at).x, y: top - (upright ? 4 : header / 2) };
    const heading = textAt("column", above, name, palette.ink);
    headings.push(upright ? { ...heading, upright, align: "start" } : heading);
  });
  /** @type {Shape[]} */
  const shapes = [];
  /** @type {Text[]} */
  const texts = [];
  const pairs = cells.flatMap((some, row) =>
    some.map((cell, column) => ({ row, column, ...cell })),
  );
  const shown = pairs.filter(({ row, column }) => row !== column);
  for (const { row, column, shade, text, fell } of shown) {
    const missing = shade === null;
    shapes.push(polygon(missing ? palette.blank : palette.tint, corners(row, column)));
    if (shade)
      shapes.push(polygon(palette.deep, corners(row, column), { alpha: shade }));
    const cost = missing ? "∞" : text;
    const content = written ? cost : "•";
    const colour = missing ? palette.line : palette.ink;
    if (written || fell)
      texts.push(textAt("cost", centre(row, column), content, colour, fell));
  }
  const { looks } = look.costs;
  const [low, high] = heat.tables[view.table].range;
  const legend = low ? [{ ...looks.low, name: `cost ${low}` }] : [];
  if (high !== low) legend.push({ ...looks.high, name: `cost ${high}` });
  if (shown.some(({ shade }) => shade === null)) legend.push(looks.none);
  if (view.fallen?.length) legend.push(written ? looks.bold : looks.dot);
  if (view.focus) {
    const [one, other] = view.focus;
    for (const outline of [corners(one, other), corners(other, one)])
      shapes.push(
        polygon("", outline, { name: "focus", stroke: palette.second, width: 3 }),
      );
    legend.push(looks.focus);
  }
  const widest = Math.max(0.5, ...texts.map(({ text }) => textWidth(text, 1)));
  const fontSize = Math.min(largestFont(room), 0.9 * height, (width - 4) / widest);
  const drawings = [
    { shapes, texts, fontSize, paper: "none" },
    { shapes: [], texts: headings, fontSize: nameSize, paper: "none" },
  ];
  return { drawings, legend };
}
