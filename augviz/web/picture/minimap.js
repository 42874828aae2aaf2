// While a large picture is zoomed: a small map of the whole, which moves the camera
// when clicked, and the way back to the step once the user has steered away.

import { button, element } from "../dom.js";
import { overlap } from "./nearness.js";
import { paintCanvas } from "./painters.js";
import { lineShape } from "./shapes.js";

/** @import { Frame } from "./frame.js" */
/** @import { Box } from "./nearness.js" */
/** @import { Pane } from "./pane.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Palette, Point, Scene } from "../types.js" */

const SHARE = 0.24; // of the pane's shorter side
const INSET = 6;
const PADDING = 4;
const NAME = { halfWidth: 24, halfHeight: 14 }; // the room round a node
const LEAST_ZOOM = 1.2;
const LEAST_WINDOW = 7; // in pixels

export class Minimap {
  canvas = element("canvas", {
    class: "av-minimap av-float",
    role: "img",
    "aria-label": "Map of the whole",
    title: "The whole picture. Click to go there.",
    hidden: "",
  });
  #whole = element("canvas");
  /** @type {{scene: Scene, palette: Palette, unit: number} | null} */
  #painted = null;

  /** @param {Pane} pane */
  constructor(pane) {
    this.pane = pane;
    this.back = button("Follow the steps", () => pane.release(), {
      class: "av-follow av-float",
      title: "Let the camera go to what each step is about",
      hidden: "",
    });
    this.element = element("div", { class: "av-guide" }, this.canvas, this.back);
    for (const type of /** @type {const} */ (["pointerdown", "pointermove"]))
      this.canvas.addEventListener(type, (event) => this.#goTo(event));
  }

  /**
   * Takes a corner that the step's subject leaves free, and returns the room that
   * labels must keep out of.
   * @returns {Box[]}
   */
  place() {
    const { camera, frame, project, isSteered } = this.pane;
    if (!frame || !this.#isNeeded(camera)) return [];
    const { width, height } = this.#size(frame);
    const [halfWidth, halfHeight] = [width / 2 + INSET, height / 2 + INSET];
    const left = { x: halfWidth, y: halfHeight, halfWidth, halfHeight };
    const right = { ...left, x: camera.width - halfWidth };
    const covered = (/** @type {Box} */ corner) =>
      (frame.about ?? []).filter((node) =>
        overlap(corner, { ...project(node), ...NAME }),
      );
    const isLeft = !isSteered && covered(left).length < covered(right).length;
    // It must not leave the pointer that drags in it.
    if (!this.canvas.matches(":hover"))
      this.canvas.toggleAttribute("data-left", isLeft);
    return [this.canvas.hasAttribute("data-left") ? left : right];
  }

  /** @param {Camera} camera as it stands now, maybe in flight */
  update(camera) {
    const { canvas, pane } = this;
    const { frame } = pane;
    this.back.hidden = !(pane.hasLargeScene && pane.isSteered);
    canvas.hidden = !this.#isNeeded(camera);
    if (!frame || canvas.hidden) return;
    const { palette } = pane.theme;
    const { unit, width, height } = this.#size(frame);
    const [left, top] = frame.box;
    const project = (/** @type {Point} */ { x, y }) => ({
      x: PADDING + (x - left) * unit,
      y: PADDING + (y - top) * unit,
    });
    const last = this.#painted;
    if (last?.scene !== frame.scene || last.palette !== palette || last.unit !== unit) {
      this.#paintWhole(frame, project);
      this.#painted = { scene: frame.scene, palette, unit };
    }
    const context = contextOf(canvas);
    context.clearRect(0, 0, width, height);
    context.drawImage(this.#whole, 0, 0, width, height);
    // A cut that is pointed at in the other pane may lie out of sight.
    context.fillStyle = palette.weak;
    for (const { a, kind } of frame.edges)
      if (kind === "cut") context.fillRect(project(a).x - 2, project(a).y - 2, 5, 5);
    const [west, north, east, south] = camera.window(frame.box);
    const { x, y } = project({ x: (west + east) / 2, y: (north + south) / 2 });
    const across = Math.max(LEAST_WINDOW, (east - west) * unit);
    const down = Math.max(LEAST_WINDOW, (south - north) * unit);
    Object.assign(context, { strokeStyle: palette.link, lineWidth: 1.5 });
    context.strokeRect(x - across / 2, y - down / 2, across, down);
  }

  /** @param {Camera} camera */
  #isNeeded({ zoom }) {
    return this.pane.hasLargeScene && zoom > LEAST_ZOOM;
  }

  /** @param {Frame} frame */
  #size({ box: [left, top, right, bottom] }) {
    const { camera } = this.pane;
    const side = SHARE * Math.min(camera.width, camera.height);
    const unit = side / (Math.max((right - left) / 1.4, bottom - top) || 1);
    const width = Math.round((right - left) * unit) + 2 * PADDING;
    return { unit, width, height: Math.round((bottom - top) * unit) + 2 * PADDING };
  }

  /** @param {Frame} frame @param {(point: Point) => Point} project */
  #paintWhole(frame, project) {
    const { width, height } = this.#size(frame);
    for (const canvas of [this.canvas, this.#whole]) {
      canvas.width = width * devicePixelRatio;
      canvas.height = height * devicePixelRatio;
      contextOf(canvas).scale(devicePixelRatio, devicePixelRatio);
    }
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    const setting = { theme: this.pane.theme, scale: 0, project };
    const edges = lineShape("", { colour: "line", width: 1 }, frame.edges, setting);
    const shapes = [{ ...edges, width: 0.5 }];
    paintCanvas(contextOf(this.#whole), { shapes, texts: [], fontSize: 0, paper: "" });
  }

  /** @param {PointerEvent} event */
  #goTo(event) {
    const { frame } = this.pane;
    if (!frame || !event.buttons) return;
    const { unit } = this.#size(frame);
    this.pane.steer();
    const x = frame.box[0] + (event.offsetX - PADDING) / unit;
    const y = frame.box[1] + (event.offsetY - PADDING) / unit;
    this.pane.camera.centreOn({ x, y }, frame.box);
    this.pane.refresh();
  }
}

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}
