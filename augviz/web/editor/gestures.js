// What the pointer does in the editor.

import { element, focusedWithin, isTyping } from "../dom.js";
import { addNode, move } from "./edits.js";

/** @import { Editor } from "./editor.js" */
/** @import { Sheet } from "./store.js" */
/** @import { Drag, Listener } from "../picture/pointer.js" */
/** @import { Point } from "../types.js" */

const DOUBLE_CLICK_MS = 400;
const OPEN_PANELS =
  '[aria-expanded="true"]:is([data-testid="stPopoverButton"], [role="combobox"])';

/** @param {Editor} editor @returns {Listener} */
export function pointerGestures(editor) {
  const { pane } = editor;
  let last = { time: 0, what: "" };
  const pressEnds = watchOtherWork(editor);
  // A field hands in its text when it loses the focus.
  const finishTyping = () =>
    isTyping(document.activeElement) && pane.element.focus({ preventScroll: true });
  return {
    click(pixel, event) {
      if (pressEnds.panel || editor.sheet.packed !== undefined) return;
      finishTyping();
      const hit = editor.partAt(pixel);
      if (!hit && pressEnds.editing) return editor.select({});
      if (editor.tool === "terminal") {
        if (hit?.kind === "nodes") return editor.markTerminal(hit.index);
        return editor.select({});
      }
      const again =
        hit &&
        last.what === JSON.stringify(hit) &&
        event.timeStamp - last.time < DOUBLE_CLICK_MS;
      last = { time: event.timeStamp, what: JSON.stringify(hit) };
      const place = editor.toSheet(pixel);
      if (!hit) return editor.apply((sheet) => addNode(sheet, place));
      editor.select({ [hit.kind]: [hit.index] }, event.shiftKey);
      if (again || hit.kind === "links") editor.inspector.focus();
    },
    drag(start, event) {
      finishTyping();
      const node = pane.hit(start, ["nodes"])?.index;
      if (node === undefined) return boxDrag(editor, start);
      const { nodes } = editor.selection;
      if (nodes.includes(node) && nodes.length > 1)
        return nodeDrag(editor, start, nodes, true);
      const onlyMoves = event.shiftKey || ["move", "terminal"].includes(editor.tool);
      return nodeDrag(editor, start, [node], onlyMoves);
    },
  };
}

/**
 * A click that closes a panel or leaves a field must not add a node. Both are gone by
 * the end of the press, so this notes them at its start.
 * @param {Editor} editor
 */
function watchOtherWork(editor) {
  const pressEnds = { panel: false, editing: false };
  let hasTyped = false; // anywhere on the page, and not yet handed in
  const options = { capture: true, signal: editor.alive.signal };
  const listen = window.addEventListener.bind(window);
  listen("input", ({ target }) => (hasTyped = isTyping(target)), options);
  listen("keydown", ({ key }) => (hasTyped &&= key !== "Enter"), options);
  listen("focusout", () => (hasTyped = false), options);
  const notePress = () => {
    pressEnds.panel = document.querySelector(OPEN_PANELS) !== null;
    pressEnds.editing =
      hasTyped ||
      !editor.inspector.element.hidden ||
      isTyping(focusedWithin(editor.element));
  };
  listen("pointerdown", notePress, options);
  return pressEnds;
}

/**
 * Dragging a node onto another joins them, and into empty space moves it.
 * @param {Editor} editor @param {Point} start @param {number[]} nodes
 * @param {boolean} onlyMoves
 * @returns {Drag}
 */
function nodeDrag(editor, start, nodes, onlyMoves) {
  const { pane } = editor;
  const dragged = editor.track({ nodes });
  const movedTo = (/** @type {Point} */ pixel) => {
    const [from, to] = [editor.toSheet(start), editor.toSheet(pixel)];
    return (/** @type {Sheet} */ sheet) =>
      move(sheet, dragged(sheet).nodes, { x: to.x - from.x, y: to.y - from.y });
  };
  const band = element("div", { class: "av-band", hidden: onlyMoves && "" });
  pane.element.append(band);
  return {
    move(pixel) {
      const [index] = dragged(editor.sheet).nodes;
      if (onlyMoves || index === undefined)
        return editor.draw(movedTo(pixel)(editor.sheet));
      const from = pane.pixelOf({ kind: "nodes", index });
      const hit = pane.hit(pixel, ["nodes"]);
      editor.setDragged(hit && hit.index !== index ? [index, hit.index] : [index]);
      const to = hit ? pane.pixelOf(hit) : pixel;
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      Object.assign(band.style, {
        left: `${from.x}px`,
        top: `${from.y}px`,
        width: `${Math.hypot(dx, dy)}px`,
        rotate: `${Math.atan2(dy, dx)}rad`,
      });
    },
    end(pixel) {
      band.remove();
      const other = pixel && !onlyMoves ? pane.hit(pixel, ["nodes"])?.index : undefined;
      const [node] = dragged(editor.sheet).nodes;
      const joins = node !== undefined && other !== undefined && other !== node;
      // The preview stays lit until the structure has moved.
      if (joins) editor.join(node, other);
      editor.setDragged([]);
      if (joins) return;
      if (!pixel || node === undefined) return editor.draw();
      if (nodes.length === 1) editor.select({});
      editor.apply(movedTo(pixel));
    },
  };
}

/** @param {Editor} editor @param {Point} start @returns {Drag} */
function boxDrag(editor, start) {
  const box = editor.pane.element.appendChild(element("div", { class: "av-box" }));
  return {
    move({ x, y }) {
      Object.assign(box.style, {
        left: `${Math.min(x, start.x)}px`,
        top: `${Math.min(y, start.y)}px`,
        width: `${Math.abs(x - start.x)}px`,
        height: `${Math.abs(y - start.y)}px`,
      });
    },
    end(pixel) {
      box.remove();
      if (!pixel) return;
      const inside = (/** @type {Point} */ { x, y }) =>
        (x - start.x) * (x - pixel.x) <= 0 && (y - start.y) * (y - pixel.y) <= 0;
      const pixels = editor.sheet.nodes.map((node) => editor.pane.project(node));
      editor.select({ nodes: [...pixels.keys()].filter((at) => inside(pixels[at])) });
    },
  };
}
