// The values that can be typed, in a table or beside the selection, and what each
// accepts.

import { addNode, changeLink, changeNode, freePlace } from "./edits.js";
import { findNode, handyNames, idOf } from "./names.js";
import { isOnMap, placedAt, positionOf } from "./positions.js";
import { Objection } from "./store.js";

/** @import { Kind } from "./references.js" */
/** @import { Sheet } from "./store.js" */

/**
 * @typedef {object} Column
 * @property {Kind} kind
 * @property {string} title
 * @property {boolean} [isNumeric]
 * @property {(sheet: Sheet, row: number) => string} read
 * @property {(sheet: Sheet, row: number, text: string) => Sheet} write objects to a
 *   text that it cannot use
 */

const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const DECIMAL_COMMA = /^\d+,(\d{1,2}|\d{4,})$/;
const POINT_OR_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}$/;
const COST_FORM =
  /^(\d{1,99}(\.\d{0,99})?|\.\d{1,99})(e[-+]?\d{1,2})?$|^\d{1,99}\/0*[1-9]\d{0,99}$/i;
const WEIGHT_FORM = /^[1-9]\d{0,11}$/;
const COORDINATE_FORM = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const LARGEST_COORDINATE = 1e100;
const LARGEST_DEGREES = [360, 90];

/** @type {Column} */
export const NAME = {
  kind: "nodes",
  title: "Name",
  read: (sheet, row) => sheet.nodes[row].label,
  write(sheet, row, label) {
    if (!label) throw new Objection("A name cannot be empty.");
    if (sheet.nodes.some((node, at) => at !== row && node.label === label))
      throw new Objection(`Another node is called “${label}”.`);
    return changeNode(sheet, row, { label });
  },
};

/** @type {Column} */
const ID = {
  kind: "nodes",
  title: "Id",
  read: (sheet, row) => idOf(sheet.nodes[row]),
  write(sheet, row, id) {
    const node = sheet.nodes[row];
    const changed = withId(sheet, row, id);
    return node.label === idOf(node) ? NAME.write(changed, row, id) : changed;
  },
};

/** @type {Column} */
export const COST = {
  kind: "links",
  title: "Cost",
  isNumeric: true,
  read: (sheet, row) => sheet.links?.[row].cost ?? "",
  write(sheet, row, typed) {
    const cost = plainCost(typed, JSON.parse(sheet.graph).cost_unit ?? "");
    if (COST_FORM.test(cost)) return changeLink(sheet, row, { cost });
    throw notA("cost", typed, "a number, 0 or more, such as 4, 2.5 or 1/3");
  },
};

/** @type {Column} */
export const WEIGHT = {
  kind: "links",
  title: "Weight",
  isNumeric: true,
  read: (sheet, row) => sheet.links?.[row].weight ?? "",
  write(sheet, row, typed) {
    const weight = withoutThousands(typed);
    if (WEIGHT_FORM.test(weight)) return changeLink(sheet, row, { weight });
    throw notA("weight", typed, "a whole number, 1 or more");
  },
};

/** @param {Sheet} sheet @param {Kind} kind @returns {Column[]} */
export function columnsOf(sheet, kind) {
  if (kind === "edges") return [end(kind, 0), end(kind, 1)];
  if (kind === "links") return [end(kind, 0), end(kind, 1), COST, WEIGHT];
  const axes = isOnMap(sheet) ? ["Lon", "Lat"] : ["x", "y"];
  return [ID, NAME, ...axes.map(coordinate)];
}

/**
 * Returns a function that orders two texts of a column. Empty numbers come last.
 * @param {Column} column
 * @returns {(one: string, other: string) => number}
 */
export function orderOf({ isNumeric }) {
  const { compare } = new Intl.Collator("en", { numeric: true });
  if (!isNumeric) return compare;
  const value = (/** @type {string} */ text) => {
    const [numerator, denominator = 1] = text.split("/").map(Number);
    return text ? numerator / denominator : Infinity;
  };
  // The digits tell apart long integers that round alike.
  return (one, other) => value(one) - value(other) || compare(one, other);
}

/**
 * Returns the sheet with one more row.
 * @param {Sheet} sheet
 * @param {Kind} kind
 * @param {string[]} cells one for each column
 */
export function addRow(sheet, kind, cells) {
  if (kind === "nodes") return addNodeRow(sheet, cells);
  const [from = "", to = "", cost = "", weight = ""] = cells;
  const { known, u, v } = withEnds(sheet, kind, [from, to]);
  if (kind === "edges") return { ...known, edges: [...known.edges, [u, v]] };
  const links = [...(known.links ?? []), { u, v, cost: "", weight: "" }];
  const row = links.length - 1;
  return WEIGHT.write(COST.write({ ...known, links }, row, cost), row, weight || "1");
}

/** @param {Sheet} sheet @param {string[]} cells */
function addNodeRow(sheet, [id = "", label = "", x = "", y = ""]) {
  if (!x !== !y) throw new Objection("A position needs both its numbers.");
  const row = sheet.nodes.length;
  const named = NAME.write(addUnplacedNode(sheet, ""), row, label || id);
  const added = withId(named, row, id || label);
  if (!x) return added;
  const position = [x, y].map((text, axis) => readCoordinate(sheet, text, axis));
  return placedAt(added, row, position);
}

/** @param {Sheet} sheet @param {number} row @param {string} id */
function withId(sheet, row, id) {
  if (!id) throw new Objection("An id cannot be empty.");
  if (sheet.nodes.some((node, at) => at !== row && idOf(node) === id))
    throw new Objection(`Another node has the id “${id}”.`);
  return changeNode(sheet, row, { id: JSON.stringify(id) });
}

/**
 * On a map, a free spot must not pass for its position.
 * @param {Sheet} sheet
 * @param {string} label
 */
function addUnplacedNode(sheet, label) {
  const added = addNode(sheet, freePlace(sheet));
  const change = isOnMap(sheet) ? { label, at: null } : { label };
  return changeNode(added, sheet.nodes.length, change);
}

/**
 * Returns the two named nodes, and a sheet that has them: an edge may bring new ones.
 * @param {Sheet} sheet
 * @param {Kind} kind
 * @param {string[]} names
 */
function withEnds(sheet, kind, names) {
  if (names.includes("")) throw new Objection("A row needs both its ends.");
  let known = sheet;
  const [u, v] = names.map((name) => {
    const node = findNode(known, name);
    if (node >= 0) return node;
    if (kind === "links") throw new Objection(`There is no node “${name}”.`);
    known = addUnplacedNode(known, name);
    return known.nodes.length - 1;
  });
  if (u === v) throw new Objection("A row must join two different nodes.");
  return { known, u, v };
}

/** @param {Kind} kind @param {number} side @returns {Column} */
function end(kind, side) {
  const namesIn = (/** @type {Sheet} */ sheet, /** @type {number} */ row) => {
    const link = kind === "links" && sheet.links?.[row];
    const ends = link ? [link.u, link.v] : sheet.edges[row];
    return ends.map((node) => handyNames(sheet)[node]);
  };
  return {
    kind,
    title: ["From", "To"][side],
    read: (sheet, row) => namesIn(sheet, row)[side],
    write(sheet, row, name) {
      const names = namesIn(sheet, row).with(side, name);
      const { known, u, v } = withEnds(sheet, kind, names);
      if (kind === "links") return changeLink(known, row, { u, v });
      return { ...known, edges: known.edges.with(row, [u, v]) };
    },
  };
}

/**
 * Returns a cost without its unit and separators. As in augviz/formats/amounts.py,
 * money that could be either of two sums is refused.
 * @param {string} typed
 * @param {string} unit
 */
function plainCost(typed, unit) {
  let text = typed;
  if (text.startsWith(unit)) text = text.slice(unit.length).trim();
  if (text.endsWith(unit)) text = text.slice(0, text.length - unit.length).trim();
  const isMoney = unit && unit !== "km";
  if (isMoney && POINT_OR_THOUSANDS.test(text)) {
    const [thousands, decimal] = [text.replace(".", ""), `${text}0`];
    throw new Objection(
      `“${typed}” could be two sums. Type ${thousands} or ${decimal}.`,
    );
  }
  if (DECIMAL_COMMA.test(text)) return text.replace(",", ".");
  return withoutThousands(text);
}

/** @param {string} text */
function withoutThousands(text) {
  return THOUSANDS.test(text) ? text.replaceAll(",", "") : text;
}

/** @param {string} noun @param {string} typed @param {string} meaning */
function notA(noun, typed, meaning) {
  const fault = typed ? `“${typed}” is not a ${noun}` : `The ${noun} is empty`;
  return new Objection(`${fault}: it must be ${meaning}.`);
}

/** @param {string} title @param {number} axis @returns {Column} */
function coordinate(title, axis) {
  return {
    kind: "nodes",
    title,
    isNumeric: true,
    read(sheet, row) {
      const node = sheet.nodes[row];
      return node.at === null ? "" : String(positionOf(sheet, node)[axis]);
    },
    write(sheet, row, text) {
      if (!text) return changeNode(sheet, row, { at: null });
      const position = positionOf(sheet, sheet.nodes[row]);
      const value = readCoordinate(sheet, text, axis);
      return placedAt(sheet, row, position.with(axis, value));
    },
  };
}

/** @param {Sheet} sheet @param {string} text @param {number} axis */
function readCoordinate(sheet, text, axis) {
  if (!COORDINATE_FORM.test(text))
    throw new Objection(`“${text}” is not a coordinate, such as 4 or -2.5.`);
  const largest = isOnMap(sheet) ? LARGEST_DEGREES[axis] : LARGEST_COORDINATE;
  if (Math.abs(Number(text)) > largest)
    throw new Objection(`“${text}” must lie between -${largest} and ${largest}.`);
  return Number(text);
}
