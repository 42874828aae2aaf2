// The graph editor: what is selected and focused, and the commands that the pointer,
// the keys and the buttons share.

import { element, iconButton, setAttributes } from "../dom.js";
import { legendItems, legendLooks } from "../picture/legend.js";
import { Pane } from "../picture/pane.js";
import { Theme } from "../theme.js";
import {
  addEdge,
  addLink,
  NO_SHEET,
  NOTHING,
  remove,
  toggleTerminal,
} from "./edits.js";
import { pointerGestures } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { handleKey, KEYS_HINT } from "./keys.js";
import { handlesOf, markedView, sheetScene, sheetView } from "./picture.js";
import { referTo, selectionIn } from "./references.js";
import { nameOf, Objection, store } from "./store.js";
import { StructurePane } from "./structure_pane.js";
import { Tables } from "./tables.js";
import { Toolbar } from "./toolbar.js";

/** @import { Selection } from "./edits.js" */
/** @import { Ground, Live } from "./picture.js" */
/** @import { SheetMarks } from "./readings.js" */
/** @import { Sheet } from "./store.js" */
/** @import { Tool } from "./toolbar.js" */
/** @import { Hit } from "../picture/pane.js" */
/** @import { Look, Point, Scene } from "../types.js" */

const SENDING_MS = 16;

export class Editor {
  /** @type {Tool} */
  tool = "edge";
  selection = NOTHING;
  /** @type {Live | null} */
  #live = null;
  /** @type {Ground | null} */
  #ground = null;
  /** @type {{sheet: Sheet, scene: Scene, view: string} | null} */
  #drawn = null;
  /** @type {number[]} the node that is dragged, and the one that it is over */
  #dragged = [];
  #isSending = false;
  /** @type {number[]} for each drawn link, its row in the sheet */
  #rows = [];
  /** @type {Hit[]} for each handle, its part of the sheet */
  #parts = [];
  /** The sheet that the selection's numbers are of. */
  #selectedIn = this.sheet;
  #message = element("span", { role: "alert" });
  #notice = element(
    "div",
    { class: "av-float av-objection", hidden: "" },
    this.#message,
    iconButton("close", "Close the message", () => this.#say("")),
  );

  /** @param {HTMLElement} parent @param {Look} look */
  constructor(parent, look) {
    this.element = element("div", { class: "av av-editor" });
    this.theme = new Theme(this.element, look, () => this.#repaint());
    this.alive = new AbortController();
    this.pane = new Pane(this.theme);
    this.pane.listener = pointerGestures(this);
    this.pane.onHandle = (hit) => this.#pressed(this.#inSheet(hit));
    this.pane.onPaint = () => this.inspector.place();
    setAttributes(this.pane.element, {
      role: "application",
      "aria-label": "Graph editor",
      tabindex: 0,
      "aria-description": KEYS_HINT,
    });
    this.inspector = new Inspector(this);
    this.pane.element.append(this.inspector.element, this.#notice);
    this.structure = new StructurePane(this.theme, () => this.draw());
    this.tables = new Tables(this);
    this.toolbar = new Toolbar(this);
    this.legend = element("ul", { class: "av-legend", "aria-label": "Legend" });
    const drawing = element(
      "div",
      { class: "av-pane av-sheet" },
      element("div", { class: "av-body" }, this.pane.element),
    );
    this.element.append(
      element("div", { class: "av-top" }, this.toolbar.element, this.legend),
      element(
        "div",
        { class: "av-desk" },
        drawing,
        this.structure.element,
        this.tables.element,
      ),
      element("div", { class: "av-below" }, this.pane.zoomButtons, this.toolbar.hint),
    );
    this.element.addEventListener("keydown", (event) => handleKey(this, event));
    this.element.addEventListener("focusin", () => this.#onFocus());
    const { signal } = this.alive;
    store.addEventListener("change", () => this.#onStoreChange(), { signal });
    store.addEventListener("structure", () => this.draw(), { signal });
    store.addEventListener(
      "objection",
      (event) => this.#say(/** @type {CustomEvent} */ (event).detail),
      { signal },
    );
    parent.append(this.element);
    this.theme.refresh();
    this.draw();
  }

  /** @returns {Sheet} */
  get sheet() {
    return store.sheet ?? NO_SHEET;
  }

  /** @param {Live | null} live @param {Ground | null} ground */
  setLive(live, ground) {
    this.#live = live;
    if (JSON.stringify(ground) !== JSON.stringify(this.#ground)) this.#drawn = null;
    this.#ground = ground;
    this.draw();
  }

  /** @param {number[]} nodes the one that is dragged, and any that it is over */
  setDragged(nodes) {
    if (String(nodes) === String(this.#dragged)) return;
    this.#dragged = nodes;
    this.draw();
  }

  /** @param {Tool} tool */
  setTool(tool) {
    this.tool = tool;
    this.draw();
  }

  toggleTables() {
    this.tables.isOpen = !this.tables.isOpen;
    this.draw();
  }

  /**
   * Makes an edit and returns true, or says why it cannot be made.
   * @param {(sheet: Sheet) => Sheet} change it must find its parts by references
   * @param {string} otherwise what to say after an objection
   */
  apply(change, otherwise = "") {
    try {
      store.edit(change);
      return true;
    } catch (error) {
      if (!(error instanceof Objection)) throw error;
      this.#say(`${error.message} ${otherwise}`);
      this.draw();
      return false;
    }
  }

  /**
   * As `apply`, for text, which may name nodes by mistake.
   * @param {(sheet: Sheet) => Sheet} change
   * @param {string} otherwise
   */
  applyTyped(change, otherwise) {
    const { sheet: before, selection } = this;
    if (!this.apply(change, otherwise)) return false;
    const added = this.sheet.nodes
      .slice(before.nodes.length)
      .map(({ label }) => `“${label}”`);
    const isByEdge = added.length && this.sheet.edges !== before.edges;
    const noun = added.length > 1 ? "nodes" : "node";
    this.#say(isByEdge ? `New ${noun}: ${added.join(", ")}.` : "");
    // A renamed node cannot be found again, but has kept its number.
    this.select(selection);
    return true;
  }

  /**
   * Returns a way to find the selected parts in a later sheet.
   * @param {Partial<Selection>} parts
   */
  track(parts = this.selection) {
    const { sheet } = this;
    return (/** @type {Sheet} */ later) =>
      selectionIn(sheet, { ...NOTHING, ...parts }, later);
  }

  /** @param {Partial<Selection>} parts */
  select(parts, adding = false) {
    const selection = { ...(adding ? this.selection : NOTHING) };
    for (const kind of /** @type {const} */ (["nodes", "edges", "links"]))
      selection[kind] = [...new Set([...selection[kind], ...(parts[kind] ?? [])])];
    this.selection = selection;
    this.#selectedIn = this.sheet;
    this.draw();
  }

  /** @param {number} u @param {number} v */
  join(u, v) {
    const [one, other] = [u, v].map((node) => referTo(this.sheet, "nodes", node));
    const add = this.tool === "link" ? addLink : addEdge;
    const row = this.sheet.links?.length ?? 0;
    if (this.tool !== "link") this.#sendBeforeDrawing();
    this.apply((sheet) => add(sheet, one(sheet), other(sheet)));
    if (this.tool !== "link") return this.select({});
    this.select({ links: [row] });
    this.inspector.focus();
  }

  /** The server can then work out the new structure while the sheet is drawn. */
  #sendBeforeDrawing() {
    this.#isSending = true;
    setTimeout(() => {
      this.#isSending = false;
      this.draw();
    }, SENDING_MS);
  }

  /** @param {number} index */
  markTerminal(index) {
    const node = referTo(this.sheet, "nodes", index);
    this.apply((sheet) => toggleTerminal(sheet, node(sheet)));
  }

  removeSelection() {
    const isEmpty = Object.values(this.selection).every((some) => !some.length);
    const selected = this.track();
    this.select({});
    if (!isEmpty) this.apply((sheet) => remove(sheet, selected(sheet)));
    this.pane.element.focus();
  }

  /** @param {Point} pixel */
  toSheet(pixel) {
    return this.pane.camera.toScene(pixel, this.sheet.box);
  }

  /** @param {Point} pixel */
  partAt(pixel) {
    const hit =
      this.pane.hit(pixel, ["nodes"]) ??
      this.pane.hit(pixel, this.sheet.links ? ["links", "edges"] : ["edges"]);
    return hit && this.#inSheet(hit);
  }

  /** @returns {Hit | undefined} */
  focusedPart() {
    const handles = [...this.pane.overlay.children];
    return this.#parts[
      handles.findIndex((handle) => handle === document.activeElement)
    ];
  }

  /** @param {Hit | null} part */
  focusPart(part) {
    const at = this.#parts.findIndex(
      ({ kind, index }) => kind === part?.kind && index === part.index,
    );
    const target = this.pane.overlay.children[at] ?? this.pane.element;
    /** @type {HTMLElement} */ (target).focus({ preventScroll: true });
  }

  /** Returns where the first selected part is. */
  selectionPixel() {
    const { nodes, edges, links } = this.selection;
    if (links.length)
      return this.pane.pixelOf({ kind: "links", index: this.#rows.indexOf(links[0]) });
    if (edges.length) return this.pane.pixelOf({ kind: "edges", index: edges[0] });
    return this.pane.pixelOf({ kind: "nodes", index: nodes[0] });
  }

  /** Draws the sheet, or a preview of one. */
  draw(sheet = this.sheet) {
    if (this.#isSending) return;
    this.#drawSheet(sheet, this.structure.update(this.#subject()));
    this.inspector.update(sheet);
    this.tables.update();
    this.structure.element.hidden = !this.tables.element.hidden;
    this.toolbar.update();
    const looks = legendLooks(this.pane.frame, this.theme);
    this.legend.replaceChildren(...legendItems(looks, this.theme));
  }

  /**
   * Placing labels is slow, so it is left out where only the structure's marks change.
   * @param {Sheet} sheet @param {SheetMarks} marks
   */
  #drawSheet(sheet, marks) {
    const isCurrent =
      this.#live?.revision === store.revision && this.#live.version === store.version;
    const { view, rows } = sheetView(
      sheet,
      this.selection,
      isCurrent ? this.#live : null,
    );
    const [drawn, viewText] = [this.#drawn, JSON.stringify(view)];
    if (drawn?.sheet === sheet && drawn.view === viewText)
      return this.pane.mark(markedView(drawn.scene, view, marks));
    const scene = sheetScene(sheet, this.#ground);
    const handles = handlesOf(sheet, this.selection, rows);
    this.#drawn = { sheet, scene, view: viewText };
    this.#rows = rows;
    this.#parts = handles.map((handle) => this.#inSheet(handle));
    this.pane.show(scene, markedView(scene, view, marks));
    this.pane.setHandles(handles);
  }

  #repaint() {
    this.pane.refresh();
    this.structure.pane.refresh();
    this.draw();
  }

  /** Returns the node or the two ends that the structure is to tell of, if any. */
  #subject() {
    if (this.#dragged.length) return this.#dragged;
    const { nodes, links } = this.selection;
    const link = links.length === 1 && this.sheet.links?.[links[0]];
    if (link && link.mark !== "pinned") return [link.u, link.v];
    if (nodes.length !== 1) return [];
    // Enter on the focused node would join the two.
    const part =
      this.pane.overlay.querySelector(":focus-visible") && this.focusedPart();
    const joins = part?.kind === "nodes" && part.index !== nodes[0];
    return joins && this.tool !== "terminal" ? [nodes[0], part.index] : nodes;
  }

  #onFocus() {
    if (this.selection.nodes.length === 1 && this.focusedPart()) this.draw();
    else this.toolbar.update();
  }

  #onStoreChange() {
    this.#dragged = [];
    if (nameOf(this.sheet) !== nameOf(this.#selectedIn)) {
      this.selection = NOTHING;
      this.#say("");
    }
    this.selection = selectionIn(this.#selectedIn, this.selection, this.sheet);
    this.#selectedIn = this.sheet;
    this.draw();
  }

  /** @param {string} text */
  #say(text) {
    this.#notice.hidden = !text;
    this.#message.textContent = text;
  }

  /** @param {Hit} hit @returns {Hit} */
  #inSheet({ kind, index }) {
    return { kind, index: kind === "links" ? this.#rows[index] : index };
  }

  /**
   * Enter on a part selects it, and on a second node joins the two.
   * @param {Hit} part
   */
  #pressed({ kind, index }) {
    if (kind === "nodes" && this.tool === "terminal") return this.markTerminal(index);
    const [from, ...others] = this.selection.nodes;
    if (kind === "nodes" && from !== undefined && from !== index && !others.length)
      return this.join(from, index);
    this.select(this.selection[kind].includes(index) ? {} : { [kind]: [index] });
    if (kind === "links") this.inspector.focus();
  }
}
