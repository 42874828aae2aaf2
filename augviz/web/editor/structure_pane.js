// The tree or cactus beside the sheet. It moves with each edit, and tells what a link
// would do before it is dropped.

import { element, setAttributes } from "../dom.js";
import { legendItems } from "../picture/legend.js";
import { Pane } from "../picture/pane.js";
import { readEdge, readLink, readNode } from "./readings.js";
import { store } from "./store.js";
import { keyLines, overview, titleOf } from "./structure_words.js";

/** @import { Structure } from "./coverage.js" */
/** @import { Reading, SheetMarks } from "./readings.js" */
/** @import { Hit } from "../picture/pane.js" */
/** @import { Theme } from "../theme.js" */
/** @import { Point } from "../types.js" */

const MOTION_MS = 700;

export class StructurePane {
  #title = element("span", { class: "av-title" });
  #status = element("p", { role: "status", "aria-label": "About the cuts" });
  #key = element("ul", { class: "av-legend", "aria-label": "Corners" });
  /** @type {Structure | null} */
  #shown = null;
  /** @type {Hit | null} what the pointer is on, or a finger has tapped */
  #pointed = null;

  /** @param {Theme} theme @param {() => void} onPoint */
  constructor(theme, onPoint) {
    this.theme = theme;
    this.onPoint = onPoint;
    const pane = (this.pane = new Pane(theme));
    pane.listener = {
      hover: (pixel) => this.#point(pixel),
      click: (pixel) => this.#point(pixel),
    };
    pane.zoomButtons.hidden = true;
    pane.onPaint = () => (pane.zoomButtons.hidden = !pane.isSteered);
    this.element = element(
      "section",
      { class: "av-pane av-structure", "aria-label": "Cuts and corners" },
      element("div", { class: "av-head" }, this.#title, pane.zoomButtons),
      this.#status,
      element("div", { class: "av-body" }, pane.element),
      this.#key,
    );
  }

  /**
   * Shows the structure of the store's sheet, and returns the marks for that sheet.
   * Until the server has replied to an edit, the last picture stays.
   * @param {number[]} subject on the sheet: a node, the ends of a link, or nothing
   * @returns {SheetMarks}
   */
  update(subject) {
    const { structure, isStructureCurrent } = store;
    setAttributes(this.element, { "aria-busy": String(!isStructureCurrent) });
    if (structure && !isStructureCurrent) return {};
    const isNew = structure !== this.#shown;
    if (isNew || subject.length > 1) this.#pointed = null;
    this.#shown = structure;
    const reading = this.#read(subject);
    const title = structure ? titleOf(structure) : "";
    this.#title.textContent = title;
    if (this.#status.textContent !== reading.text)
      this.#status.textContent = reading.text;
    this.#showKey();
    this.pane.element.hidden = !(structure && "scene" in structure);
    if (structure && "scene" in structure) {
      const marks = "marks" in structure ? structure.marks : {};
      const { edges, links } = reading;
      const nodes = { ...marks, ...reading.nodes };
      const view = { scene: "", title, nodes, edges, links };
      if (isNew) this.pane.show(structure.scene, view, MOTION_MS);
      else this.pane.mark(view);
    }
    return reading.onSheet ?? {};
  }

  /** @param {number[]} subject @returns {Reading} */
  #read(subject) {
    const [structure, pointed, { sheet }] = [this.#shown, this.#pointed, store];
    if (!structure || !sheet) return { text: "" };
    if (subject.length > 1 && "scene" in structure)
      return readLink(structure, sheet, subject);
    if ("circuits" in structure) {
      if (pointed?.kind === "edges") return readEdge(structure, sheet, pointed.index);
      const node = pointed?.index ?? structure.scene.home[subject[0]];
      if (node !== undefined) return readNode(structure, node);
    }
    return { text: overview(structure) };
  }

  #showKey() {
    const [structure, theme] = [this.#shown, this.theme];
    const lines = structure && "marks" in structure ? keyLines(structure) : [];
    const looks = lines.map(({ look, text }) => ({
      ...theme.look.nodes[look],
      name: text,
    }));
    this.#key.replaceChildren(...legendItems(looks, theme));
  }

  /** @param {Point | null} pixel */
  #point(pixel) {
    const hit = pixel && this.pane.hit(pixel, ["nodes", "edges"], true);
    if (JSON.stringify(hit) === JSON.stringify(this.#pointed)) return;
    this.#pointed = hit;
    this.onPoint();
  }
}
