// The data that Python sends. augviz/story/format.py says what each field means.

/** @typedef {{x: number, y: number}} Point */
/**
 * @typedef {Point & {key: number, label: string, kind?: string, anchor?: number,
 *   subject?: string}} SceneNode
 */
/** @typedef {{lines: number[][], triangles: number[][]}} Hull */
/**
 * @typedef {{land: string, borders: string, grain: number, tolerance: number, seams:
 *   number[], equator: number, degree: number, unplaced: number[]}} Basemap
 */
/**
 * @typedef {object} Scene
 * @property {string} title
 * @property {SceneNode[]} nodes
 * @property {number[][]} edges two ends, a bend, and maybe a course: see `Edge` in
 *   augviz/story/format.py
 * @property {number[]} box
 * @property {Basemap} [map]
 * @property {boolean} [sharesMap]
 * @property {Scene} [laidOut] as it was, before the user moved a node
 * @property {number[]} [home]
 * @property {Record<number, number>} [absorbs]
 * @property {Hull[]} [hulls]
 * @property {"tree" | "cactus" | "hubs"} [cuts]
 * @property {number[][]} [rings]
 * @property {number[][]} [repeats]
 * @property {{order: number[], nested: [number, number, number, number[]][]}} [wedges]
 * @property {boolean} [stretch]
 * @property {boolean} [indented]
 * @property {number[]} [opens]
 * @property {"network" | "classes"} [shows]
 * @property {number[]} [classes]
 */
/**
 * @typedef {{key: string, u: number, v: number, kind: string, label: string, row?:
 *   number, subject?: string, out_of?: string, bend?: number}} Arc
 */
/**
 * @typedef {{outline: Hull, look: string, depth: number, tag: string, at: number}}
 *   Region
 */
/** @typedef {{look: string, start: number, end: number, text: string}} BarBox */
/**
 * @typedef {{row: number, name: string, text: string, widest: string, chosen: boolean,
 *   full: boolean, boxes: BarBox[]}} Bar
 */
/**
 * @typedef {object} LedgerLayout
 * @property {number} height
 * @property {number[][]} bars
 * @property {string[][]} beside
 * @property {[string, "start" | "end", number, string, boolean][]} texts
 */
/** @typedef {{total: Bar, bars: Bar[], layout: LedgerLayout}} Ledger */
/** @typedef {Record<string, number[]>} Marks */
/**
 * @typedef {object} View
 * @property {string} scene
 * @property {string} [kind]
 * @property {string} [title]
 * @property {Marks} [nodes]
 * @property {Marks} [edges]
 * @property {Arc[]} [links]
 * @property {boolean} [hulls]
 * @property {Region[]} [regions]
 * @property {{name: string, nodes: number[]}[]} [shades]
 * @property {number[]} [about]
 * @property {number[]} [window]
 * @property {Ledger} [ledger]
 * @property {Cells} [cells] of the kind "cells", which only the browser makes
 * @property {HeatView} [heat]
 * @property {string[][]} [rows]
 */
/**
 * @typedef {{title: string, range: string[], values: (number | null)[][], texts:
 *   string[][]}} HeatTable
 */
/**
 * @typedef {{labels: string[], names: string[], classes: number[], tables:
 *   HeatTable[]}} Heat
 */
/**
 * @typedef {{source: number, circuits: number[][], ends: number[], costs: string,
 *   weights: string, lastRound: string, limits: string[]}} WaveData
 */
/** @typedef {{heat: Heat, view: HeatView, lit: number[]}} Cells */
/**
 * @typedef {{circuits: number[][], ends: number[], costs: string, weights: string,
 *   lastRound: string, budget: ?string, scale: string, costStyle: CostStyle, labels:
 *   string[], names: string[]}} ByHandData
 */
/**
 * @typedef {{size: number, corners: number, text: string, places: number[], edges:
 *   Scene["edges"], box: number[], links: Arc[], kernel: Scene, marks: Marks}}
 *   StretchFrame
 */
/**
 * @typedef {{sizes: number[], corners: number, limit: string, frames: StretchFrame[]}}
 *   Stretch
 */
/** @typedef {{since: string, until: string, lead: string}} WaveRounds */
/**
 * @typedef {{table: number, after?: number, fallen?: number[][], focus?: number[]}}
 *   HeatView
 */
/**
 * @typedef {object} Question
 * @property {string} prompt
 * @property {View[]} panes
 * @property {number} pane
 * @property {"nodes" | "links" | "choices"} pick
 * @property {string[]} [choices]
 * @property {number} [among]
 * @property {number[]} answer
 * @property {string} missed
 * @property {string} extra
 */
/**
 * @typedef {object} Step
 * @property {string} stage
 * @property {string} text
 * @property {string} line
 * @property {View[]} panes
 * @property {string} [name]
 * @property {HeatView} [heat]
 * @property {string[][]} [table]
 * @property {number[]} [details]
 * @property {Question} [question]
 * @property {WaveRounds} [wave]
 */
/**
 * @typedef {{ends: number[], name: string, label: string, units: string, weight:
 *   number}} GameLink
 */
/**
 * @typedef {{before: string, after: string, cents: boolean, decimals: ?number}}
 *   CostStyle
 */
/**
 * @typedef {{links: GameLink[], best?: number[], drawn?: number[], pinned: GameLink[],
 *   budget: number | null, limit: string | null, scale: string, costStyle: CostStyle,
 *   onePerPair: boolean, demand?: Demand}} Game
 */
/** @typedef {{nodes: number[], paths: number, copies: number}} Demand */
/**
 * @typedef {{rows: number[], ends: number[][], costs: string[], chosen: number[],
 *   total: number, ids?: string[]}} Catalogue
 */
/**
 * @typedef {{edgeCount: number, links: number[][], lengths: number[], step: number,
 *   unit: string, byNode: boolean, pair: number[]}} PathsData
 */
/** @typedef {{subject: string, name: string}} Mention */
/**
 * @typedef {{stage: string, text: string, line?: string, shows?: string, related?:
 *   Mention[]}} HistoryLine
 */
/**
 * @typedef {object} History
 * @property {string} subject
 * @property {string} title
 * @property {string} kind
 * @property {"chosen" | "excluded" | "no-cut" | "passed-over"} [fate]
 * @property {number} [row]
 * @property {number[]} nodes
 * @property {number[]} edges
 * @property {Arc[]} links
 * @property {HistoryLine[]} lines
 */
/**
 * @typedef {object} Story
 * @property {string} title
 * @property {string} [credit]
 * @property {string[]} [notes]
 * @property {string[]} stages
 * @property {string[][]} code
 * @property {Record<string, Scene>} scenes
 * @property {Step[]} steps
 * @property {Step[]} details
 * @property {Heat} [heat]
 * @property {ByHandData} [byHand]
 * @property {Stretch} [stretch]
 * @property {WaveData} [wave]
 * @property {Game} [game]
 * @property {PathsData} [paths]
 * @property {Catalogue} [catalogue]
 * @property {Record<string, History>} [histories]
 */
/**
 * @typedef {{colour: string, width: number, dash?: number[], slash?: boolean, studs?:
 *   number[], ticked?: boolean, across?: number, name?: string}} LineLook
 */
/**
 * @typedef {{shape: string, size: number, colour: string, fill?: string, name?:
 *   string}} NodeLook
 */
/**
 * @typedef {(LineLook | NodeLook | {}) & {name: string, isLoop?: boolean}} LegendLook
 */
/**
 * @typedef {{most_written: number, table_title: string, looks:
 *   Record<string, LegendLook>}} CostsLook
 */
/** @typedef {{width: number, span: number, widest?: number}} Emphasis */
/** @typedef {Record<string, string>} Palette */
/**
 * @typedef {object} Look
 * @property {Record<string, Palette>} palettes
 * @property {Record<string, LineLook>} edges
 * @property {Record<string, LineLook>} links
 * @property {Record<string, NodeLook>} nodes
 * @property {Record<string, NodeLook>} halos
 * @property {NodeLook[]} shades
 * @property {NodeLook & {name: string}} wedge
 * @property {{roomy_nodes: number, filled: number, singled_out: number, named: number,
 *   few: number, few_scale: number, wedge_scale: number, folded_scale: number,
 *   backdrop_length: number, backdrop_opacity: number}} camera
 * @property {LegendLook} hull
 * @property {LineLook & {name: string}} tick
 * @property {CostsLook} costs
 * @property {Record<string, Partial<LineLook & NodeLook> & {colour: string}>} prices
 * @property {{radius: number, a_depth: number, rim: number}} region
 * @property {{credit: string, opacity: number, coast: number, border: number, font:
 *   number, bar: number, even: number}} map
 * @property {{kinds: string[], many: number, ink: number, crowded: number, few_links:
 *   Emphasis, many_links: Emphasis, glow: {width: number, opacity: number,
 *   longest: number, nodes: number}}} answer
 * @property {Record<string, string>} terms
 */

export {};
