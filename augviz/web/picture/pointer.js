// Mouse, pen and touch on a pane: pan, pinch and wheel, with clicks, hovers and drags
// handed on.

import { between, distance } from "./geometry.js";

/** @import { Point } from "../types.js" */
/** @import { Pane } from "./pane.js" */

/**
 * @typedef {{move: (pixel: Point) => void, end: (pixel: Point | null) => void}} Drag
 *   ends with null if it is called off
 */
/**
 * @typedef {object} Listener
 * @property {(pixel: Point | null) => void} [hover]
 * @property {(pixel: Point, event: PointerEvent) => void} [click]
 * @property {(pixel: Point, event: PointerEvent) => Drag | null} [drag] with null, the
 *   drag pans
 */

const CLICK_SLOP = 5;

/** @param {Pane} pane */
export function watchPointer(pane) {
  const { element, camera } = pane;
  /** @type {Map<number, Point>} */
  const down = new Map();
  /** @type {{pixel: Point, event: PointerEvent} | null} */
  let press = null;
  /** @type {Drag | null} */
  let drag = null;
  const pixelOf = (/** @type {MouseEvent} */ event) => {
    const { left, top } = element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };

  element.addEventListener("pointerdown", (event) => {
    if (/** @type {Element} */ (event.target).closest(".av-float")) return;
    element.setPointerCapture(event.pointerId);
    down.set(event.pointerId, pixelOf(event));
    drag?.end(null);
    drag = null;
    press =
      down.size === 1 && event.button === 0 ? { pixel: pixelOf(event), event } : null;
  });

  element.addEventListener("pointermove", (event) => {
    const [pixel, last] = [pixelOf(event), down.get(event.pointerId)];
    if (!last) return pane.listener.hover?.(pixel);
    if (press && distance(press.pixel, pixel) < CLICK_SLOP) return;
    if (press) drag = pane.listener.drag?.(press.pixel, press.event) ?? null;
    press = null;
    down.set(event.pointerId, pixel);
    if (drag) return drag.move(pixel);
    pane.steer();
    const other = [...down.values()].find((point) => point !== pixel);
    if (other)
      camera.zoomBy(
        distance(pixel, other) / (distance(last, other) || 1),
        between(pixel, other, 0.5),
      );
    camera.moveBy((pixel.x - last.x) / down.size, (pixel.y - last.y) / down.size);
    pane.cameraMoved();
  });

  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    element.addEventListener(type, (event) => {
      if (!down.delete(event.pointerId)) return;
      drag?.end(type === "pointerup" ? pixelOf(event) : null);
      if (press && type === "pointerup") pane.listener.click?.(press.pixel, event);
      drag = press = null;
    });
  }

  element.addEventListener(
    "pointerleave",
    (event) => event.pointerType !== "touch" && pane.listener.hover?.(null),
  );
  element.addEventListener(
    "contextmenu",
    (event) => pane.listener.drag && event.preventDefault(),
  );
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      pane.steer();
      camera.zoomBy(
        Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)),
        pixelOf(event),
      );
      pane.cameraMoved();
    },
    { passive: false },
  );
}
