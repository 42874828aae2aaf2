// One picture, with its own camera. The player, the editor and the Explain tab all draw
// through this.

import { button, element, iconButton, setAttributes, svgElement } from "../dom.js";
import { mapNotes } from "./basemap.js";
import { Camera } from "./camera.js";
import { drawingOf } from "./shapes.js";
import { isSamePose, poseBetween } from "./flight.js";
import { frameOf, isLargeScene } from "./frame.js";
import {
  distance,
  distanceToCurve,
  isInPolygon,
  middleCurve,
  piecesOf,
  pointAt,
  shortWay,
} from "./geometry.js";
import { NO_LABELS, placeLabels } from "./labels.js";
import { Minimap } from "./minimap.js";
import { paintCanvas, paintSvg } from "./painters.js";
import { watchPointer } from "./pointer.js";
import { inSight } from "./sight.js";
import {
  litNodes,
  namedNodes,
  NO_SPOTLIGHT,
  RING_RADIUS,
  spotlightDrawing,
  spotlightLines,
} from "./spotlight.js";
import { tween } from "./tween.js";
import { innermostFullness, singledOut } from "./wedges.js";

/** @import { Text } from "./shapes.js" */
/** @import { Pose } from "./flight.js" */
/** @import { Frame } from "./frame.js" */
/** @import { Line } from "./geometry.js" */
/** @import { Placement } from "./labels.js" */
/** @import { Listener } from "./pointer.js" */
/** @import { Spotlight } from "./spotlight.js" */
/** @import { FrameWedge } from "./wedges.js" */
/** @import { Theme } from "../theme.js" */
/** @import { Point, Scene, View } from "../types.js" */

/** @typedef {{kind: "nodes" | "edges" | "links", index: number}} Hit */
/**
 * @typedef {Hit & {name: string, pressed?: boolean}} Handle a button over part of the
 *   picture, for the keyboard
 */

const CANVAS_ITEMS = 800; // nodes and edges together
// With more, links just appear, and only a change of scene moves.
const STILL_NODES = 2000;
// More are sized by the room that they take up on a map, and not by the whole pane.
const ROOMY_NODES = 30;
const RIM = 38; // in pixels, round that room
const SETTLE_MS = 140;
const FLIGHT_MS = 450; // of a move that the user has asked for
const LANDING = 0.9; // labels wait until so much of a flight is over
const WEDGE_ZOOM = 1.6; // past the point where a clicked wedge opens
const HULL_REACH = 14; // in pixels from its lines, or from a wedge's count

/**
 * @param {Point} pixel
 * @param {Point | Line} item a node or a line, in the scene's units
 * @param {(point: Point) => Point} project
 */
function distanceToItem(pixel, item, project) {
  if (!("a" in item)) return distance(pixel, project(item));
  const gaps = piecesOf(item).map(({ a, b, bend }) =>
    distanceToCurve(pixel, project(a), project(b), bend),
  );
  return Math.min(...gaps);
}

function prefersStill() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export class Pane {
  /** Where it stands, or will when its flight is over. */
  camera = new Camera();
  /** The user has moved the camera, so views do not. */
  isSteered = false;
  /** @type {Minimap | null} */
  #minimap = null;
  /** The camera of what is on screen. */
  #eye = this.camera;
  /** @type {Set<number>} the nodes that no wedge may hide */
  #kept = new Set();
  /** @type {Frame | null} the part of the frame on screen that is painted */
  #sight = null;
  /** @type {Listener} */
  listener = {};
  /** @type {(hit: Hit) => void} */
  onHandle = () => {};
  onPaint = () => {};
  /** @type {Frame | null} the frame to end at */
  frame = null;
  /** @type {Frame | null} the frame on screen */
  #shown = null;
  /** @type {View | null} */
  #view = null;
  /** @type {Placement[]} for the frame, then for the one before */
  #placements = [];
  /**
   * @type {{at?: (t: number) => Frame, from?: Pose, start: number, duration: number} |
   *   null} of the picture, of the camera, or of both
   */
  #motion = null;
  /** @type {Handle[]} */
  #handles = [];
  #spotlight = NO_SPOTLIGHT;
  #spotlightLayer = svgElement("svg", { class: "av-spotlight", "aria-hidden": "true" });
  #notesLayer = svgElement("svg", { "pointer-events": "none", "aria-hidden": "true" });
  /** @type {number[] | undefined} what the camera shows unless it is steered */
  #window;
  #painted = { zoom: 1, shift: { x: 0, y: 0 } };
  #paintedSize = "";
  #request = 0;
  #settling = 0;

  /** @param {Theme} theme */
  constructor(theme) {
    this.theme = theme;
    this.svg = svgElement("svg", { role: "img" });
    this.canvas = element("canvas", { role: "img", hidden: "" });
    this.overlay = element("div", { class: "av-handles" });
    const zoomBy = (/** @type {number} */ factor) => () => {
      this.steer();
      this.camera.zoomBy(factor);
      this.refresh();
    };
    // Whoever shows the pane puts these beside it, where they cover nothing.
    this.zoomButtons = element(
      "div",
      { class: "av-zoom" },
      iconButton("plus", "Zoom in", zoomBy(1.5)),
      iconButton("minus", "Zoom out", zoomBy(1 / 1.5)),
      iconButton("fit", "Fit", () => this.fit()),
    );
    this.element = element(
      "div",
      { class: "av-picture" },
      this.svg,
      this.canvas,
      this.overlay,
    );
    new ResizeObserver(
      () => this.#size !== this.#paintedSize && this.refresh(),
    ).observe(this.element);
    watchPointer(this);
  }

  /** For a pane whose views move the camera. */
  addMinimap() {
    this.#minimap = new Minimap(this);
    this.element.append(this.#minimap.element);
  }

  /**
   * Shows a view, moving there from the last one over `duration` milliseconds.
   * @param {Scene} scene
   * @param {View} view
   * @param {number} duration
   * @param {Spotlight} spotlight
   */
  show(scene, view, duration = 0, spotlight = NO_SPOTLIGHT) {
    const before = this.frame;
    const isSameSpotlight =
      JSON.stringify(spotlight) === JSON.stringify(this.#spotlight);
    const isSameView =
      before?.scene === scene && JSON.stringify(view) === JSON.stringify(this.#view);
    if (isSameView && isSameSpotlight) return;
    const { look } = this.theme;
    this.#spotlight = spotlight;
    const marked = scene.wedges ? singledOut(scene, view, look) : [];
    this.#kept = new Set([...marked, ...litNodes(spotlight, scene)]);
    if (isSameView) return this.refresh();
    const from = this.#eye.pose;
    this.#view = view;
    this.frame = frameOf(scene, view, look);
    for (const surface of [this.svg, this.canvas])
      setAttributes(surface, { "aria-label": view.title ?? scene.title });
    const isNewPlace = before && String(before.box) !== String(scene.box);
    if (isNewPlace) this.isSteered = false;
    if (isNewPlace || (this.#window && !this.isSteered)) this.camera.reset();
    this.#window = view.window;
    this.#frameWindow();
    const still =
      !duration || !before || before.scene.stretch !== scene.stretch || prefersStill();
    const moves =
      before?.scene !== scene ||
      (scene.nodes.length <= STILL_NODES &&
        (before.links.length ||
          view.links ||
          before.hulls.length !== this.frame.hulls.length));
    this.#motion = null;
    const flies = !isSamePose(from, this.camera);
    if (!still && (moves || flies)) {
      this.#motion = { start: performance.now(), duration };
      if (moves) this.#motion.at = tween(before, this.frame);
      if (flies) this.#motion.from = from;
    }
    this.#placements = [this.#placements[0], this.#placements[0]];
    this.refresh();
  }

  /**
   * Shows other marks on the same scene. The labels stay, so it is quick enough to
   * follow a pointer.
   * @param {View} view
   */
  mark(view) {
    if (!this.frame || JSON.stringify(view) === JSON.stringify(this.#view)) return;
    this.#view = view;
    this.frame = frameOf(this.frame.scene, view, this.theme.look);
    this.#motion = null;
    if (this.#placements[0]) this.#paint();
  }

  /** @param {Handle[]} handles */
  setHandles(handles) {
    this.#handles = handles;
    const { overlay } = this;
    while (overlay.childElementCount > handles.length)
      overlay.lastElementChild?.remove();
    for (let at = overlay.childElementCount; at < handles.length; at++) {
      const made = button("", () => {});
      // A pointer's click reaches the pane itself; a click without one comes from the
      // keyboard or a screen reader.
      made.addEventListener(
        "click",
        (event) => event.detail === 0 && this.onHandle(this.#handles[at]),
      );
      overlay.append(made);
    }
    handles.forEach(({ name, pressed }, at) => {
      setAttributes(overlay.children[at], {
        "aria-label": name,
        "aria-pressed": pressed !== undefined && String(pressed),
      });
    });
    this.#placeHandles();
  }

  /** Measures the pane, places the labels and paints. */
  refresh() {
    const { camera, element, frame } = this;
    this.#paintedSize = this.#size;
    if (!frame || !element.clientWidth) return;
    camera.resize(
      element.clientWidth,
      element.clientHeight,
      frame.box,
      frame.scene.stretch,
    );
    this.#frameWindow();
    const { width, height } = camera;
    const sight = this.#inSight(frame, camera);
    this.#placements[0] = placeLabels(sight, this.project, {
      ...this.#sizes(sight, camera),
      width,
      height,
      look: this.theme.look,
      named: namedNodes(this.#spotlight, frame),
      ringed: this.#spotlight.nodes.map((node) => frame.nodes[node]),
      ringRadius: RING_RADIUS,
      litLines: [...spotlightLines(this.#spotlight, frame, this.project).missing],
      isExplored: this.isSteered || this.#spotlight !== NO_SPOTLIGHT,
      reserved: [
        ...(this.#mapNotes(frame, camera)?.taken ?? []),
        ...(this.#minimap?.place() ?? []),
      ],
    });
    this.#paint();
    this.#placeHandles();
  }

  /**
   * While a large picture is panned or zoomed its bitmap is moved, and it is painted
   * afresh once it rests.
   */
  cameraMoved() {
    if (!this.isLarge || this.#motion) return this.refresh();
    const { zoom, shift } = this.camera;
    const factor = zoom / this.#painted.zoom;
    const x = shift.x - factor * this.#painted.shift.x;
    const y = shift.y - factor * this.#painted.shift.y;
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${factor})`;
    this.#paintSpotlight();
    this.#paintNotes();
    this.#minimap?.update(this.camera);
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.refresh(), SETTLE_MS);
  }

  /** Call this before the user moves the camera. It stops in mid-flight. */
  steer() {
    this.isSteered = true;
    Object.assign(this.camera, this.#eye.pose);
    this.#eye = this.camera;
    delete this.#motion?.from;
  }

  /** Hands the camera back to the views. */
  release(duration = FLIGHT_MS) {
    const from = this.#eye.pose;
    this.isSteered = false;
    this.camera.reset();
    this.#flyFrom(from, duration);
  }

  /** Shows the whole picture, also where the view would show a part. */
  fit() {
    this.steer();
    this.isSteered = Boolean(this.#window);
    this.camera.reset();
    this.refresh();
  }

  /** Returns the wedge under a pixel, or whose count is. @param {Point} pixel */
  wedgeAt(pixel) {
    const { project } = this;
    return this.#sight?.wedges?.find(
      (wedge) =>
        distance(pixel, project(wedge)) < HULL_REACH ||
        isInPolygon(pixel, wedge.corners.map(project)),
    );
  }

  /** Zooms in until a wedge shows its nodes. @param {FrameWedge} wedge */
  open(wedge) {
    const { camera, frame } = this;
    if (!frame) return;
    this.steer();
    const from = camera.pose;
    camera.centreOn(wedge, frame.box);
    const fullness = innermostFullness(frame.scene, wedge);
    camera.zoomBy(WEDGE_ZOOM / (fullness * camera.lens(frame.box).sx));
    this.#flyFrom(from, FLIGHT_MS);
  }

  /** @param {Pose} from @param {number} duration */
  #flyFrom(from, duration) {
    this.#motion = null;
    if (duration && !prefersStill())
      this.#motion = { from, start: performance.now(), duration };
    this.refresh();
  }

  #frameWindow() {
    const { camera, frame, theme } = this;
    if (frame && this.#window && !this.isSteered)
      camera.frame(this.#window, frame.box, theme.look.camera.filled);
  }

  /** @param {Frame} frame @param {Camera} camera */
  #inSight(frame, camera) {
    if (!this.hasLargeScene) return frame;
    // Nodes that glide to another scene are not in their wedges yet.
    const isLaidOut = frame.nodes === this.frame?.nodes;
    return inSight(frame, camera, isLaidOut ? this.#kept : null);
  }

  /** Whether folded nodes are in sight, or will be when the picture rests. */
  get hasWedges() {
    const { camera, frame } = this;
    return Boolean(frame?.scene.wedges && this.#inSight(frame, camera).folded?.length);
  }

  get hasLargeScene() {
    return this.frame !== null && isLargeScene(this.frame.scene, this.theme.look);
  }

  get project() {
    return this.camera.projector(
      this.frame?.box ?? [0, 0, 1, 1],
      this.frame?.scene.stretch,
    );
  }

  /**
   * Returns what is under a pixel, among some kinds in order of preference.
   * @param {Point} pixel
   * @param {Hit["kind"][]} kinds
   * @param {boolean} withLabels
   * @param {number} slack scales the reach
   * @returns {Hit | null}
   */
  hit(pixel, kinds, withLabels = false, slack = 1) {
    const { frame, project } = this;
    /** @type {Set<Point>} */
    const folded = new Set(this.#sight?.folded);
    for (const kind of frame ? kinds : []) {
      let [index, least] = [-1, slack * (kind === "nodes" ? 15 : 10)];
      frame?.[kind].forEach((item, at) => {
        const ends = "a" in item ? [item.a, item.b] : [item];
        if (kind !== "links" && ends.some((end) => folded.has(end))) return;
        let gap = distanceToItem(pixel, item, project);
        if (kind === "links")
          gap = Math.min(gap, distance(pixel, this.pixelOf({ kind, index: at })) - 6);
        const label = "key" in item && this.#placements[0]?.nodes.get(item.key);
        if (label && withLabels) {
          const { x, y } = project(item);
          gap = Math.min(gap, distance(pixel, { x: x + label.x, y: y + label.y }) + 2);
        }
        if (gap < least) [index, least] = [at, gap];
      });
      if (index >= 0) return { kind, index };
    }
    return null;
  }

  /**
   * Returns the nodes of the hull under a pixel.
   * @param {Point} pixel
   * @returns {number[]}
   */
  hullAt(pixel) {
    const { frame, project } = this;
    const index = (frame?.hulls ?? []).findIndex(
      ({ lines, triangles }) =>
        lines.some(
          ([a, b]) => distanceToCurve(pixel, project(a), project(b), 0) < HULL_REACH,
        ) || triangles.some((corners) => isInPolygon(pixel, corners.map(project))),
    );
    return frame?.scene.hulls?.[index]?.lines.flat() ?? [];
  }

  /**
   * Returns where a node is, or where a line has its label.
   * @param {Hit} hit
   * @returns {Point}
   */
  pixelOf({ kind, index }) {
    const { project } = this;
    const item = this.frame?.[kind][index] ?? { x: 0, y: 0 };
    if (!("a" in item)) return project(item);
    const label =
      "arc" in item ? this.#placements[0]?.links.get(item.arc.key) : undefined;
    const [line] = shortWay(item);
    const { x, y } = pointAt(
      middleCurve({ ...line, a: project(line.a), b: project(line.b) }),
      label?.share ?? 0.5,
    );
    return { x: x + (label?.x ?? 0), y: y + (label?.y ?? 0) };
  }

  /** Returns what is on screen, for saving. */
  drawings() {
    const notes = this.#shown && this.#mapNotes(this.#shown);
    return notes ? [this.#drawing(), notes.drawing] : [this.#drawing()];
  }

  /** @param {Frame} frame */
  #mapNotes(frame, camera = this.#eye) {
    const project = camera.projector(frame.box);
    return mapNotes(frame, { theme: this.theme, project }, camera);
  }

  #drawing() {
    return drawingOf(/** @type {Frame} */ (this.#sight), this.#setting());
  }

  #setting() {
    const [sight, eye] = [/** @type {Frame} */ (this.#sight), this.#eye];
    let placements = this.#placements
      .slice(0, this.#motion?.at ? 2 : 1)
      .filter(Boolean);
    if (this.#motion?.from)
      placements = this.#progress < LANDING ? [NO_LABELS] : [placements[0]];
    return {
      theme: this.theme,
      project: eye.projector(sight.box, sight.scene.stretch),
      placements,
      ...this.#sizes(sight, eye),
    };
  }

  get #progress() {
    if (!this.#motion) return 1;
    return Math.max(0, performance.now() - this.#motion.start) / this.#motion.duration;
  }

  get #size() {
    return `${this.element.clientWidth} ${this.element.clientHeight}`;
  }

  get isLarge() {
    return (
      this.frame !== null &&
      this.frame.nodes.length + this.frame.edges.length > CANVAS_ITEMS
    );
  }

  /**
   * Marks shrink as a picture gets crowded, and grow again with zoom.
   * @param {Frame} frame the part in sight
   * @param {Camera} camera
   */
  #sizes(frame, camera) {
    const { width, height, zoom } = camera;
    const seen = frame.nodes.length + (frame.folded?.length ?? 0);
    const count = Math.max(seen, frame.scene.nodes.length);
    const large = Math.min(1.7, Math.max(1, Math.min(width / 560, height / 420)));
    let area = width * height * zoom ** 2;
    if (frame.scene.map && count > ROOMY_NODES) {
      const [left, top, right, bottom] = frame.box;
      const { sx } = camera.lens(frame.box);
      area = Math.min(area, ((right - left) * sx + RIM) * ((bottom - top) * sx + RIM));
    }
    let share = area / (count || 1);
    // The camera may be over a dense part.
    if (this.hasLargeScene && zoom > 1)
      share = Math.min(share, (width * height) / seen);
    const room = Math.sqrt(share) / 60;
    return {
      scale: Math.min(large, Math.max(0.25, room)),
      fontSize: Math.round((room < 0.7 ? 11 : 13) * large),
    };
  }

  #paint() {
    cancelAnimationFrame(this.#request);
    const t = this.#progress;
    if (t >= 1) this.#motion = null;
    else this.#request = requestAnimationFrame(() => this.#paint());
    const { canvas, camera, svg } = this;
    const eased = t * t * (3 - 2 * t);
    const shown = this.#motion?.at?.(eased) ?? /** @type {Frame} */ (this.frame);
    const from = this.#motion?.from;
    const side = Math.min(camera.width, camera.height);
    this.#eye = from ? camera.posed(poseBetween(from, camera, side, eased)) : camera;
    this.#shown = shown;
    this.#sight = this.#inSight(shown, this.#eye);
    setAttributes(this.element, { "data-moving": t < 1 && "" });
    const onCanvas = this.isLarge || shown.nodes.length > CANVAS_ITEMS;
    canvas.hidden = !onCanvas;
    svg.style.display = onCanvas ? "none" : "";
    if (onCanvas) {
      const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
      const density = t < 1 ? 1 : devicePixelRatio;
      const width = Math.round(camera.width * density);
      const height = Math.round(camera.height * density);
      if (canvas.width === width && canvas.height === height) context.reset();
      else Object.assign(canvas, { width, height });
      canvas.style.transform = "";
      context.scale(density, density);
      const drawing = this.#drawing();
      const isOnSpotlight = (/** @type {Text} */ { name, bold }) =>
        this.isLarge && name === "node" && bold;
      paintCanvas(context, {
        ...drawing,
        texts: drawing.texts.filter((text) => !isOnSpotlight(text)),
      });
    } else paintSvg(svg, this.#drawing());
    this.#paintSpotlight();
    this.#paintNotes();
    this.#minimap?.update(this.#eye);
    this.#painted = this.#eye.pose;
    this.onPaint();
  }

  /**
   * On a layer of its own, so that it stays sharp over a moving bitmap, and out of
   * saved pictures.
   */
  #paintSpotlight() {
    const [frame, layer] = [this.#shown, this.#spotlightLayer];
    const named = frame ? namedNodes(this.#spotlight, frame) : [];
    const isAlone = this.isLarge && named.length > 0;
    setAttributes(this.element, { "data-dimmed": isAlone && "" });
    if (!frame || this.#spotlight === NO_SPOTLIGHT) return layer.remove();
    if (!layer.parentNode) this.overlay.before(layer);
    const setting = this.#setting();
    paintSvg(layer, spotlightDrawing(this.#spotlight, frame, setting, isAlone));
  }

  /**
   * On a layer of its own, so that the scale bar stays in its corner, and true, over a
   * moving bitmap.
   */
  #paintNotes() {
    const notes = this.#shown && this.#mapNotes(this.#shown);
    const layer = this.#notesLayer;
    if (!notes) return layer.remove();
    if (!layer.parentNode) this.overlay.before(layer);
    paintSvg(layer, notes.drawing);
  }

  #placeHandles() {
    this.#handles.forEach((handle, at) => {
      const { x, y } = this.pixelOf(handle);
      Object.assign(/** @type {HTMLElement} */ (this.overlay.children[at]).style, {
        left: `${x}px`,
        top: `${y}px`,
      });
    });
  }
}
