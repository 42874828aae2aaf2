// Where labels go. Each takes the first free place around its node or along its link;
// one with none yields. It must be plainly nearest to its owner. Key nodes choose
// first, and get a leader where there is no room beside them.

import { answerLinks, hasGlow, isCrowded } from "./emphasis.js";
import { curve, distance, piecesOf, pointAt, shortWay, swollen } from "./geometry.js";
import {
  isAloof,
  isAmplyNearest,
  isPlainlyNearest,
  isPlainlyOnLine,
  leaderRoom,
  ledPlaces,
  overlap,
} from "./nearness.js";

/** @import { Frame, FrameNode, FrameRegion } from "./frame.js" */
/** @import { Line } from "./geometry.js" */
/** @import { Box } from "./nearness.js" */
/** @import { Look, Point } from "../types.js" */

/**
 * An offset for each node's label, and for the tip of its leader; for each link's, a
 * share of its way and an offset from there.
 * @typedef {{nodes: Map<number, Point & {bold?: boolean, tip?: Point, text?: string}>,
 *   links: Map<string, Point & {share: number}>, tags: Map<FrameRegion, Point>, counts:
 *   Set<number>}} Placement `counts` has the starts of the wedges that show theirs
 */

/**
 * @typedef {object} LabelSetting
 * @property {number} width
 * @property {number} height
 * @property {number} scale
 * @property {number} fontSize
 * @property {Look} look
 * @property {FrameNode[]} named their labels never yield
 * @property {FrameNode[]} ringed their labels stand outside their rings
 * @property {number} ringRadius
 * @property {Line[]} litLines
 * @property {Box[]} reserved
 * @property {boolean} isExplored the user has chosen what to look at
 */
/** @typedef {Box & {node: FrameNode}} Spot */

export const FONT = 'system-ui, "Segoe UI", "Liberation Sans", sans-serif';
export const NO_LABELS = emptyPlacement();
const MOST_KEY_NODES = 48;
const UNMARKED = ["node", "unplaced", "chain"];
const HALFWAY_PENALTY = 4; // as bad as covering so many points of lines
const LONGEST = 20;
const LABELLED = 450; // with more nodes in sight, only marked ones are labelled
// Among more, a label beside a short link could be taken for another's.
const FEW_LINKS = 6;
const ALONG = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.15, 0.85];
const AROUND = [
  [1, 0],
  [0, -1],
  [0, 1],
  [-1, 0],
  [0.8, -0.8],
  [0.8, 0.8],
  [-0.8, -0.8],
  [-0.8, 0.8],
];
// Above and below a node, by this share of half the label's width.
const SLID = [0.6, -0.6];

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
ruler.font = `600 100px ${FONT}`;

/** @param {string} label */
export function shortened(label, longest = LONGEST) {
  if (label.length <= longest) return label;
  return `${[...label].slice(0, longest - 1).join("")}…`;
}

/** @param {string} text @param {number} size */
export function textWidth(text, size) {
  return (ruler.measureText(text).width * size) / 100;
}

/** @param {FrameRegion} region @param {Look} look @param {number} scale */
export function regionRadius({ depth, lines }, { region }, scale) {
  const radius = region.radius + (lines.length ? depth * region.a_depth : 0);
  return radius * Math.max(scale, 0.55);
}

/**
 * @param {Frame} frame
 * @param {(point: Point) => Point} project
 * @param {LabelSetting} setting
 * @returns {Placement}
 */
export function placeLabels(frame, project, setting) {
  const placer = new Placer(frame, project, setting);
  placer.nameSelection();
  placer.tagRegions();
  placer.labelLinks();
  placer.countWedges();
  if (frame.scene.indented) placer.nameRows();
  else placer.nameNodes();
  return placer.placement;
}

/** @returns {Placement} */
function emptyPlacement() {
  return { nodes: new Map(), links: new Map(), tags: new Map(), counts: new Set() };
}

class Placer {
  placement = emptyPlacement();
  /** @type {Box[]} what a leader must not cross */
  #written = [];

  /**
   * @param {Frame} frame
   * @param {(point: Point) => Point} project
   * @param {LabelSetting} setting
   */
  constructor(frame, project, setting) {
    this.frame = frame;
    this.project = project;
    this.setting = setting;
    this.spots = frame.nodes.map((node) => {
      const { x, y } = project(node);
      const shade = setting.look.shades[node.shade ?? -1]?.size ?? 0;
      const size = Math.max(setting.look.nodes[node.kind].size, shade);
      const radius = size * setting.scale + 1;
      return { node, x, y, halfWidth: radius, halfHeight: radius };
    });
    this.seen = this.spots.filter(this.#inSight);
    this.hasTooMany = this.seen.length > LABELLED;
    const drawn = this.seen.length > 120 ? [] : [...frame.edges, ...frame.links];
    if (this.hasTooMany) {
      const linked = endsOf(frame.links.length > FEW_LINKS ? [] : frame.links);
      const isKey = (/** @type {Spot} */ { node }) =>
        node.halo === "focus" || linked.has(node) || frame.about?.includes(node);
      this.seen = this.seen.filter(isKey).slice(0, 20);
    }
    /** @type {Box[]} */
    this.taken = [...this.seen];
    this.#take(...setting.reserved);
    this.lines = [drawn, setting.litLines].flatMap((some) =>
      pointsOnLines(some, project),
    );
    this.marked = frame.edges.filter(({ kind }) => kind !== "edge" && kind !== "faint");
  }

  nameSelection() {
    const { named, ringed, ringRadius, look, scale } = this.setting;
    /** @type {Box[]} */
    const forced = [];
    for (const node of named.filter(({ label }) => label)) {
      const spot = this.project(node);
      const radius = ringed.includes(node)
        ? ringRadius
        : look.nodes[node.kind].size + 2;
      const gap = radius * Math.max(1, scale) + 2;
      const options = around(spot, gap, this.#sized(node.label)).filter(this.#inSight);
      const free = options.filter(this.#isFree);
      const best =
        this.#clearest(this.#unmistakable(free, node)) ??
        this.#clearest(free) ??
        options.find((box) => isApart(box, forced)) ??
        options[0];
      if (!best) continue;
      this.placement.nodes.set(node.key, { ...offset(spot, best), bold: true });
      forced.push(best);
      this.#take(best);
    }
  }

  /** A tag sits on the rim of its region, and yields only to other tags. */
  tagRegions() {
    const { fontSize, look, scale } = this.setting;
    const tagged = (this.frame.regions ?? []).filter(({ tag }) => tag);
    /** @type {Box[]} */
    const tags = [];
    for (const region of tagged.reverse()) {
      const node = this.project(region.node);
      const halfWidth = textWidth(region.tag, fontSize) / 2 + fontSize / 2;
      const size = { halfWidth, halfHeight: 0.75 * fontSize };
      const gap = regionRadius(region, look, scale) - 5;
      const options = around(node, gap, size).filter(this.#inSight);
      const best =
        this.#clearest(options.filter(this.#isFree)) ??
        this.#clearest(options.filter((box) => isApart(box, tags)));
      if (!best) continue;
      this.placement.tags.set(region, offset(node, best));
      tags.push(best);
      this.#take(best);
    }
  }

  labelLinks() {
    const { frame, project } = this;
    const { look, scale } = this.setting;
    const labelled = frame.links.filter((link) => link.arc.label);
    if (!labelled.length) return;
    const lines = [frame.links, this.marked, this.setting.litLines];
    const rivals = lines.flatMap((some) => pointsOnLines(some, project, 4, 60));
    for (const link of labelled.slice(-200).reverse()) {
      const way = labelledCurve(link, project);
      const size = this.#sized(link.arc.label);
      // A label on it would hide it.
      const isShort = distance(way[0], way[3]) < 4 * size.halfWidth;
      const alike = labelled.filter(({ arc }) => arc.kind === link.arc.kind);
      const glows = hasGlow(frame, look, scale) && link.arc.kind === "candidate";
      if (isShort && alike.length > FEW_LINKS && !glows) continue;
      const own = [pointAt(way, 0.5), ...rivals.filter(({ line }) => line === link)];
      const others = rivals.filter(({ line }) => line !== link);
      const isOwn = (/** @type {Box} */ box) =>
        this.#isFree(box) && isPlainlyOnLine(box, own, others);
      const shares = isShort ? [] : ALONG;
      const isTold = link === toldJump(frame);
      const onIt = shares.map((share) => ({ ...pointAt(way, share), ...size, share }));
      const beside = (/** @type {number} */ share) =>
        around(pointAt(way, share), 7, size).map((box) => ({ ...box, share }));
      const best =
        this.#clearest(onIt.filter(isOwn), link) ??
        this.#clearest(beside(0.5).filter(isOwn)) ??
        this.#clearest(ALONG.slice(1, 5).flatMap(beside).filter(isOwn)) ??
        this.#clearest(isTold ? onIt.filter(this.#isFree) : [], link);
      if (!best) continue;
      const { share } = best;
      const place = { share, ...offset(pointAt(way, share), best) };
      this.placement.links.set(link.arc.key, place);
      // Two costs side by side would read as one number.
      this.#take({ ...best, halfWidth: best.halfWidth + 4 });
    }
  }

  /** A count stands in the middle of its wedge, and yields to those of larger ones. */
  countWedges() {
    const wedges = [...(this.frame.wedges ?? [])];
    for (const wedge of wedges.sort((a, b) => b.members.length - a.members.length)) {
      const size = this.#sized(wedge.count);
      const box = { ...this.project(wedge), ...size };
      if (!this.#inSight(box) || !isApart(box, this.#written)) continue;
      this.placement.counts.add(wedge.start);
      this.#take(box);
    }
  }

  /** In an indented tree, each name has the rest of its row. */
  nameRows() {
    const { width, fontSize, look, scale } = this.setting;
    const gap = look.halos.focus.size * scale + 3;
    for (const { node, x } of this.seen) {
      const share = (width - x - gap) / textWidth(node.label, fontSize);
      const text = shortened(node.label, Math.floor(share * node.label.length));
      const middle = gap + textWidth(text, fontSize) / 2;
      this.placement.nodes.set(node.key, { x: middle, y: 0, text });
    }
  }

  nameNodes() {
    const { frame, seen } = this;
    const { look, scale, named } = this.setting;
    const answer = answerLinks(frame, look);
    const crowded = isCrowded(frame, look, scale);
    if (crowded && !this.hasTooMany) this.#keepOff(answer);
    const linked = endsOf([...frame.links, ...this.marked]);
    const answerEnds = endsOf(answer);
    const landing = toldJump(frame)?.b;
    const rank = (/** @type {Spot} */ { node }) =>
      16 * Number(node.kind === "terminal") +
      8 * Number(answerEnds.has(node)) +
      4 * Number(linked.has(node)) +
      2 * Number(node.halo !== "") +
      Number(node.kind !== "node");
    // Among wedges, a step with a few links is about their ends.
    const isFolded = Boolean(frame.wedges?.length) && frame.links.length <= FEW_LINKS;
    const told = endsOf(isFolded ? frame.links : []);
    const isQuiet = (frame.about || told.size > 0) && !this.setting.isExplored;
    const isMarked = (/** @type {Spot} */ { node }) =>
      node.halo || (!isQuiet && !UNMARKED.includes(node.kind));
    const key = keyNodes([
      seen.filter(({ node }) => node.kind === "terminal"),
      seen.filter(({ node }) => answerEnds.has(node) || node === landing),
      seen.filter(({ node }) => told.has(node)),
      seen.filter(({ node }) => frame.about?.includes(node)),
      seen.filter(isMarked),
    ]);
    const unnamed = seen.filter(({ node }) => node.label && !named.includes(node));
    unnamed.sort((a, b) => rank(b) - rank(a));
    const cramped = [];
    for (const spot of unnamed)
      if (key.includes(spot) && !this.#nameBeside(spot, [])) cramped.push(spot);
    for (const spot of cramped) {
      const others = key.filter((other) => other !== spot);
      this.#nameByLeader(spot, others);
    }
    const shunned = crowded ? key : cramped;
    let rest = unnamed.filter((spot) => !key.includes(spot));
    const count = seen.length + (frame.folded?.length ?? 0);
    if (isQuiet && count > look.camera.named)
      rest = rest.filter(({ node }) => frame.about?.includes(node));
    for (const spot of rest) this.#nameBeside(spot, shunned);
  }

  /** In a crowd, a name would hide a short link. @param {Line[]} links */
  #keepOff(links) {
    const { span } = this.setting.look.answer.few_links;
    for (const link of links) {
      const way = swollen(labelledCurve(link, this.project), span);
      const dots = [0.3, 0.5, 0.7].map((share) => square(pointAt(way, share), 1));
      this.taken.push(...dots.filter(this.#inSight));
    }
  }

  /** @param {Spot} spot @param {Point[]} shunned */
  #nameBeside(spot, shunned) {
    const { node } = spot;
    const { look, scale } = this.setting;
    const halo = node.halo ? look.halos[node.halo].size * scale - 1 : 0;
    const options = around(
      spot,
      Math.max(spot.halfWidth, halo) + 1,
      this.#sized(node.label),
    );
    const centred = options.filter(({ x }) => x === spot.x);
    const slid = centred.flatMap((box) => [
      ...SLID.map((share) => ({ ...box, x: box.x + share * box.halfWidth })),
      this.#insideRim(box),
    ]);
    const isOpen = (/** @type {Box} */ box) =>
      this.#inSight(box) &&
      isAloof(box, shunned) &&
      !this.taken.some((other) => other !== spot && overlap(box, other));
    const best =
      this.#clearest(this.#unmistakable(options.filter(isOpen), node)) ??
      this.#clearest(this.#unmistakable(slid.filter(isOpen), node));
    if (!best) return false;
    this.placement.nodes.set(node.key, offset(spot, best));
    this.#take(best);
    return true;
  }

  /** @param {Spot} spot @param {Spot[]} shunned */
  #nameByLeader(spot, shunned) {
    const obstacles = [...this.#written, ...shunned.map((other) => square(other, 2))];
    const isOpen = (/** @type {Box & {tip: Point}} */ box) =>
      this.#isFree({ ...box, halfWidth: box.halfWidth + 2 }) &&
      isAloof(box, shunned) &&
      leaderRoom(spot, box.tip).every((part) => isApart(part, obstacles));
    for (const ring of ledPlaces(spot, this.#sized(spot.node.label))) {
      const best = this.#clearest(ring.filter(isOpen));
      if (!best) continue;
      const tip = offset(spot, best.tip);
      this.placement.nodes.set(spot.node.key, { ...offset(spot, best), tip });
      this.#take(best, ...leaderRoom(spot, best.tip));
      return;
    }
  }

  /** @param {...Box} boxes */
  #take(...boxes) {
    this.taken.push(...boxes);
    this.#written.push(...boxes);
  }

  /** @param {Box} box */
  #insideRim(box) {
    const reach = box.halfWidth + 1;
    return { ...box, x: Math.max(reach, Math.min(this.setting.width - reach, box.x)) };
  }

  /** @type {(box: Box) => boolean} */
  #inSight = (box) =>
    box.x >= box.halfWidth &&
    box.y >= box.halfHeight &&
    box.x + box.halfWidth <= this.setting.width &&
    box.y + box.halfHeight <= this.setting.height;

  /** @type {(box: Box) => boolean} */
  #isFree = (box) => this.#inSight(box) && isApart(box, this.taken);

  /** @param {string} text */
  #sized(text) {
    const { fontSize } = this.setting;
    const halfWidth = textWidth(shortened(text), fontSize) / 2 + 2;
    return { halfWidth, halfHeight: fontSize * 0.68 };
  }

  /**
   * @param {Box[]} boxes
   * @param {FrameNode} node
   * @returns {(Box & {penalty: number})[]} those that are plainly its own
   */
  #unmistakable(boxes, node) {
    const own = this.project(node);
    const extents = boxes.map((box) => distance(box, own) + box.halfWidth);
    const reach = 2 * Math.max(0, ...extents);
    const others = this.spots.filter(
      (other) => other.node !== node && distance(other, own) < reach,
    );
    const plain = boxes.filter((box) => isPlainlyNearest(box, own, others));
    return plain.map((box) => {
      const penalty = isAmplyNearest(box, own, others) ? 0 : HALFWAY_PENALTY;
      return { ...box, penalty };
    });
  }

  /**
   * @template {Box & {penalty?: number}} Option
   * @param {Option[]} boxes
   * @param {unknown} own the line that a box may cover
   */
  #clearest(boxes, own = null) {
    const crossings = boxes.map((box) => {
      const covered = this.lines.filter((dot) => dot.line !== own && overlap(box, dot));
      return covered.length + (box.penalty ?? 0);
    });
    return boxes[crossings.indexOf(Math.min(...crossings))];
  }
}

/** @param {Box} box @param {Box[]} others */
function isApart(box, others) {
  return !others.some((other) => overlap(box, other));
}

/** @param {Point} from @param {Point} to */
function offset(from, to) {
  return { x: to.x - from.x, y: to.y - from.y };
}

/** @param {Point} centre @param {number} half @returns {Box} */
function square({ x, y }, half) {
  return { x, y, halfWidth: half, halfHeight: half };
}

/** The sentence on a wave is about its last jump. @param {Frame} frame */
function toldJump({ links }) {
  return links.findLast(({ arc }) => arc.kind === "jump");
}

/** @param {Line[]} lines */
function endsOf(lines) {
  return new Set(lines.flatMap(({ a, b }) => [a, b]));
}

/**
 * Returns the nodes that must be named: as many whole groups as a picture has room for.
 * @template Node
 * @param {Node[][]} groups
 */
function keyNodes(groups) {
  return groups.reduce((found, group) => {
    const both = [...new Set([...found, ...group])];
    return both.length <= MOST_KEY_NODES ? both : found;
  }, []);
}

/** @param {Line} link @param {(point: Point) => Point} project */
function labelledCurve(link, project) {
  const [{ a, b, bend }] = shortWay(link);
  return curve(project(a), project(b), bend);
}

/**
 * @param {Point} centre
 * @param {number} gap
 * @param {{halfWidth: number, halfHeight: number}} size
 * @returns {Box[]}
 */
function around({ x, y }, gap, size) {
  return AROUND.map(([dx, dy]) => ({
    x: x + dx * gap + Math.sign(dx) * size.halfWidth,
    y: y + dy * gap + Math.sign(dy) * size.halfHeight,
    ...size,
  }));
}

/**
 * Points along edges and links, which a label had better not cover.
 * @param {Line[]} lines
 * @param {(point: Point) => Point} project
 */
function pointsOnLines(lines, project, spacing = 9, most = 30) {
  if (lines.length > 300) return [];
  const pieces = lines.flatMap((line) =>
    piecesOf(line).map((piece) => ({ line, piece })),
  );
  const stride = Math.ceil(pieces.length / 1000);
  return pieces.flatMap(({ line, piece }, at) => {
    if (at % stride) return [];
    const way = curve(project(piece.a), project(piece.b), piece.bend);
    const count = Math.min(most, Math.ceil(distance(way[0], way[3]) / spacing));
    return Array.from({ length: count }, (_, step) => ({
      ...pointAt(way, (step + 0.5) / count),
      halfWidth: 1,
      halfHeight: 1,
      line,
    }));
  });
}
