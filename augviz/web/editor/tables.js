// The panel that shows one of the drawing's three tables, in the structure's place.

import { button, counted, element, setAttributes } from "../dom.js";
import { isOnMap } from "./positions.js";
import { NOUNS, Table } from "./table.js";

/** @import { Editor } from "./editor.js" */
/** @import { Kind } from "./references.js" */

const KINDS = /** @type {Kind[]} */ (Object.keys(NOUNS));

export class Tables {
  isOpen = false;
  /** @type {Kind} */
  #kind = "nodes";
  /** @type {Map<string, Table>} each keeps its page, and a row that is half typed */
  #made = new Map();
  #holder = element("div", { class: "av-table" });

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.choices = KINDS.map((kind) =>
      button("", () => {
        this.#kind = kind;
        this.update();
      }),
    );
    const choice = element("div", { class: "av-switch" }, ...this.choices);
    this.element = element(
      "section",
      { class: "av-tables", "aria-label": "Tables" },
      choice,
      this.#holder,
    );
  }

  update() {
    const { sheet } = this.editor;
    this.element.hidden = !this.isOpen || sheet.packed !== undefined;
    if (this.element.hidden) return;
    KINDS.forEach((kind, at) => {
      const rows = sheet[kind];
      this.choices[at].textContent = rows
        ? counted(rows.length, NOUNS[kind])
        : "Generated candidates";
      setAttributes(this.choices[at], { "aria-pressed": String(kind === this.#kind) });
    });
    const key = `${this.#kind} ${isOnMap(sheet)}`; // a map has other columns
    const table = this.#made.get(key) ?? new Table(this.editor, this.#kind);
    this.#made.set(key, table);
    if (!table.element.isConnected) this.#holder.replaceChildren(table.element);
    table.show();
  }
}
