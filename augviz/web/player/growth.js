// The chart under the Stretch slider: the nodes of the network and of its kernel.

import { element, svgElement } from "../dom.js";

const [WIDTH, HEIGHT] = [340, 92];
const [LEFT, RIGHT, TOP, BOTTOM] = [30, 228, 9, 74];

/**
 * Both axes are logarithmic.
 * @param {number[]} sizes of the network, at each stop
 * @param {(number | null)[]} kernels their kernels' nodes, where those are known
 * @param {number} stop that is shown
 * @param {string} note
 */
export function growthChart(sizes, kernels, stop, note) {
  const [first, last] = [sizes[0], sizes[sizes.length - 1]];
  /** @param {number} size */
  const x = (size) =>
    LEFT + ((RIGHT - LEFT) * Math.log(size / first)) / (Math.log(last / first) || 1);
  /** @param {number} count */
  const y = (count) => BOTTOM - ((BOTTOM - TOP) * Math.log(count)) / Math.log(last);
  /** @param {(number | null)[]} counts @param {string} name @param {number} lift */
  const line = (counts, name, lift) => {
    const points = counts
      .slice(0, stop + 1)
      .flatMap((count, at) => (kernels[at] && count ? [[x(sizes[at]), y(count)]] : []));
    const [cx, cy] = points[points.length - 1];
    const count = counts[stop]?.toLocaleString("en");
    return svgElement(
      "g",
      { class: `av-growth-${name}` },
      svgElement("polyline", { points: points.join(" ") }),
      ...points.map(([cx, cy]) => svgElement("circle", { cx, cy, r: 2.5 })),
      svgElement("text", { x: cx + 8, y: cy + 4 - lift }, `${name}: ${count}`),
    );
  };
  const crowding = Math.max(0, 12 - y(kernels[stop] ?? 1) + y(sizes[stop]));
  const factor = Math.round(last / first).toLocaleString("en");
  const told = `${sizes[stop]} nodes in the network, ${kernels[stop]} in its kernel`;
  const chart = svgElement(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": told },
    svgElement("path", { d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}` }),
    caption(LEFT, HEIGHT - 4, "×1"),
    caption((LEFT + RIGHT) / 2, HEIGHT - 4, "stretch (log scales)"),
    caption(RIGHT, HEIGHT - 4, `×${factor}`),
    caption(0, 0, "nodes", `translate(${LEFT - 9} ${(TOP + BOTTOM) / 2}) rotate(-90)`),
    line(sizes, "network", crowding),
    line(kernels, "kernel", 0),
  );
  return element("div", { class: "av-growth" }, chart, element("small", {}, note));
}

/** @param {number} x @param {number} y @param {string} text */
function caption(x, y, text, transform = "translate(0)") {
  return svgElement("text", { x, y, transform, "text-anchor": "middle" }, text);
}
