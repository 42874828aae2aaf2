// The camera's way from one place to another. It rises on a long way, so that one sees
// where it goes.

import { between, distance, mix } from "./geometry.js";

/** @import { Point } from "../types.js" */

/** @typedef {{zoom: number, shift: Point}} Pose */

/**
 * @param {Pose} from
 * @param {Pose} to
 * @param {number} side of the pane, in pixels
 * @param {number} t
 * @returns {Pose}
 */
export function poseBetween(from, to, side, t) {
  const [start, end] = [from, to].map(({ zoom, shift }) => ({
    x: shift.x / zoom,
    y: shift.y / zoom,
    width: 1 / zoom,
  }));
  const even = start.width * (end.width / start.width) ** t;
  const rise = Math.max(
    0,
    distance(start, end) / side - Math.max(start.width, end.width),
  );
  const width = even + 4 * t * (1 - t) * rise;
  // In a plain zoom the middle keeps pace with the width, or the goal would drift off.
  const change = end.width - start.width;
  const paced = Math.abs(change) > 1e-6 ? (even - start.width) / change : t;
  const { x, y } = between(start, end, mix(paced, t, rise / (rise + even)));
  return { zoom: 1 / width, shift: { x: x / width, y: y / width } };
}

/** @param {Pose} one @param {Pose} other */
export function isSamePose(one, other) {
  return one.zoom === other.zoom && distance(one.shift, other.shift) === 0;
}
