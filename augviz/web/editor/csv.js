// One of the sheet's tables as a file that a spreadsheet, and augviz, can read.

import { columnsOf } from "./columns.js";

/** @import { Kind } from "./references.js" */
/** @import { Sheet } from "./store.js" */

const FORMULA = /^\s*[=+\-@]/;

/** @param {Sheet} sheet @param {Kind} kind @param {number[]} rows */
export function tableFile(sheet, kind, rows) {
  const columns = columnsOf(sheet, kind).map(({ title, read, isNumeric }) => {
    const cells = rows.map((row) => read(sheet, row));
    return [title, ...(isNumeric ? cells : cells.map(spreadsheetText))];
  });
  if (kind === "nodes" && sheet.nodes.some(({ terminal }) => terminal)) {
    const marks = rows.map((row) => (sheet.nodes[row].terminal ? "yes" : "no"));
    columns.push(["Terminal", ...marks]);
  }
  const lines = columns[0].map(
    (_, line) => `${columns.map((cells) => quoted(cells[line])).join(",")}\r\n`,
  );
  // Without this mark, Excel misreads accents.
  return new Blob(["\ufeff", ...lines], { type: "text/csv" });
}

/**
 * Returns a cell that a spreadsheet will not run, as augviz/export/data.py does.
 * @param {string} text
 */
function spreadsheetText(text) {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** @param {string} cell */
function quoted(cell) {
  return /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
