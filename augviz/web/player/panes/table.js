// A pane that shows a table of numbers. Its rows may stand for links, which the camera
// visits when they are pointed at.

import { button, element, setAttributes } from "../../dom.js";
import { textWidth } from "../../picture/labels.js";
import { FONT_SIZE, PADDING, polygon, textAt } from "./shapes.js";

/** @import { PaneContent, PaneContext, Room } from "./kinds.js" */
/** @import { Drawing, Text } from "../../picture/shapes.js" */
/** @import { Theme } from "../../theme.js" */
/** @import { Story, View } from "../../types.js" */

/** @typedef {View & {listed?: [string, string[], string][]}} TableView */

/** @implements {PaneContent} */
export class TablePane {
  element = element("div", { class: "av-cover" });
  /** @type {TableView | null} */
  #view = null;
  /** @type {[string, HTMLElement][]} */
  #subjects = [];

  /** @param {PaneContext} context */
  constructor(context) {
    this.context = context;
    this.theme = context.theme;
    this.element.addEventListener("scroll", () => this.#countHidden());
    new ResizeObserver(() => this.#countHidden()).observe(this.element);
    this.element.addEventListener("pointerleave", () => context.visit(null));
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (!this.element.contains(/** @type {Node | null} */ (relatedTarget)))
        context.visit(null);
    });
  }

  /** @param {Story} _story @param {TableView} view */
  show(_story, view) {
    // Or the row under the pointer would be replaced.
    if (view.rows !== this.#view?.rows) this.#fill(view);
    this.#view = view;
    const { history } = this.context.selection();
    for (const [subject, row] of this.#subjects)
      setAttributes(row, { "data-lit": subject === history?.subject && "" });
  }

  /** @param {TableView} view */
  #fill({ rows = [[]], listed }) {
    this.#subjects = [];
    const head = element("tr", {}, ...rows[0].map((cell) => element("th", {}, cell)));
    const body =
      listed?.map(([subject, cells, hint]) => this.#row(cells, subject, hint)) ??
      rows.slice(1).map((cells) => this.#row(cells));
    this.element.classList.toggle("av-links", Boolean(listed));
    this.element.replaceChildren(element("table", {}, head, ...body));
    this.#countHidden();
  }

  /** The total stays in sight, so it must say that the list goes on under it. */
  #countHidden() {
    const total = this.element.querySelector("tr:last-child > td");
    if (!total) return;
    const { top } = total.getBoundingClientRect();
    const hidden = this.#subjects.filter(([, row]) => {
      const { y, height } = row.getBoundingClientRect();
      return y + height / 2 > top;
    });
    setAttributes(total, {
      "data-more": hidden.length > 0 && `↓ ${hidden.length.toLocaleString("en")} more`,
    });
  }

  /** @param {string[]} cells */
  #row([name, ...others], subject = "", hint = "") {
    const { context } = this;
    const first = subject ? button(name, () => {}, { title: name }) : name;
    const row = element(
      "tr",
      { title: hint },
      ...[first, ...others].map((cell) => element("td", {}, cell)),
    );
    if (!subject) return row;
    // A move, not an entry, so that a list that appears under a resting pointer leaves
    // the camera alone.
    row.addEventListener("pointermove", () => context.visit(subject));
    row.addEventListener("focusin", () => context.visit(subject));
    row.addEventListener("click", () => context.inspect(subject));
    this.#subjects.push([subject, row]);
    return row;
  }

  title() {
    return this.theme.look.costs.table_title;
  }

  /** @param {Room} room */
  print(room) {
    return {
      drawings: [tableDrawing(this.#view?.rows ?? [[]], room, this.theme)],
      legend: [],
    };
  }
}

/**
 * @param {string[][]} rows the first is the header
 * @param {Room} room
 * @param {Theme} theme
 * @returns {Drawing}
 */
function tableDrawing(rows, room, { palette }) {
  const widths = rows[0].map(
    (_, column) => Math.max(...rows.map((row) => textWidth(row[column], 1))) + 1.5,
  );
  const upTo = (/** @type {number} */ count) =>
    widths.slice(0, count).reduce((sum, width) => sum + width, 0);
  const total = upTo(widths.length);
  const fontSize = Math.min(
    FONT_SIZE,
    (room.width - 2 * PADDING) / total,
    (room.height - 2 * PADDING) / (2 * rows.length),
  );
  /** @param {number} across @param {number} down both in units of the font's size */
  const at = (across, down) => ({
    x: room.width / 2 + (across - total / 2) * fontSize,
    y: PADDING + down * fontSize,
  });
  /** @type {Text[]} */
  const texts = rows.flatMap((cells, row) =>
    cells.map((text, column) => ({
      ...textAt(
        "cost",
        at(upTo(column + 1) - 0.5, 2 * row + 1),
        text,
        palette.ink,
        row === 0,
      ),
      align: "end",
    })),
  );
  const shapes = rows.map((_, row) =>
    polygon("", [at(0, 2 * row + 2), at(total, 2 * row + 2)], {
      name: "rule",
      stroke: palette.faint,
      width: 0.7,
    }),
  );
  return { shapes, texts, fontSize, paper: "none" };
}
