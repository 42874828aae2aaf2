// The table of costs as a Plotly heat map.

import { textWidth } from "../../picture/labels.js";
import { heatCells } from "./heatshapes.js";

/** @import { Theme } from "../../theme.js" */
/** @import { Heat, HeatView } from "../../types.js" */

const PHONE_WIDTH = 420;
// On a phone, a heat map scrolls rather than have lower rows than this.
const PHONE_ROW = 11;
const NAMES_ROOM = 70;

/** Plotly reads a little HTML in its labels. @param {string} text */
function plain(text) {
  return text.replace(/[&<>$%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/**
 * @param {any} plotly
 * @param {HTMLElement} target
 * @param {{heat: Heat, view: HeatView, lit: number[]}} shown `lit` is the selected row,
 *   or the row and column of a cell
 * @param {Theme} theme
 * @returns {Promise<unknown>}
 */
export function plotHeat(plotly, target, { heat, view, lit }, { look, palette }) {
  const { written, ...shown } = heatCells(heat, view, look);
  const values = shown.cells.map((row) => row.map(({ shade }) => shade));
  const texts = shown.cells.map((row) =>
    row.map(({ text, fell }) => (fell ? `<b>${text}</b>` : text)),
  );
  const names = shown.names.map(plain);
  const least =
    target.offsetWidth < PHONE_WIDTH ? PHONE_ROW * names.length + NAMES_ROOM : 0;
  target.style.overflow =
    least > Math.min(target.offsetWidth, target.offsetHeight) ? "auto" : "";
  const width = Math.max(least, target.clientWidth);
  const height = Math.max(least, target.clientHeight);
  const rowHeight = (height - NAMES_ROOM) / names.length;
  const nameSize = Math.max(
    names.length > 20 || rowHeight < 16 ? 9 : 12,
    height / Math.max(36, 2 * names.length),
  );
  const nameWidth = Math.max(...shown.names.map((name) => textWidth(name, nameSize)));
  const columnWidth = (width - nameWidth - 20) / names.length;
  const axis = {
    tickvals: names.map((_, index) => index),
    ticktext: names,
    showgrid: false,
    zeroline: false,
    fixedrange: true,
    automargin: true,
  };
  const outline = (/** @type {number} */ x, /** @type {number} */ y) => ({
    type: "rect",
    x0: x - 0.5,
    x1: x + 0.5,
    y0: y - 0.5,
    y1: y + 0.5,
    line: { color: palette.second, width: Math.max(3, height / 120) },
  });
  const tint = {
    line: { color: palette.second, width: 1.5, dash: "dot" },
    fillcolor: `${palette.second}30`,
  };
  const selected = lit.map((row, at) => {
    const column = lit[1 - at];
    const across = column === undefined ? { x0: -0.5, x1: names.length - 0.5 } : {};
    return { ...outline(column, row), ...across, ...tint };
  });
  const focus = view.focus ?? [];
  const focused = focus.map((row, at) => outline(row, focus[1 - at]));
  const costTexts = heat.tables[view.after ?? view.table].texts.flat();
  const lengths = costTexts.map((text) => text.length);
  const longest = written ? Math.max(3, ...lengths) : 1.5;
  const dots = shown.cells.map((row) => row.map(({ fell }) => (fell ? "•" : "")));
  const cells = {
    type: "heatmap",
    xgap: 2,
    ygap: 2,
    zmin: 0,
    zmax: 1,
    showscale: false,
    hoverongaps: false,
    hoverinfo: "text",
    textfont: {
      color: palette.ink,
      size: Math.min(
        Math.max(12, height / 28),
        rowHeight,
        (1.35 * width) / (names.length + 2) / longest,
      ),
    },
    texttemplate: "%{text}",
  };
  const costs = {
    ...cells,
    z: values,
    text: written ? texts : dots,
    hovertext: texts.map((row, i) =>
      row.map((text, j) => `${plain(`${heat.labels[i]}–${heat.labels[j]}`)}: ${text}`),
    ),
    colorscale: [
      [0, palette.tint],
      [1, palette.deep],
    ],
  };
  const none = {
    ...cells,
    z: values.map((row, i) =>
      row.map((value, j) => (value === null && i !== j ? 0 : null)),
    ),
    text: values.map((row, i) =>
      row.map((value, j) => (written && value === null && i !== j ? "∞" : "")),
    ),
    hoverinfo: "none",
    textfont: { ...cells.textfont, color: palette.line },
    colorscale: [
      [0, palette.blank],
      [1, palette.blank],
    ],
  };
  const layout = {
    width,
    height,
    margin: { l: 10, r: 10, t: 10, b: 10 },
    paper_bgcolor: palette.paper,
    plot_bgcolor: palette.paper,
    font: {
      color: palette.ink,
      size: nameSize,
    },
    xaxis: {
      ...axis,
      side: "top",
      ticks: "",
      tickangle: columnWidth < 2.5 * nameSize && nameWidth > columnWidth ? -90 : "auto",
    },
    yaxis: { ...axis, autorange: "reversed", ticks: "" },
    shapes: [...selected, ...focused],
  };
  return plotly.react(target, [none, costs], layout, { displayModeBar: false });
}
