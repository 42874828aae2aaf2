// Where the browser keeps the document: whole for this tab, and the user's own networks
// beyond its closing. Without storage the page still works; only a reload starts
// afresh.

/** @import { Snapshot, Kept } from "./editor/store.js" */
/** @import { Picks } from "./hosts/step_picker.js" */
/** @import { Place } from "./player/player.js" */
/** @typedef {Partial<Kept> & {id: string, time: number, draft: Snapshot}} LeftBehind */

const TAB_KEY = "augviz.document.v2";
const SHEETS_KEY = "augviz.sheets.v1"; // the sheet, then those that Undo goes back to
// Apart from the rest, as it changes with every step.
const PLACE_PREFIX = "augviz.place.v2.";
const PICKS_PREFIX = "augviz.picks.v1.";
const LASTING_PREFIX = "augviz.left.v2.";
const STORED_STEPS = 20;

/**
 * @type {{id: string, time?: number}} where this tab's network lasts, and when it was
 *   last put there
 */
let slot = {
  id: read("sessionStorage", TAB_KEY)?.id ?? newId(),
  time: read("sessionStorage", TAB_KEY)?.time,
};

/** Returns this tab's document. @returns {Kept} */
export function recall() {
  const stored =
    read("sessionStorage", TAB_KEY) ?? fromSheets(read("sessionStorage", SHEETS_KEY));
  const drafts = (/** @type {unknown} */ list) =>
    Array.isArray(list) ? list.filter(isSnapshot) : [];
  const draft = isSnapshot(stored.draft) ? stored.draft : null;
  return { ...stored, draft, undos: drafts(stored.undos), redos: drafts(stored.redos) };
}

/** Returns false if the user's own network would go with the tab. @param {Kept} kept */
export function keep(kept) {
  const isSafe = keepBeyondTheTab(kept);
  const { draft, undos, redos } = kept;
  const bare = { ...kept, ...slot, undos: [], redos: [] };
  const whole = {
    ...bare,
    undos: undos.slice(-STORED_STEPS),
    redos: redos.slice(-STORED_STEPS),
  };
  // An older network must not come back in the place of one that does not fit.
  const tooLarge = draft && {
    sheet: { ...draft.sheet, nodes: [], edges: [], links: null, packed: "" },
    notes: {},
  };
  const choices = [
    whole,
    bare,
    { ...bare, lessons: null },
    { ...bare, lessons: null, draft: tooLarge },
  ];
  if (choices.some((choice) => write("sessionStorage", TAB_KEY, choice)))
    write("sessionStorage", SHEETS_KEY, null);
  return isSafe;
}

/**
 * A sample, or what a link or the command line opened, can be had again.
 * @param {Snapshot | null} draft
 */
export function isOwnWork(draft) {
  return Boolean(
    draft && !draft.notes.source && (draft.sheet.nodes.length || draft.sheet.packed),
  );
}

/**
 * A tab writes over none but its own work, and erases nothing to make room.
 * @param {Kept} kept
 */
function keepBeyondTheTab(kept) {
  const stored = read("localStorage", LASTING_PREFIX + slot.id);
  const isTakenByACopyOfTheTab = stored && slot.time && stored.time !== slot.time;
  if (isTakenByACopyOfTheTab || !isOwnWork(kept.draft)) slot = { id: newId() };
  if (!isOwnWork(kept.draft)) return true;
  const next = { id: slot.id, time: Date.now() };
  const bare = { ...kept, ...next, undos: [], redos: [], lessons: null };
  const fits = write("localStorage", LASTING_PREFIX + slot.id, bare);
  if (fits) slot = next;
  return fits;
}

function newId() {
  return `${Date.now()}-${Math.random().toString(36).slice(2)}`;
}

/**
 * @param {string} player
 * @param {string} digest of what it shows
 * @param {Place} place
 */
export function keepPlace(player, digest, place) {
  write("sessionStorage", PLACE_PREFIX + player, { digest, place });
}

/** @param {string} player @param {string} digest @returns {Partial<Place>} */
export function recallPlace(player, digest) {
  const kept = read("sessionStorage", PLACE_PREFIX + player);
  return kept?.digest === digest ? kept.place : {};
}

/** @param {string} digest @param {Picks} picks */
export function keepPicks(digest, picks) {
  write("localStorage", PICKS_PREFIX + digest, picks);
}

/** @param {string} digest @returns {Picks | null} */
export function recallPicks(digest) {
  return read("localStorage", PICKS_PREFIX + digest);
}

/** @param {string} id */
export function forget(id) {
  write("localStorage", LASTING_PREFIX + id, null);
}

/** Returns the latest of the user's own networks. @returns {LeftBehind | undefined} */
export function leftBehind() {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(LASTING_PREFIX))
      .map((key) => read("localStorage", key))
      .filter((kept) => isSnapshot(kept?.draft))
      .sort((one, other) => other.time - one.time)[0];
  } catch {
    return undefined;
  }
}

/** @param {unknown} sheets */
function fromSheets(sheets) {
  if (!Array.isArray(sheets)) return {};
  const [draft, ...undos] = sheets.map((sheet) => ({ sheet, notes: {} }));
  return { draft, undos: undos.reverse() };
}

/** @param {any} draft */
function isSnapshot(draft) {
  return (
    Boolean(draft?.notes) &&
    ["nodes", "edges", "box"].every((part) => Array.isArray(draft.sheet?.[part]))
  );
}

/** @param {"sessionStorage" | "localStorage"} storage @param {string} key */
function read(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Returns whether it fitted.
 * @param {"sessionStorage" | "localStorage"} storage
 * @param {string} key
 * @param {object | null} value
 */
function write(storage, key, value) {
  try {
    if (value) window[storage].setItem(key, JSON.stringify(value));
    else window[storage].removeItem(key);
    return true;
  } catch {
    return false;
  }
}
