// A box that shows one value of the sheet, and turns what is typed into an edit.

import { element } from "../dom.js";
import { referTo } from "./references.js";
import { store } from "./store.js";

/** @import { Column } from "./columns.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Reference } from "./references.js" */
/** @import { Sheet } from "./store.js" */

export class Field {
  input = element("input", { autocomplete: "off", spellcheck: "false" });
  /** @type {Reference} */
  part = () => -1;
  #shown = "";

  /**
   * @param {Editor} editor
   * @param {Column} column
   * @param {(event: KeyboardEvent) => void} onDone after Enter or Escape
   */
  constructor(editor, column, onDone) {
    this.editor = editor;
    this.column = column;
    this.input.addEventListener("blur", () => this.#commit());
    this.input.addEventListener("keydown", (event) => {
      if (event.isComposing) return;
      const isUndo =
        (event.ctrlKey || event.metaKey) && /^z$/i.test(event.key) && !event.shiftKey;
      if (isUndo && !this.#isTyped) {
        event.preventDefault();
        store.undo();
      }
      if (event.key === "Escape") this.input.value = this.#shown;
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      if (this.#commit()) onDone(event);
      else this.input.select();
    });
  }

  /**
   * What is being typed stays, and so does the part that it is for.
   * @param {Sheet} sheet
   * @param {number} row
   */
  show(sheet, row) {
    if (this.#isTyped) return;
    this.part = referTo(sheet, this.column.kind, row);
    const text = this.column.read(sheet, row);
    if (this.input.value !== text) this.input.value = text;
    this.#shown = this.input.value;
  }

  get #isTyped() {
    return this.input.value !== this.#shown;
  }

  /** Returns false if the text was refused. The box then shows the last good value. */
  #commit() {
    if (!this.#isTyped) return true;
    const { editor, column, part } = this;
    const text = this.input.value.trim();
    const kept = this.#shown ? `It stays “${this.#shown}”.` : "";
    this.input.value = this.#shown;
    return editor.applyTyped((sheet) => column.write(sheet, part(sheet), text), kept);
  }
}
