/** @import { Point, Scene } from "../types.js" */

/** @typedef {[Point, Point, Point, Point]} Curve */
/**
 * @typedef {{a: Point, b: Point, bend: number, course?: number[], seams?: number[]}}
 *   Line on a map, `seams` has the x of the world's two sides
 */

const NEIGHBOURS = 5;
const MOST_NAMED = 12;
// In its own lengths; with more in sight, a short link would hide under the rings of
// its ends.
const LINK_REACH = 1.2;

/** @param {number} from @param {number} to @param {number} t */
export function mix(from, to, t) {
  return from + (to - from) * t;
}

/** @param {Point} from @param {Point} to @param {number} t @returns {Point} */
export function between(from, to, t) {
  return { x: mix(from.x, to.x, t), y: mix(from.y, to.y, t) };
}

/** @param {Point} a @param {Point} b */
export function distance(a, b) {
  // Several times faster than Math.hypot.
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/**
 * The cubic that follows a circular arc which leaves its chord at the angle `bend`.
 * @param {Point} a
 * @param {Point} b
 * @param {number} bend
 * @returns {Curve}
 */
export function curve(a, b, bend) {
  const reach = 1 / (3 * Math.cos(bend / 2) ** 2);
  const [dx, dy] = [(b.x - a.x) * reach, (b.y - a.y) * reach];
  const [cos, sin] = [Math.cos(bend), Math.sin(bend)];
  const leaving = { x: a.x + dx * cos - dy * sin, y: a.y + dx * sin + dy * cos };
  const arriving = { x: b.x - dx * cos - dy * sin, y: b.y + dx * sin - dy * cos };
  return [a, leaving, arriving, b];
}

/**
 * The points of an edge that takes a course, ends included.
 * @param {Point} a
 * @param {Point} b
 * @param {number[]} course for each point, how far along and across the chord it is
 */
export function coursePoints(a, b, course) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const points = [a];
  for (let at = 0; at < course.length; at += 2) {
    const [along, across] = [course[at], course[at + 1]];
    points.push({
      x: a.x + dx * along - dy * across,
      y: a.y + dy * along + dx * across,
    });
  }
  return [...points, b];
}

/**
 * The curve that a line's marks stand on: all of it, or the middle piece of its course.
 * @param {Line} line
 */
export function middleCurve({ a, b, bend, course }) {
  if (!course) return curve(a, b, bend);
  const points = coursePoints(a, b, course);
  const middle = Math.floor(points.length / 2);
  return curve(points[middle - 1], points[middle], 0);
}

/**
 * A line whole or, if the way over a map's seam is shorter, its two pieces, the longer
 * first.
 * @param {Line} line in the scene's units
 * @returns {Line[]}
 */
export function shortWay(line) {
  const { a, b, seams } = line;
  if (!seams || line.course || Math.abs(b.x - a.x) <= (seams[1] - seams[0]) / 2)
    return [line];
  const [leaves, returns] = a.x < b.x ? seams : [seams[1], seams[0]];
  const [before, after] = [Math.abs(a.x - leaves), Math.abs(b.x - returns)];
  const [y, bend] = [mix(a.y, b.y, before / (before + after)), line.bend / 2];
  const pieces = [
    { a, b: { x: leaves, y }, bend },
    { a: { x: returns, y }, b, bend },
  ];
  return before >= after ? pieces : pieces.reverse();
}

/**
 * A curve that swells into a loop as its ends come closer than `span`, so that it can
 * still be seen.
 * @param {Curve} whole
 * @param {number} span
 * @returns {Curve}
 */
export function swollen(whole, span) {
  const [a, leaving, arriving, b] = whole;
  const length = distance(a, b);
  if (length >= span) return whole;
  const [dx, dy] = length ? [(b.x - a.x) / length, (b.y - a.y) / length] : [1, 0];
  const out = (leaving.y - a.y) * dx - (leaving.x - a.x) * dy < 0 ? -1.2 : 1.2;
  const pushed = (/** @type {Point} */ { x, y }, /** @type {number} */ along) => ({
    x: x + (span - length) * (along * dx - out * dy),
    y: y + (span - length) * (along * dy + out * dx),
  });
  return [a, pushed(leaving, -0.8), pushed(arriving, 0.8), b];
}

/**
 * The straight pieces of a course, or else the curves of the short way.
 * @param {Line} line
 * @returns {Line[]}
 */
export function piecesOf(line) {
  if (!line.course) return shortWay(line);
  const points = coursePoints(line.a, line.b, line.course);
  return points.slice(1).map((b, at) => ({ a: points[at], b, bend: 0 }));
}

/**
 * The part of a curve from its start to `t`.
 * @param {Curve} whole
 * @param {number} t
 * @returns {Curve}
 */
export function upTo([a, b, c, d], t) {
  const [ab, bc, cd] = [between(a, b, t), between(b, c, t), between(c, d, t)];
  const abc = between(ab, bc, t);
  return [a, ab, abc, between(abc, between(bc, cd, t), t)];
}

/** @param {Curve} whole @param {number} t */
export function pointAt(whole, t) {
  return upTo(whole, t)[3];
}

/** @param {Point} point @param {Point} a @param {Point} b */
function distanceToSegment(point, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const t = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  return distance(point, between(a, b, Math.min(1, Math.max(0, t))));
}

/** @param {Point} point @param {Point} a @param {Point} b @param {number} bend */
export function distanceToCurve(point, a, b, bend) {
  if (!bend) return distanceToSegment(point, a, b);
  const whole = curve(a, b, bend);
  let least = Infinity;
  for (let step = 1, last = a; step <= 8; step++) {
    const next = pointAt(whole, step / 8);
    least = Math.min(least, distanceToSegment(point, last, next));
    last = next;
  }
  return least;
}

/**
 * Returns a rectangle about some points that also holds the first one's few nearest
 * neighbours, or less for a short link.
 * @param {Point[]} points
 * @param {Point[]} all
 * @returns {number[]} left, top, right and bottom
 */
function surroundings(points, all) {
  const gaps = Float64Array.from(all, (other) => distance(points[0], other)).filter(
    (gap) => gap > 0,
  );
  const toNeighbours = gaps.sort()[Math.min(NEIGHBOURS, gaps.length >> 2)] ?? 1;
  const length = points.reduce(
    (most, point) => Math.max(most, distance(points[0], point)),
    0,
  );
  const reach = length ? Math.min(toNeighbours, LINK_REACH * length) : toNeighbours;
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const span = (/** @type {number[]} */ values) => {
    const low = values.reduce((a, b) => Math.min(a, b));
    const high = values.reduce((a, b) => Math.max(a, b));
    const margin = Math.max(0, reach - (high - low) / 2);
    return [low - margin, high + margin];
  };
  const [[left, right], [top, bottom]] = [span(xs), span(ys)];
  return [left, top, right, bottom];
}

/**
 * Returns the part of a view that takes the camera to some nodes.
 * @param {Scene} scene
 * @param {number[]} nodes
 */
export function closeUp(scene, nodes) {
  if (!nodes.length || scene.stretch) return null;
  const points = nodes.map((node) => scene.nodes[node]);
  const about = nodes.length > MOST_NAMED ? [] : nodes;
  return { window: surroundings(points, scene.nodes), about };
}

/** @param {Point} point @param {Point[]} corners of a convex polygon */
export function isInPolygon({ x, y }, corners) {
  const turns = corners.map((a, at) => {
    const b = corners[(at + 1) % corners.length];
    return Math.sign((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x));
  });
  return turns.every((turn) => turn === turns[0]);
}
