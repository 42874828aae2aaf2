// The player's one entry point. A player touches nothing outside its own element, so a
// page may hold any number.

import { Player } from "./player.js";

/** @import { Place } from "./player.js" */
/** @import { History, Look, Story, StretchFrame } from "../types.js" */

/** @typedef {{history?: History, frame?: StretchFrame, error?: string}} Fetched */
/**
 * @typedef {object} Host what the page around a player gives it
 * @property {Look} look
 * @property {(player: Player) => HTMLElement[]} [tools] buttons to put before the Save
 *   menu
 * @property {(player: Player) => HTMLElement[]} [saves] more items for the Save menu
 * @property {(place: Place) => void} [onMove] hears of each step that is shown, and of
 *   each selection
 * @property {(subject: string, signal: AbortSignal) => Promise<Fetched>} [fetchHistory]
 *   for one that the story lacks
 * @property {(history: History) => HTMLElement[]} [actionsFor] for the Inspector
 * @property {{fetch: (size: number, signal: AbortSignal) => Promise<Fetched>, keep:
 *   (size: number) => void}} [stretch] for a stop of that slider, by its nodes
 * @property {() => void} [onArrange] hears that the user has moved a node
 * @property {() => void} [onReveal] hears that a hidden answer has been shown
 */
/**
 * @typedef {object} Programme what a player plays
 * @property {Story[]} stories one story, or the lessons of a course
 * @property {boolean} [course] a course lists its lessons, and asks questions
 * @property {string} [title]
 * @property {boolean} [hideAnswer] open on Beat the solver, and hold back all stages
 *   but the first
 * @property {boolean} [standalone] no app around the player shows the notes and the
 *   credit
 * @property {Partial<Place>} [place] where to start
 */

/**
 * Adds a player to an element. Without a programme it waits for `load`.
 * @param {HTMLElement} parent
 * @param {Programme | null} programme
 * @param {Host} host
 */
export function mountPlayer(parent, programme, host) {
  const player = new Player(parent, host);
  if (programme) player.load(programme);
  return player;
}
