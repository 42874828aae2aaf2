// The two ways to put a drawing on screen: SVG, and a canvas for pictures on which SVG
// stutters.

import { setAttributes, svgElement } from "../dom.js";
import { FONT } from "./labels.js";

/** @import { Drawing, Path, Pen, Shape, Text } from "./shapes.js" */
/** @import { Point } from "../types.js" */

// A canvas takes far longer over one huge path than over many small ones.
const STROKES_AT_ONCE = 16;

/** @param {Shape} shape */
function pathData(shape) {
  if (shape.path) return shape.path.data;
  let data = "";
  const at = (/** @type {Point} */ { x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  shape.trace({
    line: (a, b) => (data += `M${at(a)}L${at(b)}`),
    curve: ([a, ...rest]) => (data += `M${at(a)}C${rest.map(at).join(" ")}`),
    polyline: (points) => (data += `M${points.map(at).join("L")}`),
    polygon: (corners) => (data += `M${corners.map(at).join("L")}Z`),
    circle: ({ x, y }, radius) => {
      // SVG enlarges a small radius to fit. The true one, rounded, can make a lens.
      const half = "A.1 .1 0 0 0 ";
      const [left, right] = [at({ x: x - radius, y }), at({ x: x + radius, y })];
      data += `M${left}${half}${right}${half}${left}Z`;
    },
  });
  return data;
}

/**
 * Makes `group` show the drawing, reusing its elements.
 * @param {SVGElement} group
 * @param {Drawing} drawing
 */
export function paintSvg(group, { shapes, texts, fontSize, paper }) {
  if (!group.children.length) group.append(svgElement("g"), svgElement("g"));
  const [paths, labels] = group.children;
  setAttributes(paths, { "stroke-linecap": "round", "stroke-linejoin": "round" });
  setAttributes(labels, {
    "font-family": FONT,
    "font-size": fontSize,
    "text-anchor": "middle",
    stroke: paper,
    "stroke-width": 4,
    "stroke-linejoin": "round",
    "paint-order": "stroke",
  });
  resize(paths, "path", shapes.length);
  resize(labels, "text", texts.length);
  shapes.forEach((shape, index) => showShape(paths.children[index], shape));
  texts.forEach((text, index) => showText(labels.children[index], text, fontSize));
}

/** @param {Element} target @param {Shape} shape */
function showShape(target, shape) {
  const { path, width, alpha } = shape;
  const cap = Math.min(2, width / 2); // round ends lengthen each dash
  const dash = shape.dash.map((length, at) => (at % 2 ? length + cap : length - cap));
  setAttributes(target, {
    "data-look": shape.name,
    d: pathData(shape),
    stroke: shape.stroke || "none",
    transform: path ? `translate(${path.x} ${path.y}) scale(${path.scale})` : false,
    "fill-rule": path ? "evenodd" : false,
    "stroke-width": width / (path?.scale ?? 1),
    "stroke-dasharray": dash.join(" ") || false,
    fill: shape.fill || "none",
    opacity: alpha < 1 && alpha,
  });
}

/** @param {Element} target @param {Text} label @param {number} fontSize */
function showText(target, label, fontSize) {
  const { x, y, text, alpha } = label;
  setAttributes(target, {
    "data-label": label.name,
    x: x.toFixed(1),
    y: (y + 0.35 * fontSize).toFixed(1),
    fill: label.colour,
    "font-weight": label.bold && 600,
    opacity: alpha < 1 && alpha,
    stroke: label.plain ? "none" : false,
    "text-anchor": label.align ?? false,
    transform: label.upright ? `rotate(-90 ${x} ${y})` : false,
  });
  if (target.textContent !== text) target.textContent = text;
}

/** @param {Element} group @param {string} tag @param {number} count */
function resize(group, tag, count) {
  while (group.childElementCount > count) group.lastElementChild?.remove();
  while (group.childElementCount < count) group.append(svgElement(tag));
}

/** @param {CanvasRenderingContext2D} context @param {Shape} shape @param {Path} path */
function paintPath(context, { fill, width }, { data, x, y, scale }) {
  const parsed = new Path2D(data);
  context.save();
  context.transform(scale, 0, 0, scale, x, y);
  context.lineWidth = width / scale;
  if (fill) context.fill(parsed, "evenodd");
  context.stroke(parsed);
  context.restore();
}

/** @param {CanvasRenderingContext2D} context @param {Drawing} drawing */
export function paintCanvas(context, { shapes, texts, fontSize, paper }) {
  for (const shape of shapes) {
    Object.assign(context, {
      globalAlpha: shape.alpha,
      strokeStyle: shape.stroke,
      fillStyle: shape.fill,
      lineWidth: shape.width,
    });
    context.lineCap = shape.width > 1 ? "round" : "butt";
    context.lineJoin = shape.width > 1 ? "round" : "miter";
    context.setLineDash(shape.dash);
    if (shape.path) {
      paintPath(context, shape, shape.path);
      continue;
    }
    let waiting = 0;
    const flush = () => {
      if (shape.fill) context.fill();
      if (shape.stroke) context.stroke();
      context.beginPath();
    };
    const added = () => ++waiting % STROKES_AT_ONCE === 0 && flush();
    const through = (/** @type {{x: number, y: number}[]} */ [first, ...rest]) => {
      context.moveTo(first.x, first.y);
      for (const { x, y } of rest) context.lineTo(x, y);
    };
    /** @type {Pen} */
    const pen = {
      line(a, b) {
        context.moveTo(a.x, a.y);
        context.lineTo(b.x, b.y);
        added();
      },
      curve([a, b, c, d]) {
        context.moveTo(a.x, a.y);
        context.bezierCurveTo(b.x, b.y, c.x, c.y, d.x, d.y);
        added();
      },
      polyline(points) {
        through(points);
        added();
      },
      polygon(corners) {
        through(corners);
        context.closePath();
        added();
      },
      circle({ x, y }, radius) {
        if (radius < 2 && !shape.stroke)
          return context.fillRect(Math.round(x - 1), Math.round(y - 1), 2, 2);
        context.moveTo(x + radius, y);
        context.arc(x, y, radius, 0, 2 * Math.PI);
        added();
      },
    };
    context.beginPath();
    shape.trace(pen);
    flush();
  }
  Object.assign(context, { strokeStyle: paper, lineWidth: 4, lineJoin: "round" });
  context.setLineDash([]);
  for (const { x, y, text, colour, bold, alpha, align, upright, plain } of texts) {
    Object.assign(context, {
      font: `${bold ? 600 : 400} ${fontSize}px ${FONT}`,
      fillStyle: colour,
      globalAlpha: alpha,
      textAlign: align ?? "center",
    });
    context.save();
    context.translate(x, y);
    if (upright) context.rotate(-Math.PI / 2);
    if (paper !== "none" && !plain) context.strokeText(text, 0, 0.35 * fontSize);
    context.fillText(text, 0, 0.35 * fontSize);
    context.restore();
  }
  context.globalAlpha = 1;
}
