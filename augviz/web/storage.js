// Where the browser keeps the document: whole for this tab, and the user's own networks beyond its closing.
// Without storage the page still works; only a reload starts afresh.

/** @import { Draft, Kept } from "./editor/store.js" */
/** @import { Place } from "./player/player.js" */
/** @typedef {Partial<Kept> & {id: string, time: number, draft: Draft}} LeftBehind */

const TAB_KEY = "augviz.document.v2";
const SHEETS_KEY = "augviz.sheets.v1"; // the sheet, then those that Undo goes back to
const PLACE_PREFIX = "augviz.place.v2."; // apart from the rest, as it changes with every step
const LASTING_PREFIX = "augviz.left.v2.";
const STORED_STEPS = 20;
const LASTING_TABS = 3;

const tabId = read("sessionStorage", TAB_KEY)?.id ?? `${Date.now()}-${Math.random().toString(36).slice(2)}`;

/** Returns this tab's document. @returns {Kept} */
export function recall() {
  const stored = read("sessionStorage", TAB_KEY) ?? fromSheets(read("sessionStorage", SHEETS_KEY));
  const drafts = (/** @type {unknown} */ list) => (Array.isArray(list) ? list.filter(isDraft) : []);
  const draft = isDraft(stored.draft) ? stored.draft : null;
  return { ...stored, draft, undos: drafts(stored.undos), redos: drafts(stored.redos) };
}

/** @param {Kept} kept */
export function keep(kept) {
  const { draft, undos, redos } = kept;
  const bare = { ...kept, id: tabId, undos: [], redos: [] };
  const whole = { ...bare, undos: undos.slice(-STORED_STEPS), redos: redos.slice(-STORED_STEPS) };
  // An older network must not come back in the place of one that does not fit.
  const tooLarge = draft && { sheet: { ...draft.sheet, nodes: [], edges: [], links: null, packed: "" }, notes: {} };
  const choices = [whole, bare, { ...bare, lessons: null }, { ...bare, lessons: null, draft: tooLarge }];
  if (choices.some((choice) => write("sessionStorage", TAB_KEY, choice))) write("sessionStorage", SHEETS_KEY, null);

  const isOwnWork = draft && !draft.notes.source && (draft.sheet.nodes.length || draft.sheet.packed);
  if (!isOwnWork) return;
  const lasting = { ...bare, lessons: null, time: Date.now() };
  if (write("localStorage", LASTING_PREFIX + tabId, lasting)) return;
  for (const { id } of othersLeftBehind().reverse()) {
    forget(id);
    if (write("localStorage", LASTING_PREFIX + tabId, lasting)) return;
  }
}

/** @param {string} player @param {string} digest of what it shows @param {Place} place */
export function keepPlace(player, digest, place) {
  write("sessionStorage", PLACE_PREFIX + player, { digest, place });
}

/** @param {string} player @param {string} digest @returns {Partial<Place>} */
export function recallPlace(player, digest) {
  const kept = read("sessionStorage", PLACE_PREFIX + player);
  return kept?.digest === digest ? kept.place : {};
}

/** Returns the network that another tab was last working on, and forgets all but the latest few. */
export function leftBehind() {
  const others = othersLeftBehind();
  for (const { id } of others.slice(LASTING_TABS)) forget(id);
  return others.at(0);
}

/** @param {string} id */
export function forget(id) {
  write("localStorage", LASTING_PREFIX + id, null);
}

/** @returns {LeftBehind[]} the latest first */
function othersLeftBehind() {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(LASTING_PREFIX) && key !== LASTING_PREFIX + tabId)
      .map((key) => read("localStorage", key))
      .filter((kept) => isDraft(kept?.draft))
      .sort((one, other) => other.time - one.time);
  } catch {
    return [];
  }
}

/** @param {unknown} sheets */
function fromSheets(sheets) {
  const [draft, ...undos] = Array.isArray(sheets) ? sheets.map((sheet) => ({ sheet, notes: {} })) : [];
  return { draft, undos: undos.reverse() };
}

/** @param {any} draft */
function isDraft(draft) {
  return Boolean(draft?.notes) && ["nodes", "edges", "box"].every((part) => Array.isArray(draft.sheet?.[part]));
}

/** @param {"sessionStorage" | "localStorage"} storage @param {string} key */
function read(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** Returns whether it fitted. @param {"sessionStorage" | "localStorage"} storage @param {string} key @param {object | null} value */
function write(storage, key, value) {
  try {
    if (value) window[storage].setItem(key, JSON.stringify(value));
    else window[storage].removeItem(key);
    return true;
  } catch {
    return false;
  }
}
