// Dragging the nodes of a tree or cactus. augviz/story/arrangement.py puts them at the
// same places in files.

import { button, element } from "../dom.js";
import { isLargeScene } from "../picture/frame.js";

/** @import { Handle, Pane } from "../picture/pane.js" */
/** @import { Drag } from "../picture/pointer.js" */
/** @import { Point, Scene, Story, View } from "../types.js" */

/** @typedef {Record<string, number[][]>} Arrangement by scene: each key, x and y */

const KEY_STEP = 10; // in pixels
const RIM = 12; // of a pane, which a node stays out of
/** @type {Record<string, Point | undefined>} */
const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** @param {Story} story @returns {Arrangement} */
export function arrangementOf({ scenes }) {
  const moved = Object.entries(scenes).filter(([, scene]) => scene.laidOut);
  return Object.fromEntries(
    moved.map(([name, { nodes }]) => [name, nodes.map(({ key, x, y }) => [key, x, y])]),
  );
}

/**
 * Puts back all nodes but those of an arrangement that fits.
 * @param {Story} story @param {Arrangement} arrangement
 */
export function arrange({ scenes }, arrangement) {
  for (const [name, shown] of Object.entries(scenes)) {
    const scene = shown.laidOut ?? shown;
    const places = new Map(arrangement[name]?.map(([key, x, y]) => [key, { x, y }]));
    const fits =
      places.size > 0 &&
      places.size === scene.nodes.length &&
      scene.nodes.every(({ key }) => places.has(key));
    scenes[name] = fits ? boxed(withPlaces(scene, places)) : scene;
  }
}

/** Returns a view whose links find their way anew, if nodes have moved. */
export function rerouted(/** @type {Scene} */ scene, /** @type {View} */ view) {
  if (!scene?.laidOut || !view.links) return view;
  return { ...view, links: view.links.map((link) => ({ ...link, bend: undefined })) };
}

/** @param {Scene} scene @param {Map<number, Point>} places by key */
function withPlaces(scene, places) {
  const nodes = scene.nodes.map((node) => ({ ...node, ...places.get(node.key) }));
  return { ...scene, nodes, laidOut: scene.laidOut ?? scene };
}

/** The box only grows, or the picture would jump after each move. */
function boxed(/** @type {Scene} */ scene) {
  const [left, top, right, bottom] = (scene.laidOut ?? scene).box;
  const [xs, ys] = [scene.nodes.map(({ x }) => x), scene.nodes.map(({ y }) => y)];
  const box = [
    Math.min(left, ...xs),
    Math.min(top, ...ys),
    Math.max(right, ...xs),
    Math.max(bottom, ...ys),
  ];
  return { ...scene, box };
}

/** Moves the nodes of one pane, by pointer or by one button that takes each in turn. */
export class NodeMover {
  /** @type {{story: Story, name: string} | null} */
  #shown = null;
  #node = 0;
  #putBack = button("Put back", () => this.#reset(), {
    class: "av-put-back",
    title: "Put the nodes back where they were laid out",
  });

  /** @param {Pane} pane @param {(isDone: boolean) => void} onMove */
  constructor(pane, onMove) {
    this.pane = pane;
    this.onMove = onMove;
    const hint = "The arrow keys move this node. Enter takes the next.";
    pane.zoomButtons.prepend(this.#putBack);
    pane.element.append(element("p", { class: "av-move-hint" }, hint));
    pane.overlay.addEventListener("keydown", (event) => this.#press(event));
  }

  get #scene() {
    return this.#shown?.story.scenes[this.#shown.name];
  }

  /** @param {Story} story @param {string} name of the scene in the pane */
  show(story, name) {
    const scene = story.scenes[name];
    const isMovable =
      scene.cuts && scene.shows && !isLargeScene(scene, this.pane.theme.look);
    this.#shown = isMovable ? { story, name } : null;
    this.#node %= scene.nodes.length || 1;
    this.#putBack.hidden = !scene.laidOut;
    this.pane.listener.drag = isMovable ? (pixel) => this.#drag(pixel) : undefined;
  }

  /** Gives the pane its button, unless it has others. @param {Handle[]} others */
  offer(others) {
    const node = others.length ? undefined : this.#scene?.nodes[this.#node];
    const name = `Move ${node?.label || "the empty node"}`;
    this.pane.element.toggleAttribute("data-movable", Boolean(node));
    this.pane.setHandles(node ? [{ kind: "nodes", index: this.#node, name }] : others);
  }

  takeNext() {
    this.#node = (this.#node + 1) % (this.#scene?.nodes.length ?? 1);
    this.offer([]);
  }

  /** @param {Point} pixel @returns {Drag | null} */
  #drag(pixel) {
    const hit = this.pane.hit(pixel, ["nodes"]);
    const before = this.#scene;
    if (!hit || !before) return null;
    const isSame = () => this.#scene?.edges === before.edges; // a story may play on
    return {
      move: (to) => isSame() && this.#put(this.#moved(before, hit.index, to), false),
      end: (to) =>
        isSame() && this.#put(to ? boxed(this.#moved(before, hit.index, to)) : before),
    };
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [way, scene] = [ARROWS[event.key], this.#scene];
    if (!way || !scene || !this.pane.element.hasAttribute("data-movable")) return;
    event.stopPropagation();
    event.preventDefault();
    const { x, y } = this.pane.project(scene.nodes[this.#node]);
    const to = { x: x + KEY_STEP * way.x, y: y + KEY_STEP * way.y };
    this.#put(boxed(this.#moved(scene, this.#node, to)));
  }

  /** @param {Scene} scene @param {number} node @param {Point} pixel */
  #moved(scene, node, pixel) {
    const { camera } = this.pane;
    const within = {
      x: Math.min(Math.max(pixel.x, RIM), camera.width - RIM),
      y: Math.min(Math.max(pixel.y, RIM), camera.height - RIM),
    };
    const { x, y } = camera.toScene(within, scene.box);
    const place = { x: Math.round(x), y: Math.round(y) };
    return withPlaces(scene, new Map([[scene.nodes[node].key, place]]));
  }

  #reset() {
    const laidOut = this.#scene?.laidOut;
    if (laidOut) this.#put(laidOut);
  }

  /** @param {Scene} scene */
  #put(scene, isDone = true) {
    if (this.#shown) this.#shown.story.scenes[this.#shown.name] = scene;
    this.onMove(isDone);
  }
}
