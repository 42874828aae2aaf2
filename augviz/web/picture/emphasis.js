// The links of an answer are the strongest thing in a picture, however crowded it is.

import { isLargeScene } from "./frame.js";
import { distance } from "./geometry.js";

/** @import { Setting } from "./shapes.js" */
/** @import { Frame, FrameEdge, FrameLink } from "./frame.js" */
/** @import { Emphasis, LineLook, Look, Point } from "../types.js" */

const CROWDED_SCALE = 0.5;
const BACKDROP = ["edge", "faint", "weak", "open"];
const MARKED_OPACITY = 0.5;
const THIN = 1.2;
const PANE_SIDE = 500; // about so many pixels of a longer edge are in sight

/** @param {Frame} frame @param {Look} look */
export function answerLinks({ links }, { answer }) {
  return links.filter(({ arc }) => answer.kinds.includes(arc.kind));
}

/**
 * Returns whether plain nodes and edges must give way.
 * @param {Frame} frame
 * @param {Look} look
 * @param {number} scale of the marks
 */
export function isCrowded(frame, look, scale) {
  return (
    scale < CROWDED_SCALE ||
    frame.about !== undefined ||
    (scale < look.answer.crowded && answerLinks(frame, look).length > 0)
  );
}

/**
 * Returns whether links that are no answer would be lost without a glow.
 * @param {Frame} frame
 * @param {Look} look
 * @param {number} scale of the marks
 */
export function hasGlow({ scene, links }, look, scale) {
  const isLost = isLargeScene(scene, look)
    ? scale < look.answer.crowded
    : scene.shows === "network" && scene.nodes.length > look.answer.glow.nodes;
  return isLost && links.length <= look.camera.few;
}

/**
 * Returns the look and opacity of edges that a close-up is not about. Many marked ones
 * go thin and solid, as their dashes would shimmer, and all fade as they fill the pane.
 * @param {FrameEdge[]} edges those of one kind that are in sight
 * @param {LineLook} style
 * @param {Setting} setting
 */
export function backdrop(edges, style, { theme: { look }, project }) {
  const { singled_out: few, backdrop_length, backdrop_opacity } = look.camera;
  const { kind } = edges[0];
  if (!BACKDROP.includes(kind) || edges.length <= few) return { style, opacity: 1 };
  const length = edges.reduce(
    (sum, { a, b }) => sum + Math.min(PANE_SIDE, distance(project(a), project(b))),
    0,
  );
  const most = style.name ? MARKED_OPACITY : 1;
  return {
    style: { ...style, width: Math.min(style.width, THIN), dash: [] },
    opacity: Math.min(most, Math.max(backdrop_opacity, backdrop_length / length)),
  };
}

/**
 * @param {FrameLink[]} links
 * @param {Look} look
 * @param {Pick<Setting, "scale" | "project">} setting
 * @returns {Emphasis}
 */
export function emphasisOf(links, { answer }, { scale, project }) {
  if (links.length <= answer.many || scale >= CROWDED_SCALE) return answer.few_links;
  const length = links.reduce(
    (sum, { a, b }) => sum + distance(project(a), project(b)),
    0,
  );
  const width = Math.min(answer.many_links.width, Math.max(1, answer.ink / length));
  return { ...answer.many_links, width, widest: width };
}

/**
 * @param {LineLook} look
 * @param {number} usual its width at the picture's scale
 * @param {Emphasis} emphasis
 */
export function answerWidth(look, usual, { width, widest }) {
  return widest ?? Math.max(usual, Math.min(look.width, width));
}
