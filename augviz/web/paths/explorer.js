// Two nodes' disjoint paths, today and with the new links, while the user picks the
// nodes and lets things fail. The player and the Explain tab both show this.

import { button, element, setAttributes } from "../dom.js";
import { Matcher } from "../find/matcher.js";
import { closeUp } from "../picture/geometry.js";
import { parsed } from "../player/inspector/subjects.js";
import { outagesOf } from "./outage.js";
import { pathCount, PathWords, TIMES } from "./words.js";

/** @import { Failures, Outage } from "./outage.js" */
/** @import { Match } from "../find/matcher.js" */
/** @import { Suggestion } from "../find/searchbox.js" */
/** @import { Activity, Screen } from "../player/player.js" */
/** @import { Arc, Marks, PathsData, Story, View } from "../types.js" */

const SCENE = "paths";
const PATH_LOOKS = 6;
const ROOMY_NODES = 30; // of a larger network, the camera shows the part with the paths
const DRAWN_LINKS = 60; // of more, only those on a path
const MOST_SUGGESTIONS = 7;

/** @implements {Activity} */
export class PathExplorer {
  prompt = "Type nodes or a line";
  /** @type {Failures} */
  failed = { lines: new Set(), nodes: new Set() };
  #failsNodes = false;
  /** The last click chose the first end, so the next one chooses the second. */
  #awaitsSecond = false;
  #nodeSwitch = button("Fail nodes", () => {
    this.#failsNodes = !this.#failsNodes;
    this.redraw();
  });
  #repair = button("Repair all", () => {
    this.failed = { lines: new Set(), nodes: new Set() };
    this.redraw();
  });
  controls = element("div", { class: "av-actions" }, this.#repair, this.#nodeSwitch);

  /** @param {Story} story @param {PathsData} data @param {() => void} redraw */
  constructor(story, data, redraw) {
    const { network } = story.scenes;
    // The network's last edges are the pinned links, which are new ones here.
    const edges = network.edges.slice(0, data.edgeCount);
    // Today's cut nodes would pass for the cut between the two.
    const nodes = network.nodes.map((node) =>
      node.kind === "hub" ? { ...node, kind: "node" } : node,
    );
    this.scene = story.scenes[SCENE] = { ...network, nodes, edges };
    this.data = data;
    this.redraw = redraw;
    this.pair = data.pair;
    this.lines = [...edges.map(([u, v]) => [u, v]), ...data.links];
    this.words = new PathWords(data, network.nodes, this.lines);
    this.matcher = new Matcher({
      labels: network.nodes.map(({ label }) => label),
      ids: story.catalogue?.ids ?? [],
      links: [],
      edges: this.lines.flat(),
      favoured: new Set(),
      kinds: ["node", "edge", "pair"],
    });
  }

  /** @returns {Screen} */
  screen() {
    const { data, lines, failed, pair, scene } = this;
    const networks = [...new Set([data.edgeCount, lines.length])].map((count) => ({
      ...data,
      nodeCount: scene.nodes.length,
      edges: lines.slice(0, count),
    }));
    const outages = outagesOf(networks, scene.nodes, pair, failed);
    const camera = this.#camera(outages);
    this.#repair.hidden = !failed.lines.size && !failed.nodes.size;
    setAttributes(this.#nodeSwitch, { "aria-pressed": String(this.#failsNodes) });
    return {
      text: `${this.words.narration(pair, failed, outages)} ${this.#hint()}`,
      listing: this.words.listing(outages),
      panes: outages.map((outage, time) => ({
        ...this.#view(outage, time),
        ...camera,
      })),
      actions: [this.controls],
    };
  }

  /** Acts on a click on a node, an edge or a new link. @param {string} subject */
  inspect(subject) {
    const { word, numbers } = parsed(subject);
    const [index] = numbers;
    if (word === "edge") this.#toggle(this.failed.lines, index);
    if (word !== "node") return;
    if (this.#failsNodes || this.failed.nodes.has(index))
      this.#toggle(this.failed.nodes, index);
    else if (!this.#awaitsSecond) this.#choose(this.#startingAt(index), true);
    else if (index !== this.pair[0]) this.#choose([this.pair[0], index]);
  }

  /** @param {string} typed @returns {Suggestion[]} */
  suggest(typed) {
    if (!typed) return [];
    const offers = this.matcher.find(typed).flatMap((match) => this.#offers(match));
    return offers.slice(0, MOST_SUGGESTIONS);
  }

  /** @param {Match} match @returns {Suggestion[]} */
  #offers(match) {
    const { kind, index, ends } = match;
    const name = this.matcher.nameOf(match);
    const pair = kind === "node" ? this.#startingAt(index) : ends;
    const show = { name, note: "show the paths", choose: () => this.#choose(pair) };
    if (kind === "pair") return [show];
    const failed = kind === "node" ? this.failed.nodes : this.failed.lines;
    const isNew = kind === "edge" && index >= this.data.edgeCount;
    const verb = failed.has(index) ? "repair" : "fail";
    const note = `${verb} the ${isNew ? "new link" : kind}`;
    const fail = { name, note, choose: () => this.#toggle(failed, index) };
    return kind === "node" ? [show, fail] : [fail];
  }

  /** @param {number} node */
  #startingAt(node) {
    const [from, to] = this.pair;
    return [node, node === to ? from : to];
  }

  /** @param {number[]} pair */
  #choose(pair, awaitsSecond = false) {
    this.pair = pair;
    this.#awaitsSecond = awaitsSecond;
    this.redraw();
  }

  /** @param {Set<number>} failed @param {number} index */
  #toggle(failed, index) {
    if (!failed.delete(index)) failed.add(index);
    this.#awaitsSecond = false;
    this.redraw();
  }

  #hint() {
    if (this.#failsNodes) return "Click a node or a line to fail or repair it.";
    if (this.#awaitsSecond) return "Now click the other end.";
    return this.#repair.hidden ? "Click two other nodes, or a line to fail it." : "";
  }

  /** @param {Outage[]} outages */
  #camera(outages) {
    if (this.scene.nodes.length <= ROOMY_NODES || this.#awaitsSecond) return null;
    const paths = outages.flatMap(({ paths, intact }) => [...paths, ...intact]);
    const stops = new Set([...this.pair, ...paths.flatMap(({ nodes }) => nodes)]);
    const camera = closeUp(this.scene, [...stops]);
    return camera?.about.length ? camera : { ...camera, about: this.pair };
  }

  /** @param {Outage} outage @param {number} time @returns {View} */
  #view(outage, time) {
    const { edgeCount, links } = this.data;
    const looks = this.#lineLooks(outage);
    /** @type {Marks} */
    const edges = { faint: [...this.scene.edges.keys()] };
    for (const [line, look] of looks)
      if (line < edgeCount) (edges[look] ??= []).push(line);
    const arcs = links.flatMap(([u, v], at) => {
      const subject = `edge ${edgeCount + at}`;
      const look = looks.get(edgeCount + at);
      if (!time || (!look && links.length > DRAWN_LINKS)) return [];
      /** @type {Arc} */
      const arc = { key: subject, subject, u, v, kind: "off the paths", label: "" };
      return [look ? { ...arc, kind: look, label: "new" } : arc];
    });
    const nodes = {
      side: outage.cutOff,
      focus: this.pair.filter((end) => !outage.cutOff.includes(end)),
      "in the cut": outage.cutNodes,
      failed: [...this.failed.nodes],
    };
    const title = `${TIMES[time]}: ${pathCount(outage)}`;
    return { scene: SCENE, title, nodes, edges, links: arcs };
  }

  /** @param {Outage} outage */
  #lineLooks({ paths, numbers, cutEdges }) {
    /** @type {Map<number, string>} */
    const looks = new Map();
    paths.forEach(({ edges }, at) => {
      const look = numbers[at] > PATH_LOOKS ? "more paths" : `path ${numbers[at]}`;
      for (const line of edges) looks.set(line, look);
    });
    for (const line of cutEdges) looks.set(line, `${looks.get(line)} cut`);
    for (const line of this.failed.lines) looks.set(line, "failed");
    return looks;
  }
}
