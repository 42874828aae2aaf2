// The table of costs as a Plotly heat map. Plotly is large, so it is loaded when it is first needed.

/** @import { Heat, HeatView, Palette } from "../types.js" */

const WRITTEN_COSTS = 14; // a larger table shows its costs only under the pointer, and a dot where one fell

/** Plotly reads a little HTML in its labels. @param {string} text */
function plain(text) {
  return text.replace(/[&<>$%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/**
 * @param {any} plotly @param {HTMLElement} target @param {Heat} heat @param {HeatView} view @param {Palette} palette
 * @returns {Promise<unknown>}
 */
export function drawHeat(plotly, target, { labels, tables }, view, palette) {
  const [now, after] = [tables[view.table], tables[view.after ?? view.table]];
  const [values, texts] = [now.values.map((row) => [...row]), now.texts.map((row) => [...row])];
  for (const [i, j] of view.fallen ?? []) {
    values[i][j] = values[j][i] = after.values[i][j];
    texts[i][j] = texts[j][i] = `<b>${after.texts[i][j]}</b>`;
  }
  const names = labels.map((label) => plain(label.length > 12 ? `${label.slice(0, 11)}…` : label));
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
    line: { color: palette.second, width: Math.max(3, target.clientHeight / 120) },
  });
  const written = labels.length <= WRITTEN_COSTS;
  const longest = written ? Math.max(3, ...after.texts.flat().map((text) => text.length)) : 1.5;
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
      size: Math.min(target.clientHeight / 28, (1.35 * target.clientWidth) / (labels.length + 2) / longest),
    },
    texttemplate: "%{text}",
  };
  const costs = {
    ...cells,
    z: values,
    text: written ? texts : texts.map((row) => row.map((text) => (text.startsWith("<b>") ? "•" : ""))),
    hovertext: texts.map((row, i) => row.map((text, j) => `${names[i]}–${names[j]}: ${text}`)),
    colorscale: [
      [0, palette.tint],
      [1, palette.deep],
    ],
  };
  const none = {
    ...cells,
    z: values.map((row, i) => row.map((value, j) => (value === null && i !== j ? 0 : null))),
    text: values.map((row, i) => row.map((value, j) => (written && value === null && i !== j ? "∞" : ""))),
    hoverinfo: "skip",
    textfont: { ...cells.textfont, color: palette.line },
    colorscale: [
      [0, "rgba(128,128,128,0.06)"],
      [1, "rgba(128,128,128,0.06)"],
    ],
  };
  const layout = {
    width: target.clientWidth,
    height: target.clientHeight,
    margin: { l: 10, r: 10, t: 10, b: 10 },
    paper_bgcolor: palette.paper,
    plot_bgcolor: palette.paper,
    font: {
      color: palette.ink,
      size: Math.max(labels.length > 20 ? 9 : 12, target.clientHeight / Math.max(36, 2 * labels.length)),
    },
    xaxis: { ...axis, side: "top", ticks: "" },
    yaxis: { ...axis, autorange: "reversed", ticks: "" },
    shapes: view.focus ? [outline(view.focus[0], view.focus[1]), outline(view.focus[1], view.focus[0])] : [],
  };
  return plotly.react(target, [none, costs], layout, { displayModeBar: false });
}
