// The player in the page. It shows a story only under the document that it came from, and remembers its place.

import { download } from "./dom.js";
import { store } from "./editor/store.js";
import { Player } from "./player/player.js";
import { keepPlace, recallPlace } from "./storage.js";

/** @import { Place } from "./player/player.js" */
/** @import { Look } from "./types.js" */
/**
 * @typedef {object} Programme what the server sends. Without an answer there is no `id`, `stories` or `fragment`.
 * @property {Look} look
 * @property {string} digest of the document, or for a course of its lesson file
 * @property {string} [id]
 * @property {string} [stories]
 * @property {string} [fragment]
 * @property {boolean} [course]
 * @property {string} [title]
 * @property {(Partial<Place> & {id: string, of: string}) | null} [start] where a network that was just loaded opens
 * @property {{id: number, name: string, content: string} | null} [download]
 */

export class Screening {
  /** @type {Programme} */
  #now;
  #shown = "";
  #started = "";
  #requested = 0;

  /**
   * @param {HTMLElement} parent
   * @param {Programme} first
   * @param {(name: string, value: unknown) => void} send
   * @param {() => Promise<any>} plotly
   */
  constructor(parent, first, send, plotly) {
    this.#now = first;
    this.name = first.course ? "course" : "story";
    const fromServer = {
      request: (/** @type {string} */ kind) => {
        this.#requested = Date.now();
        send("request", { id: this.#requested, story: this.#now.id, kind, ...this.player.place });
      },
      fragment: () => this.#now.fragment ?? "",
    };
    const moved = (/** @type {Place} */ place) => keepPlace(this.name, this.#now.digest, place);
    /** @type {Player} */
    this.player = new Player(parent, first.look, { plotly, moved, ...(first.course ? {} : fromServer) });
    store.addEventListener("digest", () => this.#veil(), { signal: this.player.alive.signal });
  }

  /** @param {Programme} programme */
  update(programme) {
    this.#now = programme;
    const { id, digest, stories, course, title, download: file } = programme;
    const start = programme.start?.of === digest && programme.start.id !== this.#started ? programme.start : null;
    this.#veil();
    if (id && stories && (id !== this.#shown || start)) {
      const place = start ?? recallPlace(this.name, digest);
      this.#shown = id;
      this.#started = start?.id ?? this.#started;
      this.player.load(JSON.parse(stories), { course, title, place });
    } else if (stories) keepPlace(this.name, digest, this.player.place); // a sample's story outlasts a new time limit
    if (file?.id === this.#requested) {
      this.#requested = 0;
      download(file.name, new Blob([Uint8Array.from(atob(file.content), (letter) => letter.charCodeAt(0))]));
    }
  }

  stop() {
    this.player.stop();
  }

  /** Puts the story out of reach as soon as the document has moved on, and out of sight unless the next is quick. */
  #veil() {
    const { stories, course, digest } = this.#now;
    const { element, playing } = this.player;
    const isCurrent = Boolean(stories) && (course || digest === store.digest);
    if (!isCurrent && playing) this.player.setPlaying(false);
    element.inert = !isCurrent;
    Object.assign(element.style, {
      display: stories ? "" : "none",
      opacity: isCurrent ? "" : "0",
      transition: isCurrent ? "" : "opacity 0.3s",
    });
  }
}
