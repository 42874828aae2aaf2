/** @import { Pose } from "./flight.js" */
/** @import { Point } from "../types.js" */

/**
 * From a scene's units to a pane's pixels: its box is fitted to the pane, then zoomed
 * and moved.
 */
export class Camera {
  width = 0;
  height = 0;
  zoom = 1;
  shift = { x: 0, y: 0 };

  /**
   * Returns the scale and the offset along each axis.
   * @param {number[]} box
   * @param {boolean} stretch
   */
  lens([left, top, right, bottom], stretch = false) {
    const margin = Math.min(this.width, this.height) / 14 + 6;
    const across = Math.max(1, this.width - 2 * margin - 24) / (right - left || 1e-9);
    const down = Math.max(1, this.height - 2 * margin) / (bottom - top || 1e-9);
    const even = right > left || bottom > top ? Math.min(across, down) : 1;
    const [sx, sy] = stretch
      ? [across * this.zoom, Math.min(down, 48) * this.zoom]
      : [even * this.zoom, even * this.zoom];
    const dx = this.width / 2 + this.shift.x - (sx * (left + right)) / 2;
    const dy = this.height / 2 + this.shift.y - (sy * (top + bottom)) / 2;
    return { sx, sy, dx, dy };
  }

  /**
   * @param {number[]} box
   * @param {boolean} stretch
   * @returns {(point: Point) => Point}
   */
  projector(box, stretch = false) {
    const { sx, sy, dx, dy } = this.lens(box, stretch);
    return ({ x, y }) => ({ x: x * sx + dx, y: y * sy + dy });
  }

  /** @param {Point} pixel @param {number[]} box @returns {Point} */
  toScene({ x, y }, box) {
    const { sx, sy, dx, dy } = this.lens(box);
    return { x: (x - dx) / sx, y: (y - dy) / sy };
  }

  /**
   * Returns the rectangle of the scene that is in the pane, or within `rim` pixels.
   * @param {number[]} box
   */
  window(box, rim = 0) {
    const start = this.toScene({ x: -rim, y: -rim }, box);
    const end = this.toScene({ x: this.width + rim, y: this.height + rim }, box);
    return [start.x, start.y, end.x, end.y];
  }

  /** @returns {Pose} */
  get pose() {
    return { zoom: this.zoom, shift: this.shift };
  }

  /** Returns a camera of the same pane that stands elsewhere. @param {Pose} pose */
  posed(pose) {
    return Object.assign(new Camera(), this, pose);
  }

  /** @param {Point} point @param {number[]} box */
  centreOn(point, box) {
    const { x, y } = this.projector(box)(point);
    this.moveBy(this.width / 2 - x, this.height / 2 - y);
  }

  /** @param {number} factor @param {Point} fixed the pixel that stays where it is */
  zoomBy(factor, fixed = { x: this.width / 2, y: this.height / 2 }) {
    const change = Math.min(400, Math.max(0.3, this.zoom * factor)) / this.zoom;
    const [x, y] = [fixed.x - this.width / 2, fixed.y - this.height / 2];
    this.shift = {
      x: x + (this.shift.x - x) * change,
      y: y + (this.shift.y - y) * change,
    };
    this.zoom *= change;
  }

  /**
   * Centres on some points, which then fill up to half the pane.
   * @param {Point[]} points
   * @param {number[]} box
   * @param {number} mostZoom
   */
  closeIn(points, box, mostZoom) {
    this.reset();
    if (!points.length || !this.width) return;
    const pixels = points.map(this.projector(box));
    const [xs, ys] = [pixels.map(({ x }) => x), pixels.map(({ y }) => y)];
    const [left, right, top, bottom] = [
      Math.min(...xs),
      Math.max(...xs),
      Math.min(...ys),
      Math.max(...ys),
    ];
    const zoom = Math.min(
      mostZoom,
      this.width / 2 / (right - left),
      this.height / 2 / (bottom - top),
    );
    if (zoom <= 1) return;
    this.moveBy((this.width - left - right) / 2, (this.height - top - bottom) / 2);
    this.zoomBy(zoom);
  }

  /**
   * Centres on a rectangle of the scene, which then fills a share of the pane.
   * @param {number[]} wanted left, top, right and bottom
   * @param {number[]} box
   * @param {number} share
   */
  frame([left, top, right, bottom], box, share) {
    this.reset();
    const { sx, sy } = this.lens(box);
    const zoom =
      share *
      Math.min(this.width / sx / (right - left), this.height / sy / (bottom - top));
    if (!(zoom > 1 && zoom < Infinity)) return;
    this.centreOn({ x: (left + right) / 2, y: (top + bottom) / 2 }, box);
    this.zoomBy(zoom);
  }

  /**
   * Keeps the middle of the pane on the same point.
   * @param {number} width
   * @param {number} height
   * @param {number[]} box
   */
  resize(width, height, box, stretch = false) {
    if (width === this.width && height === this.height) return;
    const before = this.width ? this.lens(box, stretch) : null;
    Object.assign(this, { width, height });
    const { sx, sy } = this.lens(box, stretch);
    if (before)
      this.shift = {
        x: (this.shift.x * sx) / before.sx,
        y: (this.shift.y * sy) / before.sy,
      };
  }

  /** @param {number} dx @param {number} dy */
  moveBy(dx, dy) {
    this.shift = { x: this.shift.x + dx, y: this.shift.y + dy };
  }

  reset() {
    this.zoom = 1;
    this.shift = { x: 0, y: 0 };
  }
}
