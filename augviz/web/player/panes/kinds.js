// The kinds of pane. A new kind is a module with a `PaneContent` class, and an entry
// here under its view's `kind`.

import { CellsPane } from "./cells.js";
import { HeatPane } from "./heat.js";
import { LedgerPane } from "./ledger.js";
import { PicturePane } from "./picture.js";
import { TablePane } from "./table.js";

/** @import { Drawing } from "../../picture/shapes.js" */
/** @import { Handle, Hit } from "../../picture/pane.js" */
/** @import { Theme } from "../../theme.js" */
/** @import { LegendLook, History, Story, View } from "../../types.js" */
/** @import { Aim } from "../inspector/follower.js" */

/** @typedef {{width: number, height: number}} Room */
/** @typedef {{drawings: Drawing[], legend: LegendLook[]}} Printed */
/**
 * @typedef {object} PaneContent
 * @property {HTMLElement} element fills the pane's body; the class `av-cover` does that
 * @property {(story: Story, view: View, duration: number) => void} show
 * @property {(story: Story, view: View) => string} title for a view that has none
 * @property {(room: Room) => Printed} print what is shown, for saving as SVG, PNG or
 *   video
 * @property {() => LegendLook[]} [legend] for the legend on screen
 * @property {HTMLElement} [zoomButtons] for the title bar, where they cover nothing
 * @property {() => void} [fit] undoes any zoom
 * @property {() => void} [refresh] after a change of theme
 * @property {(handles: Handle[]) => void} [setHandles] the parts that a question or a
 *   game lets one pick
 */
/**
 * @typedef {object} PaneContext what a pane can ask of the player
 * @property {Theme} theme
 * @property {(hit: Hit) => void} pick answers the open question or game
 * @property {(detail: number) => void} openDetail
 * @property {(isDone: boolean) => void} nodeMoved
 * @property {(subject: string) => void} inspect
 * @property {(subject: string | null) => void} visit lights a subject and moves the
 *   camera there, until null
 * @property {() => {history: History | null, aim: Aim | null}} selection what to light
 * @property {(edge: number | null) => boolean} pointAtEdge returns whether the edge
 *   stands for a cut
 * @property {(edge: number | null) => void} clickEdge
 */

/** @type {Record<string, new (context: PaneContext) => PaneContent>} */
export const PANE_KINDS = {
  picture: PicturePane,
  heat: HeatPane,
  cells: CellsPane,
  table: TablePane,
  ledger: LedgerPane,
};
