// The editor's buttons, and the hint that explains the chosen tool.

import { button, element, setAttributes } from "../dom.js";
import { allowsTerminals, NO_TERMINALS } from "./edits.js";
import { KEYS_HINT } from "./keys.js";
import { MOST_DRAWN_LINKS } from "./picture.js";
import { store } from "./store.js";

/** @import { Editor } from "./editor.js" */

/** @typedef {keyof typeof TOOLS} Tool */

const TOOLS = {
  edge: {
    name: "Edges",
    hint:
      "Click for a node. Drag from node to node for an edge, " +
      "or into empty space to move it. Drag on empty space to select.",
  },
  link: {
    name: "Candidates",
    hint:
      "Drag from node to node for a candidate link, then type its cost. " +
      "Click a candidate to change it.",
  },
  terminal: {
    name: "Terminals",
    hint:
      "Click a node, or press Enter on it, to mark or unmark it. " +
      "Only terminals need the target; with none, all nodes do.",
  },
  move: {
    name: "Move",
    hint:
      "Drag nodes to move them. " +
      "Right-drag or two fingers pan, and the wheel or a pinch zooms.",
  },
};

export class Toolbar {
  hint = element("p", { class: "av-hint" });
  #undo = button("Undo", () => store.undo());
  #redo = button("Redo", () => store.redo());

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.toolButtons = Object.entries(TOOLS).map(([tool, { name }]) =>
      button(name, () => editor.setTool(/** @type {Tool} */ (tool)), {
        "data-tool": tool,
      }),
    );
    const tools = element("div", {
      class: "av-switch",
      role: "group",
      "aria-label": "What dragging draws",
    });
    tools.append(...this.toolButtons);
    this.tables = button("Tables", () => editor.toggleTables());
    this.element = element("div", { class: "av-tools" }, tools);
    this.element.append(this.#undo, this.#redo, this.tables);
  }

  update() {
    for (const item of this.toolButtons)
      setAttributes(item, {
        "aria-pressed": String(item.dataset.tool === this.editor.tool),
      });
    setAttributes(this.tables, { "aria-pressed": String(this.editor.tables.isOpen) });
    this.tables.disabled = this.editor.sheet.packed !== undefined;
    this.#undo.disabled = !store.undos.length;
    this.#redo.disabled = !store.redos.length;
    this.hint.textContent = this.#hintText();
  }

  #hintText() {
    const { tool, pane, sheet } = this.editor;
    if (sheet.packed !== undefined)
      return "This network is too large to edit here. Start from another.";
    if (tool === "terminal" && !allowsTerminals(sheet)) return NO_TERMINALS;
    const keyboardFocus = ":focus-visible, :has(.av-handles :focus-visible)";
    if (tool !== "terminal" && pane.element.matches(keyboardFocus)) return KEYS_HINT;
    const { hint } = TOOLS[tool];
    if (tool !== "link") return hint;
    if (!sheet.links) return `${hint} The first one replaces the generated candidates.`;
    if (sheet.links.length <= MOST_DRAWN_LINKS) return hint;
    return `${hint} Select a node to see its candidates.`;
  }
}
