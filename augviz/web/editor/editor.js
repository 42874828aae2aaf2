// The graph editor. It draws the store's sheet with the player's own pane, and shows the live answer on top.

import { button, element, setAttributes } from "../dom.js";
import { legendItems, legendLooks } from "../picture/legend.js";
import { Pane } from "../picture/pane.js";
import { Theme } from "../theme.js";
import { addEdge, addLink, blankSheet, remove } from "./edits.js";
import { keyGesture, pointerGestures } from "./gestures.js";
import { inspectorFor } from "./inspector.js";
import { store } from "./store.js";

/** @import { Selection } from "./edits.js" */
/** @import { Sheet } from "./store.js" */
/** @import { Handle, Hit } from "../picture/pane.js" */
/** @import { Arc, Look, Point } from "../types.js" */

/** @typedef {{revision: string, version: number, weak: number[], hubs: number[], chosen: {row: number, u: number, v: number, label: string}[]}} Live */

const DRAWN_LINKS = 45; // of more candidates, only the chosen ones and those at selected nodes are drawn
const TOOLS = {
  edge: [
    "Edges",
    "Click for a node. Drag from node to node for an edge, or into empty space to move it. Drag on empty space to select.",
  ],
  link: [
    "Candidates",
    "Drag from node to node for a candidate link, then type its cost. Click a candidate to change it.",
  ],
  move: ["Move", "Drag nodes to move them. Right-drag or two fingers pan, and the wheel or a pinch zooms."],
};
const KEYS =
  "Keys: N adds a node, Tab moves on, Enter on two nodes joins them, E and L choose edges or candidates, arrows move, F2 edits.";

export class Editor {
  /** @type {keyof typeof TOOLS} */
  tool = "edge";
  /** @type {Selection} */
  selection = { nodes: [], edges: [], links: [] };
  /** @type {Live | null} */
  #live = null;
  /** @type {number[]} for each drawn link, its row in the sheet, or -1 for a generated one */
  #rows = [];
  /** @type {Hit[]} */
  #parts = [];
  /** @type {Hit | null} where the keyboard was before it went to the inspector */
  #cameFrom = null;
  #inspected = "";
  #applying = false;

  /** @param {HTMLElement} parent @param {Look} look */
  constructor(parent, look) {
    this.element = element("div", { class: "av av-editor" });
    this.theme = new Theme(this.element, look, () => this.draw());
    this.alive = new AbortController();
    this.pane = new Pane(this.theme);
    this.pane.listener = pointerGestures(this);
    this.pane.onHandle = (hit) => this.#pressed(this.#inSheet(hit));
    this.pane.onPaint = () => this.#placeInspector();
    setAttributes(this.pane.element, {
      role: "application",
      "aria-label": "Graph editor",
      tabindex: 0,
      "aria-description": KEYS,
    });
    this.inspector = this.pane.element.appendChild(element("div", { class: "av-float av-inspector", hidden: "" }));
    this.toolButtons = Object.entries(TOOLS).map(([tool, [name]]) =>
      button(name, () => this.setTool(/** @type {keyof typeof TOOLS} */ (tool)), { "data-tool": tool }),
    );
    this.undo = button("Undo", () => store.undo());
    this.redo = button("Redo", () => store.redo());
    const clear = button("Clear", () => this.apply(blankSheet));
    this.hint = element("p", { class: "av-hint" });
    this.legend = element("ul", { class: "av-legend", "aria-label": "Legend" });
    const tools = element(
      "div",
      { class: "av-switch", role: "group", "aria-label": "What dragging draws" },
      ...this.toolButtons,
    );
    this.element.append(
      element(
        "div",
        { class: "av-top" },
        element("div", { class: "av-tools" }, tools, this.undo, this.redo, clear),
        this.legend,
      ),
      element("div", { class: "av-pane" }, element("div", { class: "av-body" }, this.pane.element)),
      this.hint,
    );
    this.element.addEventListener("keydown", (event) => keyGesture(this, event));
    this.element.addEventListener("focusin", () => this.#drawHint());
    store.addEventListener("change", () => this.#stored(), { signal: this.alive.signal });
    parent.append(this.element);
    this.theme.refresh();
    this.draw();
  }

  /** @returns {Sheet} */
  get sheet() {
    return store.sheet ?? blankSheet();
  }

  /** @param {Live | null} live */
  setLive(live) {
    this.#live = live;
    this.draw();
  }

  /** @param {keyof typeof TOOLS} tool */
  setTool(tool) {
    this.tool = tool;
    this.draw();
  }

  /** @param {(sheet: Sheet) => Sheet} change @param {Partial<Selection>} selection what is selected afterwards */
  apply(change, selection = {}) {
    const changed = change(this.sheet);
    if (changed.packed !== undefined) return;
    this.selection = { nodes: [], edges: [], links: [], ...selection };
    this.#applying = true;
    store.edit(changed);
    this.#applying = false;
  }

  /** @param {Partial<Selection>} parts */
  select(parts, adding = false) {
    for (const kind of /** @type {const} */ (["nodes", "edges", "links"])) {
      this.selection = {
        ...this.selection,
        [kind]: [...new Set([...(adding ? this.selection[kind] : []), ...(parts[kind] ?? [])])],
      };
    }
    this.draw();
  }

  /** @param {number} u @param {number} v */
  join(u, v) {
    if (this.tool !== "link") return this.apply((sheet) => addEdge(sheet, u, v));
    this.apply((sheet) => addLink(sheet, u, v), { links: [this.sheet.links?.length ?? 0] });
    this.focusInspector();
  }

  removeSelection() {
    if (Object.values(this.selection).some((some) => some.length)) this.apply((sheet) => remove(sheet, this.selection));
    this.pane.element.focus();
  }

  /** @param {Point} pixel */
  toSheet(pixel) {
    return this.pane.camera.toScene(pixel, this.sheet.box);
  }

  /** @param {Point} pixel */
  partAt(pixel) {
    const hit =
      this.pane.hit(pixel, ["nodes"]) ?? this.pane.hit(pixel, this.sheet.links ? ["links", "edges"] : ["edges"]);
    return hit && this.#inSheet(hit);
  }

  /** @returns {Hit | undefined} */
  focusedPart() {
    return this.#parts[[...this.pane.overlay.children].indexOf(/** @type {Element} */ (document.activeElement))];
  }

  /** @param {Hit | null} part */
  focusPart(part) {
    const at = this.#parts.findIndex(({ kind, index }) => kind === part?.kind && index === part.index);
    /** @type {HTMLElement} */ (this.pane.overlay.children[at] ?? this.pane.element).focus({ preventScroll: true });
  }

  focusInspector() {
    this.#cameFrom = this.focusedPart() ?? null;
    const input = this.inspector.querySelector("input");
    input?.focus({ preventScroll: true });
    input?.select();
  }

  leaveInspector() {
    this.select({});
    this.focusPart(this.#cameFrom);
  }

  /** Lets a field that is being typed in hand in its value. */
  finishTyping() {
    if (this.inspector.contains(document.activeElement)) this.pane.element.focus({ preventScroll: true });
  }

  /** Draws the sheet, or a preview of one. */
  draw(sheet = this.sheet) {
    const { selection, pane } = this;
    const live = this.#live?.revision === store.revision && this.#live.version === store.version ? this.#live : null;
    const nodes = sheet.nodes.map(({ x, y, label }, key) => ({ key, x, y, label }));
    const scene = { title: "The drawing", nodes, edges: fanned(sheet.edges), box: sheet.box };
    const chosen = new Set(live?.chosen.map(({ row }) => row));
    const listed = sheet.links ?? [];
    const isDrawn = (/** @type {number} */ row) =>
      listed.length <= DRAWN_LINKS ||
      chosen.has(row) ||
      selection.links.includes(row) ||
      (selection.nodes.length === 1 && [listed[row].u, listed[row].v].includes(selection.nodes[0]));
    this.#rows = listed.map((_, row) => row).filter(isDrawn);
    /** @type {Arc[]} */
    const links = this.#rows.map((row) => {
      const { u, v, cost, weight, mark } = listed[row];
      const kind = selection.links.includes(row)
        ? "selected"
        : chosen.has(row)
          ? "chosen"
          : mark === "banned"
            ? "banned"
            : "candidate";
      return { key: `link ${row}`, u, v, kind, label: weight === "1" ? cost : `${cost} (weight ${weight})` };
    });
    if (!sheet.links)
      links.push(
        ...(live?.chosen ?? []).map(({ row, u, v, label }) => ({ key: `link ${row}`, u, v, label, kind: "chosen" })),
      );
    const marks = {
      nodes: { hub: live?.hubs ?? [], focus: selection.nodes },
      edges: { weak: live?.weak ?? [], picked: selection.edges },
    };
    pane.show(scene, { scene: "", ...marks, links });
    this.#drawHandles(sheet);
    this.#drawInspector(sheet);
    this.#drawHint();
    this.legend.replaceChildren(...legendItems(legendLooks(pane.frame, this.theme), this.theme));
    for (const tool of this.toolButtons)
      setAttributes(tool, { "aria-pressed": String(tool.dataset.tool === this.tool) });
    this.undo.disabled = !store.undos.length;
    this.redo.disabled = !store.redos.length;
  }

  #stored() {
    if (!this.#applying) this.selection = { nodes: [], edges: [], links: [] };
    this.draw();
  }

  /** @param {Hit} hit @returns {Hit} */
  #inSheet({ kind, index }) {
    return { kind, index: kind === "links" ? this.#rows[index] : index };
  }

  /** Enter on a part selects it, and on a second node joins the two. @param {Hit} part */
  #pressed({ kind, index }) {
    const [from, ...others] = this.selection.nodes;
    if (kind === "nodes" && from !== undefined && from !== index && !others.length) return this.join(from, index);
    this.select(this.selection[kind].includes(index) ? {} : { [kind]: [index] });
    if (kind === "links") this.focusInspector();
  }

  /** @param {Sheet} sheet */
  #drawHandles({ nodes, edges, links }) {
    const pair = (/** @type {number} */ u, /** @type {number} */ v) => `${nodes[u].label} to ${nodes[v].label}`;
    /** @type {Handle[]} */
    const handles = nodes.map(({ label }, index) => ({
      kind: "nodes",
      index,
      name: `Node ${label}`,
      pressed: this.selection.nodes.includes(index),
    }));
    if (edges.length <= 300)
      edges.forEach(([u, v], index) => handles.push({ kind: "edges", index, name: `Edge ${pair(u, v)}` }));
    if (links)
      this.#rows.forEach((row, index) =>
        handles.push({ kind: "links", index, name: `Candidate ${pair(links[row].u, links[row].v)}` }),
      );
    this.#parts = handles.map((handle) => this.#inSheet(handle));
    this.pane.setHandles(handles);
  }

  /** @param {Sheet} sheet */
  #drawInspector(sheet) {
    const inspected = JSON.stringify(this.selection);
    if (inspected !== this.#inspected) {
      this.#inspected = inspected;
      this.inspector.replaceChildren(...inspectorFor(this, sheet));
    }
    this.inspector.hidden = !this.inspector.childElementCount;
    this.#placeInspector();
  }

  /** Puts the inspector near the selection, where it hides the fewest nodes. */
  #placeInspector() {
    const { pane, inspector, selection } = this;
    if (inspector.hidden) return;
    const kind = selection.links.length ? "links" : selection.edges.length ? "edges" : "nodes";
    const { x, y } = pane.pixelOf({
      kind,
      index: kind === "links" ? this.#rows.indexOf(selection.links[0]) : selection[kind][0],
    });
    const [width, height] = [inspector.offsetWidth, inspector.offsetHeight];
    const left = Math.max(4, Math.min(pane.camera.width - width - 4, x - width / 2));
    const tops = [y + 22, y - 22 - height, y + 70, y - 70 - height, 4].filter(
      (top) => top >= 4 && top + height < pane.camera.height,
    );
    const spots = this.sheet.nodes.map(pane.project);
    const hidden = tops.map(
      (top) =>
        spots.filter(
          (spot) =>
            Math.abs(spot.x - left - width / 2) < width / 2 + 15 &&
            Math.abs(spot.y - top - height / 2) < height / 2 + 15,
        ).length,
    );
    Object.assign(inspector.style, { left: `${left}px`, top: `${tops[hidden.indexOf(Math.min(...hidden))]}px` });
  }

  #drawHint() {
    const { links, packed } = this.sheet;
    let hint = TOOLS[this.tool][1];
    if (this.tool === "link" && !links) hint += " The first one replaces the generated candidates.";
    else if (this.tool === "link" && links && links.length > DRAWN_LINKS)
      hint += " Select a node to see its candidates.";
    if (this.pane.element.matches(":focus-visible, :has(.av-handles :focus-visible)")) hint = KEYS;
    this.hint.textContent =
      packed === undefined ? hint : "This network is too large to edit here. Clear it, or start from another.";
  }
}

/** Returns edges in which parallel ones curve apart. @param {number[][]} edges */
function fanned(edges) {
  const sorted = edges.map(([u, v]) => [Math.min(u, v), Math.max(u, v)]);
  /** @type {Map<string, {count: number, seen: number}>} */
  const bundles = new Map();
  for (const ends of sorted) bundles.set(String(ends), { count: (bundles.get(String(ends))?.count ?? 0) + 1, seen: 0 });
  return sorted.map((ends) => {
    const bundle = bundles.get(String(ends)) ?? { count: 1, seen: 0 };
    return [...ends, (bundle.seen++ - (bundle.count - 1) / 2) * Math.min(0.6, 1.8 / bundle.count)];
  });
}
