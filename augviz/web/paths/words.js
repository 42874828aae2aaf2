// The paths between two nodes, in words.

import { counted } from "../dom.js";

/** @import { Path } from "./menger.js" */
/** @import { Failures, Outage } from "./outage.js" */
/** @import { PathsData, SceneNode } from "../types.js" */

export const TIMES = ["Today", "With the new links"];
const NAMED = 4; // in one list
const LISTED_PATHS = 4;
const LISTED_STOPS = 10;

/** @param {string[]} names */
function joined(names) {
  const listed = [...names];
  if (names.length > NAMED)
    listed.splice(NAMED - 1, Infinity, `${names.length - NAMED + 1} more`);
  return new Intl.ListFormat("en-GB").format(listed);
}

/** @param {Outage} outage */
export function pathCount({ paths, intact }) {
  const count = paths.length ? counted(paths.length, "path") : "no path";
  return paths.length < intact.length ? `${count} left` : count;
}

export class PathWords {
  /** @param {PathsData} data @param {SceneNode[]} nodes @param {number[][]} lines */
  constructor(data, nodes, lines) {
    this.data = data;
    this.nodes = nodes;
    this.lines = lines;
  }

  /** @param {number[]} pair @param {Failures} failed @param {Outage[]} outages */
  narration(pair, failed, outages) {
    const [from, to] = pair.map((end) => this.nodes[end].label);
    const lost = this.#names(failed.nodes, failed.lines);
    const without = lost ? `, without ${lost}` : "";
    const sentences = outages.map(
      (outage, at) => `${TIMES[at]}: ${pathCount(outage)}${this.#limit(outage)}.`,
    );
    return `From ${from} to ${to}${without}. ${sentences.join(" ")}`;
  }

  /** Returns a line for each of the first few paths. @param {Outage[]} outages */
  listing(outages) {
    const [today, then = today] = outages.map(
      ({ paths, numbers }) =>
        new Map(paths.map((path, at) => [numbers[at], this.#route(path)])),
    );
    const numbers = [...new Set([...today.keys(), ...then.keys()])];
    const lines = numbers
      .sort((one, other) => one - other)
      .flatMap((number) => {
        const [old, upgraded] = [today.get(number), then.get(number)];
        if (old === upgraded) return [`Path ${number}: ${old}`];
        return [
          old && `Path ${number} today: ${old}`,
          upgraded && `Path ${number} with the new links: ${upgraded}`,
        ];
      })
      .filter((line) => line !== undefined);
    if (lines.length > LISTED_PATHS + 1)
      lines.splice(LISTED_PATHS, Infinity, `and ${lines.length - LISTED_PATHS} more`);
    return lines;
  }

  /** @param {Outage} outage */
  #limit({ paths, cutNodes, cutEdges, cutOff }) {
    let text = "";
    if (paths.length) {
      const all = paths.length > 1 ? " at once" : "";
      text = `; losing ${this.#names(cutNodes, cutEdges)}${all} would part them`;
    }
    if (!cutOff.length) return text;
    const terminals = cutOff.filter((node) => this.nodes[node].kind === "terminal");
    const named = terminals.length ? terminals : cutOff;
    const are = named.length > 1 ? "are" : "is";
    text += `; ${this.#names(named, [])} ${are} cut off`;
    const hasTerminals = this.nodes.some(({ kind }) => kind === "terminal");
    if (hasTerminals && !terminals.length) return `${text}, but no terminal is`;
    const spare = cutOff.length - named.length;
    return spare ? `${text}, with ${counted(spare, "other node")}` : text;
  }

  /** @param {Iterable<number>} nodes @param {Iterable<number>} lines */
  #names(nodes, lines) {
    const parts = [...nodes].map((node) => [node]);
    const ends = parts.concat([...lines].map((line) => this.lines[line]));
    return joined(ends.map((some) => some.map((at) => this.nodes[at].label).join("–")));
  }

  /** @param {Path} path */
  #route({ nodes, length }) {
    const stops = nodes.map((node) => this.nodes[node].label);
    if (stops.length > LISTED_STOPS)
      stops.splice(LISTED_STOPS / 2, stops.length - LISTED_STOPS + 1, "…");
    return `${stops.join("–")} (${this.#length(length)})`;
  }

  /** @param {number} steps */
  #length(steps) {
    const { step, unit } = this.data;
    if (unit === "hop") return counted(steps, "hop");
    const length = steps * step;
    const number = length.toLocaleString(
      "en",
      length < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
    );
    return unit ? `${number} ${unit}` : `length ${number}`;
  }
}
