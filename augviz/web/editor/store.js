// The page's one document, with its history. The browser keeps it, so a reload or a new
// server session gets it back.
//
// An edit is an operation. It applies here at once, and waits until the server has
// taken its result. The server takes none that was made from an older version than its
// own, so when it has changed the document meanwhile, the waiting operations are
// applied again.

import { keep, recall } from "../storage.js";

/** @import { Structure } from "./coverage.js" */
/** @import { Point } from "../types.js" */

/**
 * @typedef {Point & {label: string, id?: string, at?: number[] | null, terminal?:
 *   boolean}} SheetNode `at` goes when it is moved
 */
/**
 * @typedef {{u: number, v: number, cost: string, weight: string, mark?: string}}
 *   SheetLink
 */
/**
 * @typedef {object} Sheet app/editor/sheet.py makes and reads it
 * @property {string} graph the name and the options, as JSON
 * @property {SheetNode[]} nodes
 * @property {number[][]} edges
 * @property {SheetLink[] | null} links null while the candidates are generated
 * @property {number[]} box
 * @property {[number, number | null]} projection a map's squeeze and seam
 * @property {number} unit the cost of one unit of distance
 * @property {string} [courses] the lines of bent edges, as JSON
 * @property {string} [packed] in place of the lists, for an instance that is too large
 *   to draw
 */
/**
 * @typedef {object} Notes what a sheet does not say; augviz/app/document.py makes and
 *   reads them
 * @property {{text: string, onCandidates: boolean}[]} [remarks] the decisions that were
 *   taken while reading
 * @property {string[] | null} [source] the sample or the published network that this is
 * @property {boolean} [generated] the candidates are listed only to be pinned or banned
 * @property {string} [limitMeasure] of the costs that the cost limit was set for
 * @property {object | null} [shelved] listed candidates that generated ones have
 *   replaced
 */
/** @typedef {{sheet: Sheet, notes: Notes}} Snapshot what Undo takes back */
/**
 * @typedef {object} Kept the document
 * @property {Snapshot | null} draft
 * @property {Snapshot[]} undos
 * @property {Snapshot[]} redos
 * @property {object} [settings]
 * @property {object} [view] the open tab
 * @property {object | null} [lessons] a lecturer's file
 */
/** @typedef {Pick<Kept, "draft" | "undos" | "redos">} UndoStack */
/** @typedef {(stack: UndoStack) => UndoStack} Operation */

const KEPT_STEPS = 200;

/** Why an edit cannot be made, in words for the user. */
export class Objection extends Error {}

class Store extends EventTarget {
  /** @type {Kept} */
  kept = recall();
  /** Counts the changes that were made on the server. */
  version = 0;
  /** Of the document as it is now; empty until the server has seen the last edit. */
  digest = "";
  /** Whether the user's own network will outlast the tab. */
  isSafe = true;
  /** @type {Structure | null} of the last sheet that the server has seen in Draw */
  structure = null;
  /** @type {Sheet | null} that sheet */
  #structureOf = null;
  /** Tells the server of an edit. */
  publish = () => {};
  /** @type {UndoStack} before the waiting operations */
  #agreed = this.#stack;
  /** @type {{revision: string, operation: Operation, result: UndoStack}[]} */
  #waiting = [];
  #seen = "";
  #operationCount = 0;
  #saving = 0;

  constructor() {
    super();
    window.addEventListener("pagehide", () => this.#saving && this.#save());
  }

  get sheet() {
    return this.kept.draft?.sheet ?? null;
  }

  get undos() {
    return this.kept.undos;
  }

  get redos() {
    return this.kept.redos;
  }

  /** Names the last operation, so that the server can say what it has taken. */
  get revision() {
    return this.#waiting.at(-1)?.revision ?? this.#seen;
  }

  /** @param {string} revision */
  isWaiting(revision) {
    return this.#waiting.some((entry) => entry.revision === revision);
  }

  /**
   * @param {(sheet: Sheet) => Sheet} change it may be called again, on another sheet,
   *   and may object
   */
  edit(change) {
    this.#perform((stack) => {
      if (!stack.draft) return stack;
      const sheet = change(stack.draft.sheet);
      if (sheet.packed !== undefined)
        throw new Objection("This network is too large to edit.");
      return followedBy(stack, { sheet, notes: notesAfterEdit(stack.draft, sheet) });
    });
  }

  undo() {
    this.#perform(undone);
  }

  redo() {
    this.#perform((stack) => reversed(undone(reversed(stack))));
  }

  /** Starts an empty revision, for a message that the server must answer. */
  touch() {
    this.#enqueue((stack) => stack, this.#stack);
    return this.revision;
  }

  /**
   * Takes in what the server holds.
   * @param {{seen: string, version: number, draft: Snapshot}} news
   */
  hear({ seen, version, draft }) {
    const last = this.#waiting.findIndex(({ revision }) => revision === seen);
    const taken = this.#waiting.splice(0, last + 1);
    this.#agreed = taken.at(-1)?.result ?? this.#agreed;
    this.#seen = seen;
    if (version === this.version && this.sheet) return;
    this.version = version;
    if (nameOf(draft.sheet) !== nameOf(this.#agreed.draft?.sheet)) {
      // The edits belong to the network before this one, where Undo finds them.
      this.#agreed = this.#stack;
      for (const entry of this.#waiting) entry.operation = (stack) => stack;
    }
    this.#agreed = followedBy(this.#agreed, draft);
    this.#show(this.#replayed());
    if (this.#waiting.length) this.publish();
  }

  /**
   * Changes parts of the document that have no history.
   * @param {Partial<Kept>} parts
   */
  note(parts) {
    const names = /** @type {(keyof Kept)[]} */ (Object.keys(parts));
    if (names.every((name) => same(parts[name], this.kept[name]))) return;
    Object.assign(this.kept, parts);
    this.#saving ||= setTimeout(() => this.#save(), 300);
  }

  /** @param {string} digest */
  setDigest(digest) {
    this.digest = digest;
    this.dispatchEvent(new Event("digest"));
  }

  /**
   * An equal one is not replaced, so it does not move.
   * @param {Structure | null} next
   */
  setStructure(next) {
    const isKnown = same(next, this.structure);
    if (isKnown && (!next || this.isStructureCurrent)) return;
    if (!isKnown) this.structure = next;
    this.#structureOf = this.sheet;
    this.dispatchEvent(new Event("structure"));
  }

  get isStructureCurrent() {
    return this.structure !== null && this.#structureOf === this.sheet;
  }

  /** @returns {UndoStack} */
  get #stack() {
    const { draft, undos, redos } = this.kept;
    return { draft, undos, redos };
  }

  /** @param {Operation} operation */
  #perform(operation) {
    const result = operation(this.#stack);
    this.#enqueue(operation, result);
    this.setDigest("");
    this.#show(result);
    this.publish();
  }

  /** @param {Operation} operation @param {UndoStack} result */
  #enqueue(operation, result) {
    const revision = `${Date.now()}-${++this.#operationCount}`;
    this.#waiting.push({ revision, operation, result });
  }

  /** Applies the waiting operations again, and returns where they lead. */
  #replayed() {
    let stack = this.#agreed;
    for (const entry of this.#waiting) {
      try {
        stack = entry.operation(stack);
      } catch (error) {
        if (!(error instanceof Objection)) throw error;
        this.dispatchEvent(new CustomEvent("objection", { detail: error.message }));
      }
      entry.result = stack;
    }
    return stack;
  }

  /** @param {UndoStack} stack */
  #show(stack) {
    Object.assign(this.kept, stack);
    this.#save();
    this.dispatchEvent(new Event("change"));
  }

  #save() {
    clearTimeout(this.#saving);
    this.#saving = 0;
    this.isSafe = keep(this.kept);
  }
}

/** @param {UndoStack} stack @param {Snapshot} next @returns {UndoStack} */
function followedBy({ draft, undos, redos }, next) {
  if (!draft || same(draft.sheet, next.sheet)) return { draft: next, undos, redos };
  return { draft: next, undos: [...undos.slice(1 - KEPT_STEPS), draft], redos: [] };
}

/** @type {Operation} */
function undone({ draft, undos, redos }) {
  if (!draft || !undos.length) return { draft, undos, redos };
  return {
    draft: undos[undos.length - 1],
    undos: undos.slice(0, -1),
    redos: [...redos, draft],
  };
}

/** @type {Operation} */
function reversed({ draft, undos, redos }) {
  return { draft, undos: redos, redos: undos };
}

/**
 * Tells a changed network from another one.
 * @param {Sheet | undefined} sheet
 * @returns {string | undefined}
 */
export function nameOf(sheet) {
  try {
    return JSON.parse(sheet?.graph ?? "").name;
  } catch {
    return undefined; // there is none yet, or what was kept is damaged
  }
}

/**
 * Returns the notes that still hold for an edited sheet.
 * @param {Snapshot} before
 * @param {Sheet} sheet
 * @returns {Notes}
 */
function notesAfterEdit(before, sheet) {
  if (!sheet.nodes.length) return {};
  const { remarks = [], generated, shelved, limitMeasure } = before.notes;
  const sameLinks = same(before.sheet.links, sheet.links);
  return {
    remarks: remarks.filter(({ onCandidates }) => sameLinks || !onCandidates),
    generated: generated && sameLinks,
    shelved,
    limitMeasure,
  };
}

/** @param {unknown} one @param {unknown} other */
function same(one, other) {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}

export const store = new Store();
