// The instance as the browser holds it, with its history. The browser is the keeper: edits apply here at once and
// the whole sheet is sent on, so none is lost on the way, and a reload or a new server session gets it back.

/** @import { Point } from "../types.js" */

/** @typedef {Point & {label: string, id?: string, at?: number[] | null}} SheetNode `at` goes when the node is moved */
/** @typedef {{u: number, v: number, cost: string, weight: string, mark?: string}} SheetLink */
/**
 * @typedef {object} Sheet augviz/ui/sheet.py makes and reads it
 * @property {SheetNode[]} nodes
 * @property {number[][]} edges
 * @property {SheetLink[] | null} links null while the candidates are generated
 * @property {number[]} box
 * @property {number} unit the cost of one unit of distance
 * @property {string} [packed] in place of the lists, for an instance that is too large to draw
 */
/** @typedef {{session: string, version: number, seen: string, sheet: Sheet}} News */

const STORAGE_KEY = "augviz.sheets.v1";
const KEPT_STEPS = 200;
const STORED_STEPS = 20;

class Store extends EventTarget {
  /** @type {Sheet | null} */
  sheet = null;
  /** @type {Sheet[]} */
  undos = [];
  /** @type {Sheet[]} */
  redos = [];
  /** Names the last edit, so that the server can say what it has seen. */
  revision = "";
  /** Counts the changes that were made on the server. */
  version = -1;
  /** @type {(edit: {revision: string, sheet: Sheet}) => void} */
  send = () => {};
  #session = "";
  #edits = 0;
  #resend = 0;

  constructor() {
    super();
    try {
      const [sheet = null, ...undos] = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]");
      Object.assign(this, { sheet, undos: undos.reverse() });
    } catch {
      // Without storage the page still works; only a reload starts afresh.
    }
  }

  /** Takes in what the server holds. @param {News} news @param {boolean} resume whether a new session gets our sheet */
  hear({ session, version, seen, sheet }, resume) {
    const [newSession, newVersion] = [session !== this.#session, version !== this.version];
    this.#session = session;
    this.version = version;
    if (seen === this.revision) clearTimeout(this.#resend);
    if (newSession && this.sheet && resume) this.#publish();
    else if (newSession || (newVersion && seen === this.revision)) {
      if (this.sheet && JSON.stringify(this.sheet) !== JSON.stringify(sheet)) this.#remember(this.sheet);
      this.sheet = sheet;
      this.revision = seen;
      this.#changed();
    }
  }

  /** @param {Sheet} sheet */
  edit(sheet) {
    if (this.sheet) this.#remember(this.sheet);
    this.sheet = sheet;
    this.#publish();
  }

  undo() {
    this.#swap(this.undos, this.redos);
  }

  redo() {
    this.#swap(this.redos, this.undos);
  }

  /** @param {Sheet[]} from @param {Sheet[]} to */
  #swap(from, to) {
    const sheet = from.pop();
    if (!sheet || !this.sheet) return;
    to.push(this.sheet);
    this.sheet = sheet;
    this.#publish();
  }

  /** @param {Sheet} sheet */
  #remember(sheet) {
    this.undos = [...this.undos.slice(1 - KEPT_STEPS), sheet];
    this.redos = [];
  }

  #publish() {
    this.revision = `${Date.now()}-${++this.#edits}`;
    this.#changed();
    this.#deliver();
  }

  /** Sends the sheet until the server says that it has it, which outlasts a dropped connection. */
  #deliver(attempt = 0) {
    clearTimeout(this.#resend);
    if (this.sheet) this.send(Object.assign({ revision: this.revision, sheet: this.sheet }, { attempt }));
    this.#resend = setTimeout(() => this.#deliver(attempt + 1), 3000 * Math.min(attempt + 1, 4));
  }

  #changed() {
    for (const steps of [STORED_STEPS, 0]) {
      try {
        sessionStorage.setItem(STORAGE_KEY, JSON.stringify([this.sheet, ...[...this.undos].reverse().slice(0, steps)]));
        break;
      } catch {
        // Too large, or no storage: try without the history.
      }
    }
    this.dispatchEvent(new Event("change"));
  }
}

export const store = new Store();
