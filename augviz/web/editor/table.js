// The nodes, the edges or the candidates as a table, a page at a time. It holds no
// values of its own: each cell shows the sheet, and each change is an edit of the
// sheet.

import { button, download, element, iconButton, setAttributes } from "../dom.js";
import { addRow, columnsOf, orderOf } from "./columns.js";
import { tableFile } from "./csv.js";
import { NOTHING, remove } from "./edits.js";
import { Field } from "./field.js";
import { referTo } from "./references.js";
import { nameOf, Objection } from "./store.js";

/** @import { Editor } from "./editor.js" */
/** @import { Kind } from "./references.js" */
/** @import { Sheet } from "./store.js" */

/**
 * @typedef {{element: HTMLElement, fields: Field[], terminal: HTMLInputElement}} Line a
 *   row on the page
 */

export const NOUNS = { nodes: "node", edges: "edge", links: "candidate" };
const REQUIRED_CELLS = { nodes: 0, edges: 2, links: 3 };
const PAGE_ROWS = 50;

export class Table {
  #body = element("tbody");
  #filter = element("input", {
    type: "search",
    placeholder: "Filter",
    "aria-label": "Filter the rows",
  });
  #range = element("span");
  #previous = iconButton("previous", "Earlier rows", () =>
    this.#turnTo(this.#page - 1),
  );
  #next = iconButton("next", "Later rows", () => this.#turnTo(this.#page + 1));
  #remark = element(
    "p",
    {},
    "The candidates are generated. The first row here replaces them all.",
  );
  #page = 0;
  /**
   * @type {number[]} the sheet's rows that passed the filter, in their order; they
   *   stay while one is edited
   */
  #rows = [];
  /** The network and the number of rows that they were listed for. */
  #listedFor = "";
  /** The column, and 1 for rising, -1 for falling or 0 for the sheet's own order. */
  #sorting = { across: 0, sense: 0 };
  #save = button("CSV", () => this.#download(), {
    "aria-label": "Save the table as CSV",
  });
  /** @type {Line[]} */
  #lines = [];

  /** @param {Editor} editor @param {Kind} kind */
  constructor(editor, kind) {
    this.editor = editor;
    this.kind = kind;
    this.columns = columnsOf(editor.sheet, kind);
    this.headings = this.columns.map(({ title }, across) =>
      element(
        "th",
        {},
        button(title, () => this.#sortBy(across)),
      ),
    );
    const titles = [...this.headings];
    if (kind === "nodes") titles.push(element("th", { class: "av-mark" }, "Terminal"));
    this.entries = this.columns.map(({ title }) =>
      element("input", {
        "aria-label": `${title} of a new ${NOUNS[kind]}`,
        placeholder: title,
        autocomplete: "off",
      }),
    );
    titles.push(element("td", { class: "av-action" }));
    const head = element("thead", {}, element("tr", {}, ...titles));
    const foot = element("tfoot", {}, this.#entryRow());
    const table = element("table", {}, head, this.#body, foot);
    this.scroller = element("div", { class: "av-rows" }, table, this.#remark);
    const pager = element("div", { class: "av-pager" });
    pager.append(this.#filter, this.#range, this.#previous, this.#next, this.#save);
    this.element = element("div", { class: "av-table" }, this.scroller, pager);
    this.#filter.addEventListener("input", () => this.#listAgain());
  }

  show() {
    const { sheet } = this.editor;
    const rowCount = sheet[this.kind]?.length ?? 0;
    const listedFor = `${nameOf(sheet)} ${rowCount}`;
    if (listedFor !== this.#listedFor)
      this.#rows = this.#sorted(this.#passingRows(sheet, rowCount));
    this.#listedFor = listedFor;
    this.#save.disabled = !rowCount;
    const lastPage = Math.max(0, Math.ceil(this.#rows.length / PAGE_ROWS) - 1);
    this.#page = Math.min(this.#page, lastPage);
    const first = this.#page * PAGE_ROWS;
    const rows = this.#rows.slice(first, first + PAGE_ROWS);
    while (this.#lines.length < rows.length) this.#addLine();
    rows.forEach((row, at) => this.#showLine(this.#lines[at], sheet, row));
    const range = `${first + 1}–${first + rows.length} of ${this.#rows.length}`;
    this.#range.textContent = lastPage ? range : "";
    this.#previous.hidden = this.#next.hidden = !lastPage;
    this.#previous.disabled = !this.#page;
    this.#next.disabled = this.#page === lastPage;
    this.#remark.hidden = sheet[this.kind] !== null;
    // Last, as a field that loses the focus this way may hand in an edit.
    for (const line of this.#lines.splice(rows.length)) line.element.remove();
  }

  /** @param {Sheet} sheet @param {number} count */
  #passingRows(sheet, count) {
    const words = this.#filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const names = this.columns.slice(0, 2);
    return [...Array(count).keys()].filter((row) =>
      words.every((word) =>
        names.some(({ read }) => read(sheet, row).toLowerCase().includes(word)),
      ),
    );
  }

  /** @param {number[]} rows */
  #sorted(rows) {
    const { across, sense } = this.#sorting;
    if (!sense) return rows;
    const column = this.columns[across];
    const order = orderOf(column);
    return rows
      .map((row) => ({ row, text: column.read(this.editor.sheet, row) }))
      .sort((one, other) => sense * order(one.text, other.text))
      .map(({ row }) => row);
  }

  /** Rising, falling, and then as before. @param {number} across */
  #sortBy(across) {
    const before = across === this.#sorting.across ? this.#sorting.sense : 0;
    const sense = [0, 1, -1][before + 1];
    this.#sorting = { across, sense };
    const sorted = ["descending", false, "ascending"][sense + 1];
    this.headings.forEach((heading, at) =>
      setAttributes(heading, { "aria-sort": at === across && sorted }),
    );
    this.#listAgain();
  }

  #listAgain() {
    this.#listedFor = "";
    this.#turnTo(0);
  }

  /** Saves all rows, whatever the filter and the page. */
  #download() {
    const { editor, kind } = this;
    const rows = this.#sorted([...(editor.sheet[kind] ?? []).keys()]);
    download(`${NOUNS[kind]}s.csv`, tableFile(editor.sheet, kind, rows));
  }

  /** @param {number} page */
  #turnTo(page) {
    this.#page = page;
    this.show();
    this.scroller.scrollTop = 0;
  }

  #addLine() {
    const { editor, kind } = this;
    const at = this.#lines.length;
    const row = () => this.#rows[this.#page * PAGE_ROWS + at];
    const fields = this.columns.map((column, across) => {
      const field = new Field(
        editor,
        column,
        ({ key }) => key === "Enter" && this.#goTo(at + 1, across),
      );
      field.input.addEventListener("focus", () => field.input.select());
      field.input.addEventListener("paste", (event) =>
        this.#paste(event, row(), across),
      );
      field.input.addEventListener("keydown", (event) => {
        if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
        event.preventDefault();
        this.#goTo(event.key === "ArrowDown" ? at + 1 : Math.max(0, at - 1), across);
      });
      return field;
    });
    const terminal = element("input", { type: "checkbox" });
    terminal.addEventListener("change", () => editor.markTerminal(row()));
    const removal = iconButton("close", "Delete the row", () => {
      const part = referTo(editor.sheet, kind, row());
      editor.apply((sheet) => remove(sheet, { ...NOTHING, [kind]: [part(sheet)] }));
    });
    const controls = fields.map(({ input }) => input);
    if (kind === "nodes") controls.push(terminal);
    const cells = [...controls, removal].map((control) => element("td", {}, control));
    const line = element("tr", {}, ...cells);
    this.#lines.push({ element: this.#body.appendChild(line), fields, terminal });
  }

  /** @param {Line} line @param {Sheet} sheet @param {number} row */
  #showLine({ fields, terminal }, sheet, row) {
    const [one, other] = this.columns.map(({ read }) => read(sheet, row));
    const name = this.kind === "nodes" ? other : `${one}–${other}`;
    for (const field of fields) {
      field.show(sheet, row);
      setAttributes(field.input, { "aria-label": `${field.column.title} of ${name}` });
    }
    terminal.checked = this.kind === "nodes" && Boolean(sheet.nodes[row].terminal);
    setAttributes(terminal, { "aria-label": `${name} is a terminal` });
  }

  /** @param {number} at @param {number} across */
  #goTo(at, across) {
    (this.#lines[at]?.fields[across].input ?? this.entries[0]).focus();
  }

  /** The row for typing a new one, which keeps its texts until they can be used. */
  #entryRow() {
    const add = button("Add", () => this.#addTyped(), {
      "aria-label": `Add the ${NOUNS[this.kind]}`,
    });
    const cells = this.entries.map((input) => element("td", {}, input));
    cells.push(element("td", { colspan: this.kind === "nodes" ? 2 : 1 }, add));
    const row = element("tr", {}, ...cells);
    row.addEventListener("focusout", ({ relatedTarget }) => {
      if (!row.contains(/** @type {Node | null} */ (relatedTarget))) this.#addTyped();
    });
    this.entries.forEach((input, across) => {
      input.addEventListener("paste", (event) => this.#paste(event, null, across));
      input.addEventListener("keydown", (event) => {
        if (event.key === "Escape") this.#clearEntries();
        if (event.key !== "Enter" || event.isComposing) return;
        const required = this.entries.slice(0, REQUIRED_CELLS[this.kind]);
        const missing = required.find(({ value }) => !value.trim());
        if (missing) missing.focus();
        else if (this.#addTyped()) this.entries[0].focus();
      });
    });
    return row;
  }

  /** Returns whether a row was added. */
  #addTyped() {
    const cells = this.entries.map(({ value }) => value.trim());
    if (!cells.some(Boolean)) return false;
    const add = (/** @type {Sheet} */ sheet) => addRow(sheet, this.kind, cells);
    if (!this.editor.applyTyped(add, "The row is not used yet.")) return false;
    this.#clearEntries();
    this.#turnTo(Infinity);
    this.scroller.scrollTop = this.scroller.scrollHeight;
    return true;
  }

  #clearEntries() {
    for (const input of this.entries) input.value = "";
  }

  /**
   * Spreads a spreadsheet's cells to the right and downwards. Those past the end make
   * new rows.
   * @param {ClipboardEvent} event
   * @param {number | null} firstRow null for new rows only
   * @param {number} across
   */
  #paste(event, firstRow, across) {
    const copied = event.clipboardData?.getData("text/plain") ?? "";
    const text = copied.replace(/[\r\n]+$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const { editor, kind } = this;
    const columns = this.columns.slice(across);
    const rows =
      firstRow === null ? [] : this.#rows.slice(this.#rows.indexOf(firstRow));
    const parts = rows.map((row) => referTo(editor.sheet, kind, row));
    const lines = text
      .split("\n")
      .map((line) => line.split("\t").map((cell) => cell.trim()));

    /** @param {Sheet} sheet @param {string[]} cells @param {number | undefined} row */
    const withLine = (sheet, cells, row) => {
      if (!cells.some(Boolean)) return sheet;
      if (cells.slice(columns.length).some(Boolean))
        throw new Objection("It has more cells than fit here.");
      if (row === undefined)
        return addRow(sheet, kind, [...Array(across).fill(""), ...cells]);
      return cells
        .slice(0, columns.length)
        .reduce((now, cell, at) => columns[at].write(now, row, cell), sheet);
    };
    editor.applyTyped((before) => {
      let sheet = before;
      for (const [at, cells] of lines.entries()) {
        try {
          sheet = withLine(sheet, cells, parts[at]?.(before));
        } catch (error) {
          if (!(error instanceof Objection)) throw error;
          throw new Objection(`Line ${at + 1}: ${error.message}`);
        }
      }
      return sheet;
    }, "Nothing was pasted.");
  }
}
