// A wave's step from the node that the user has selected, in place of the story's own
// source. augviz/story/steps/wave.py makes the story's.

import { closeUp } from "../picture/geometry.js";
import { pairKey, parsed } from "./inspector/subjects.js";
import { WaveCosts } from "./wavecosts.js";

/** @import { Scene, Step, Story, WaveData, WaveRounds } from "../types.js" */

const DRAWN_JUMPS = 5;
// The camera goes to a wave if the whole has so many times its nodes.
const SMALL_PART = 8;

export class OwnWave {
  /** @type {WaveCosts | null} kept while the user steps through the rounds */
  #costs = null;
  /** @type {number | null} */
  #source = null;

  /**
   * Returns the step as it is to be shown. The source stays while a link is inspected.
   * @param {Story} story
   * @param {Step} step
   * @param {string | null} subject
   * @returns {Step}
   */
  shown({ wave, scenes }, step, subject) {
    if (!wave || !subject) this.#source = this.#costs = null;
    else this.#source = sourceOf(scenes.structure, subject) ?? this.#source;
    const source = this.#source;
    if (!wave || !step.wave || source === null || source === wave.source) return step;
    if (this.#costs?.source !== source) this.#costs = new WaveCosts(wave, source);
    return waveStep(scenes.structure, wave, this.#costs, step, step.wave);
  }
}

/** @param {Scene} scene @param {string} subject */
function sourceOf({ home = [], classes = [] }, subject) {
  const { word, numbers } = parsed(subject);
  const node = { node: home[numbers[0]], class: numbers[0] }[word] ?? -1;
  return classes[node] >= 0 ? node : null; // no link ends at a cut node
}

/**
 * @param {Scene} scene
 * @param {WaveData} data
 * @param {WaveCosts} wave
 * @param {Step} step
 * @param {WaveRounds} rounds
 * @returns {Step}
 */
function waveStep(scene, data, wave, step, { since, until, lead }) {
  const { source, towards } = wave;
  const { costs, from } = wave.at(BigInt(until));
  const before = wave.at(BigInt(since)).costs;
  const fallen = [...costs.keys()].filter((node) => costs[node] !== before[node]);
  const washes = (/** @type {number} */ node) =>
    costs[towards[node]] === costs[node] && before[towards[node]] !== costs[node];
  const washed = new Set(fallen.filter(washes).map((node) => towards[node]));
  const landings = evenly(fallen.filter((node) => !washed.has(node)));
  const ways = waysTo(scene, source);
  const backwash = landings.flatMap((landing) => {
    let last = landing;
    while (washes(last)) last = towards[last];
    const edges = [];
    for (let node = landing; node !== last; node = ways[node].next)
      edges.push(ways[node].edge);
    return edges;
  });
  const links = landings.map((v) => {
    const subject = pairKey("pair", [from[v], v]);
    return { key: `jump ${v}`, u: from[v], v, kind: "jump", label: "", subject };
  });
  const limits = data.limits.map(BigInt);
  const shades = (step.panes[1].shades ?? []).map(({ name }) => ({
    name,
    nodes: /** @type {number[]} */ ([]),
  }));
  costs.forEach((cost, node) => {
    if (cost === null || node === source) return;
    shades[limits.filter((limit) => cost > limit).length].nodes.push(node);
  });
  const name = scene.nodes[source].label || "the empty node";
  const reached = shades.flatMap(({ nodes }) => nodes);
  const [count, fell] = [reached, fallen].map(({ length }) =>
    length.toLocaleString("en"),
  );
  const isSmallPart = scene.nodes.length > SMALL_PART * Math.max(reached.length, 10);
  const view = {
    scene: "structure",
    title: `The costs from ${name}`,
    nodes: { source: [source] },
    edges: { backwash },
    links,
    shades,
    ...(isSmallPart && closeUp(scene, [source, ...reached])),
  };
  const text =
    `${lead}. The wave from ${name} has reached ${count} of the nodes, and ${fell} ` +
    "got a new cost just now. Close the Inspector to return to the story’s wave.";
  return { ...step, text, panes: [step.panes[0], view] };
}

/** Returns a few of the nodes, spread evenly. @param {number[]} nodes */
function evenly(nodes) {
  const length = Math.min(DRAWN_JUMPS, nodes.length);
  return Array.from(
    { length },
    (_, at) => nodes[Math.floor((at * nodes.length) / length)],
  );
}

/**
 * Returns for each node the first edge of a shortest way to the source, and its far end.
 * @param {Scene} scene
 * @param {number} source
 */
export function waysTo({ nodes, edges }, source) {
  const around = nodes.map(() => /** @type {number[]} */ ([]));
  edges.forEach(([u, v], edge) => {
    around[u].push(edge);
    around[v].push(edge);
  });
  const ways = [];
  ways[source] = { edge: -1, next: source };
  const queue = [source];
  for (const next of queue)
    for (const edge of around[next]) {
      const node = edges[edge][0] + edges[edge][1] - next;
      if (ways[node]) continue;
      ways[node] = { edge, next };
      queue.push(node);
    }
  return ways;
}
