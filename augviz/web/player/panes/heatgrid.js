// A table of costs as a grid in SVG. A cell is picked by pointer, or by the arrow keys
// and Enter.

import { element, svgElement } from "../../dom.js";
import { paintSvg } from "../../picture/painters.js";
import { heatCells, heatDrawings, heatLayout } from "./heatshapes.js";
import { polygon } from "./shapes.js";

/** @import { Theme } from "../../theme.js" */
/** @import { Heat, HeatView } from "../../types.js" */
/**
 * @typedef {object} Shown
 * @property {Heat} heat
 * @property {HeatView} view
 * @property {number[]} lit the selected row, or the row and column of a cell
 */

// In pixels. A grid with less room scrolls.
const SMALLEST_CELL = 9;
const NAMES_ROOM = 70;
/** @type {Record<string, number[] | undefined>} rows down, and columns to the right */
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export class HeatGrid {
  #cells = svgElement("g");
  #names = svgElement("g");
  #marks = svgElement("g", { "pointer-events": "none" });
  #svg = svgElement(
    "svg",
    { "aria-hidden": "true" },
    this.#cells,
    this.#names,
    this.#marks,
  );
  #tip = element("span", { class: "av-heat-tip", "aria-live": "polite" });
  element = element(
    "div",
    {
      class: "av-heat",
      role: "application",
      tabindex: 0,
      "aria-label": "Table of costs. The arrow keys move, and Enter picks a pair",
    },
    this.#svg,
    this.#tip,
  );
  /** @type {Shown | null} */
  #shown = null;
  /** @type {ReturnType<typeof heatLayout> | null} */
  #layout = null;
  /** @type {number[] | null} the row and column under the pointer or the keys */
  #cursor = null;

  /**
   * @param {Theme} theme
   * @param {(row: number, column: number) => void} pick never hears of the diagonal
   */
  constructor(theme, pick) {
    this.theme = theme;
    this.pick = pick;
    const root = this.element;
    // The border box, as drawing may bring a scroll bar or take it away.
    new ResizeObserver(() => this.refresh()).observe(root, { box: "border-box" });
    root.addEventListener("pointermove", (event) => this.#point(this.#cellAt(event)));
    root.addEventListener("pointerleave", () => this.#point(null));
    root.addEventListener("click", (event) => this.#choose(this.#cellAt(event)));
    // A click leaves the arrow keys to the steps; only Tab brings them here.
    root.addEventListener("mousedown", (event) => event.preventDefault());
    root.addEventListener("focus", () => this.#point([0, 1]));
    root.addEventListener("blur", () => this.#point(null));
    root.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {Shown} shown */
  show(shown) {
    this.#shown = shown;
    this.refresh();
  }

  refresh() {
    if (!this.#shown || !this.element.clientWidth) return;
    const { heat, view } = this.#shown;
    const least = NAMES_ROOM + SMALLEST_CELL * heat.names.length;
    const height = Math.max(least, this.element.clientHeight);
    this.#svg.style.height = `${height}px`;
    const width = Math.max(least, this.element.clientWidth);
    this.#svg.style.width = `${width}px`;
    const room = { width, height };
    const [cells, names] = heatDrawings(heat, view, room, this.theme).drawings;
    paintSvg(this.#cells, cells);
    paintSvg(this.#names, names);
    this.#layout = heatLayout(heat.names, room);
    this.#point(this.#cursor);
  }

  /** @param {MouseEvent} event */
  #cellAt({ clientX, clientY }) {
    if (!this.#layout) return null;
    const { left, top, width, height } = this.#layout;
    const { x, y } = this.#svg.getBoundingClientRect();
    return [(clientY - y - top) / height, (clientX - x - left) / width].map(Math.floor);
  }

  /** @param {number[] | null} cell */
  #inside(cell) {
    const count = this.#shown?.heat.names.length ?? 0;
    return cell?.every((at) => at >= 0 && at < count) ? cell : null;
  }

  /** @param {number[] | null} cell */
  #choose(cell) {
    const [row, column] = this.#inside(cell) ?? [];
    if (row !== column) this.pick(row, column);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [row, column] = this.#cursor ?? [0, 1];
    const move = MOVES[event.key];
    if (event.key === "Enter") this.#choose([row, column]);
    else if (move) {
      this.#point(this.#inside([row + move[0], column + move[1]]) ?? [row, column]);
      this.#tip.scrollIntoView({ block: "nearest", inline: "nearest" });
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {number[] | null} cell */
  #point(cell) {
    this.#cursor = this.#inside(cell);
    this.#drawMarks();
    this.#drawTip();
  }

  #drawMarks() {
    if (!this.#shown || !this.#layout) return;
    const { heat, lit } = this.#shown;
    const { corners } = this.#layout;
    const { second, ink } = this.theme.palette;
    let selected = lit.map((row, at) => corners(row, lit[1 - at]));
    if (lit.length === 1) selected = [corners(lit[0], 0, heat.names.length - 1)];
    const shapes = selected.flatMap((outline) => [
      polygon(second, outline, { name: "selected", alpha: 0.2 }),
      polygon("", outline, { name: "rim", stroke: second, width: 1.5, dash: [3, 3] }),
    ]);
    if (this.#cursor) {
      const [row, column] = this.#cursor;
      shapes.push(polygon("", corners(row, column), { name: "cursor", stroke: ink }));
    }
    paintSvg(this.#marks, { shapes, texts: [], fontSize: 0, paper: "none" });
  }

  /** Names the pair at the cursor, on the side that has more room. */
  #drawTip() {
    const [row, column] = this.#cursor ?? [];
    this.#tip.hidden = row === column;
    if (!this.#shown || !this.#layout || row === column) return;
    const { heat, view } = this.#shown;
    const { text } = heatCells(heat, view, this.theme.look).cells[row][column];
    const pair = `${heat.labels[row]}–${heat.labels[column]}`;
    this.#tip.textContent = `${pair}: ${text || "∞"}`;
    const count = heat.names.length;
    const isLow = row >= count / 2;
    const { x, y } = this.#layout.centre(row + (isLow ? -0.6 : 0.6), column);
    Object.assign(this.#tip.style, {
      left: `${x}px`,
      top: `${y}px`,
      translate: `${(-100 * (column + 0.5)) / count}% ${isLow ? -100 : 0}%`,
    });
  }
}
