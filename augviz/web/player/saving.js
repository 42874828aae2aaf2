// What is on screen as a file: SVG, PNG, or a video of the whole story.

import { download, element, svgElement } from "../dom.js";
import { FONT, textWidth } from "../picture/labels.js";
import { paintCanvas, paintSvg } from "../picture/painters.js";

/** @import { Drawing } from "../picture/drawing.js" */
/** @import { Pane } from "../picture/pane.js" */

/** @typedef {{panes: Pane[], caption: () => string}} Source */

const CAPTION_SIZE = 16;
const CAPTION_HEIGHT = 84;

/** Returns the panes side by side and the caption below, each as a drawing with its corner. @param {Source} source */
function sheet({ panes, caption }) {
  const [{ width, height }, { palette }] = [panes[0].camera, panes[0].theme];
  const lines = [""];
  for (const word of caption().split(" ")) {
    if (textWidth(`${lines.at(-1)} ${word}`, CAPTION_SIZE) > 2 * width - 40) lines.push("");
    lines[lines.length - 1] += ` ${word}`;
  }
  const texts = lines.map((text, row) => ({
    name: "caption",
    x: width,
    y: 20 + 22 * row,
    text: text.trim(),
    colour: palette.ink,
    bold: false,
    alpha: 1,
  }));
  /** @type {{x: number, y: number, width: number, height: number, drawing: Drawing}[]} */
  const parts = panes.map((pane, index) => ({ x: index * width, y: 0, width, height, drawing: pane.drawing() }));
  parts.push({
    x: 0,
    y: height,
    width: 2 * width,
    height: CAPTION_HEIGHT,
    drawing: { shapes: [], texts, fontSize: CAPTION_SIZE, paper: palette.paper },
  });
  return { parts, width: 2 * width, height: height + CAPTION_HEIGHT, paper: palette.paper };
}

/** @param {Source} source @param {string} name */
export function saveSvg(source, name) {
  const { parts, width, height, paper } = sheet(source);
  const root = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT });
  root.append(svgElement("rect", { width, height, fill: paper }));
  for (const { drawing, ...place } of parts) paintSvg(root.appendChild(svgElement("svg", place)), drawing);
  // XML has no way to spell most control characters.
  const text = new XMLSerializer().serializeToString(root).replace(/\p{Cc}/gu, " ");
  download(`${name}.svg`, new Blob([text], { type: "image/svg+xml" }));
}

/** @param {Source} source @param {HTMLCanvasElement} canvas @param {number} density */
function paintSheet(source, canvas, density) {
  const { parts, width, height, paper } = sheet(source);
  if (!canvas.dataset.sized)
    Object.assign(canvas, { width: width * density, height: height * density }).dataset.sized = "yes";
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillStyle = paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const part of parts) {
    context.save();
    context.setTransform(density, 0, 0, density, part.x * density, part.y * density);
    context.beginPath();
    context.rect(0, 0, part.width, part.height);
    context.clip();
    paintCanvas(context, part.drawing);
    context.restore();
  }
  return canvas;
}

/** @param {Source} source @param {string} name */
export function savePng(source, name) {
  paintSheet(source, element("canvas"), 2).toBlob((image) => image && download(`${name}.png`, image));
}

/** Records the panes for as long as `goesOn` says, and saves the video. @param {Source} source @param {string} name @param {() => boolean} goesOn */
export function record(source, name, goesOn) {
  const canvas = paintSheet(source, element("canvas"), 1.5);
  const recorder = new MediaRecorder(canvas.captureStream(30), { videoBitsPerSecond: 4_000_000 });
  recorder.addEventListener("dataavailable", ({ data }) =>
    download(`${name}.${data.type.includes("mp4") ? "mp4" : "webm"}`, data),
  );
  recorder.start();
  const paint = () => {
    paintSheet(source, canvas, 1.5);
    if (goesOn()) requestAnimationFrame(paint);
    else recorder.stop();
  };
  paint();
}
