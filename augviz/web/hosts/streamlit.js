// The player in the app. It shows a story only under the document that it came from,
// and remembers its place.

import { button, decodedBlob, download } from "../dom.js";
import { store } from "../editor/store.js";
import { arrange, arrangementOf } from "../player/arrangement.js";
import { mountPlayer } from "../player/index.js";
import { keepPlace, recallPlace } from "../storage.js";
import { actionButtons } from "./actions.js";
import { historyFetcher } from "./fetch_history.js";
import { forwardUnclaimedKeys } from "./keys.js";
import { saveRows, showFigureChoices } from "./saves.js";
import { showShareLink } from "./share.js";
import { StepPicker } from "./step_picker.js";

/** @import { Marks } from "./actions.js" */
/** @import { Arrangement } from "../player/arrangement.js" */
/** @import { Host } from "../player/index.js" */
/** @import { Place, Player } from "../player/player.js" */
/** @import { History, Look, Story } from "../types.js" */
/**
 * @typedef {object} Message what the server sends. Without an answer there is no `id`,
 *   `stories` or `fragment`.
 * @property {Look} look
 * @property {string} digest of the document, or for a course of its lesson file
 * @property {string} [id]
 * @property {string} [stories]
 * @property {string} [proofStage] what the proof adds to the story, once it has come
 * @property {boolean} [proving] that may still come
 * @property {string} [fragment] of the share link; empty if that would be too long
 * @property {boolean} [hideAnswer]
 * @property {Arrangement} [arrangement] that of the document
 * @property {number} [heardMove] the time of the last move that is in it
 * @property {boolean} [course]
 * @property {string} [title]
 * @property {(Partial<Place> & {id: string, of: string}) | null} [start] where a
 *   network that was just loaded opens
 * @property {string} key of the component; each player keeps its own place
 * @property {Marks} [marks] only for the story of the answer, whose histories can be
 *   fetched
 * @property {string} [historiesOf] the answer's story, if this is another story of the same
 *   run
 * @property {{id: string, of: string, subject: string, stage: string} | null} [inspect]
 *   what to select, once
 * @property {{id: number, name: string, content: string} | null} [download]
 */

const STREAMLIT_SHORTCUTS = /^[rc]$/i; // rerun, and clear the cache

export class StreamlitPlayer {
  /** @type {Message} */
  #message;
  #storyId = "";
  #startId = "";
  /** @type {Set<number>} other files may be saved while a report is being made */
  #requests = new Set();
  #inspectId = "";
  #hasProofStage = false;
  #wasHidden = false;
  /** The time of the last move, until the server has heard of it. */
  #unheardMove = 0;
  #knownArrangement = "";
  /** @type {StepPicker | null} */
  #picker = null;
  /**
   * @type {Partial<Place> | null} a place in the stage that is still to come, until the
   *   user goes elsewhere
   */
  #awaited = null;
  #alive = new AbortController();

  /**
   * @param {HTMLElement} parent
   * @param {Message} first
   * @param {(name: string, value: unknown) => void} send
   */
  constructor(parent, first, send) {
    this.#message = first;
    this.send = send;
    this.name = first.key === "player" ? "story" : first.key;
    /** @type {Host} */
    const host = {
      look: first.look,
      onMove: (place) => {
        this.#awaited = null;
        keepPlace(this.name, this.#message.digest, place);
        this.#picker?.show(this.#message.digest);
      },
    };
    if (!first.course) {
      host.tools = () => [button("Share", () => this.#share())];
      host.saves = () => this.#saves();
      host.onReveal = () => this.#message.hideAnswer && this.send("reveal", Date.now());
    }
    if (first.marks || first.historiesOf)
      host.fetchHistory = (subject, signal) =>
        historyFetcher.fetch(
          this.#message.historiesOf ?? this.#storyId,
          subject,
          signal,
        );
    if (first.marks) host.onArrange = () => this.#sendArrangement();
    if (first.marks) host.actionsFor = (history) => this.#actionsFor(history);
    if (first.marks)
      host.stretch = {
        fetch: (size, signal) =>
          historyFetcher.fetch(this.#storyId, `stretch ${size}`, signal),
        keep: (size) =>
          this.send("keep", { time: Date.now(), story: this.#storyId, size }),
      };
    /** @type {Player} */
    this.player = mountPlayer(parent, null, host);
    const { signal } = this.#alive;
    forwardUnclaimedKeys(this.player, { signal, muted: STREAMLIT_SHORTCUTS });
    store.addEventListener("digest", () => this.#hideIfStale(), { signal });
  }

  /** @param {Message} message */
  update(message) {
    this.#message = message;
    const { id, digest, stories, course, title, download: file } = message;
    const isNewStart =
      message.start?.of === digest && message.start.id !== this.#startId;
    const start = isNewStart ? message.start : null;
    this.#hideIfStale();
    const { hideAnswer = false } = message;
    const hidesAnew = hideAnswer && !this.#wasHidden;
    this.#wasHidden = hideAnswer;
    if (id && stories && (id !== this.#storyId || start || hidesAnew)) {
      const place = start ?? recallPlace(this.name, digest);
      this.#storyId = id;
      this.#startId = start?.id ?? this.#startId;
      this.#hasProofStage = false;
      /** @type {Story[]} */
      const loaded = JSON.parse(stories);
      this.#unheardMove = 0;
      if (message.arrangement) arrange(loaded[0], message.arrangement);
      this.player.load({ stories: loaded, course, title, place, hideAnswer });
      if (!hideAnswer && (place.step ?? 0) > this.player.index)
        this.#awaited = { step: place.step, detail: place.detail ?? null };
    }
    if (stories) {
      if (!hideAnswer) this.player.reveal();
      this.#takeProofStage(message);
      this.#takeSelection(message);
      this.#takeArrangement(message);
      this.#picker?.show(digest);
      // The digest can change while the story stays, as with a new time limit on a
      // sample.
      keepPlace(this.name, digest, { ...this.player.place, ...this.#awaited });
    }
    if (file && this.#requests.delete(file.id)) {
      if (digest === store.digest) download(file.name, decodedBlob(file.content));
      else
        this.player.notice.show(
          "Nothing was saved: the network or its options had just changed. Save again.",
        );
    }
  }

  stop() {
    this.player.stop();
    this.#alive.abort();
  }

  /** @param {Message} message */
  #takeProofStage({ proofStage, proving }) {
    if (proofStage && !this.#hasProofStage) {
      this.#hasProofStage = true;
      this.player.extend(JSON.parse(proofStage));
      if (this.#awaited) this.player.goTo(this.#awaited);
    }
    if (!proving) this.#awaited = null;
  }

  /** @param {Message} message */
  #takeSelection({ inspect, digest }) {
    if (inspect?.of !== digest || inspect.id === this.#inspectId) return;
    this.#inspectId = inspect.id;
    const { player } = this;
    const step = player.story.steps.findLastIndex(
      ({ stage }) => stage === inspect.stage,
    );
    if (step >= 0 || player.activity) player.jump(step >= 0 ? step : player.index);
    player.follower.select(inspect.subject, { always: false });
  }

  /** Undo may bring back an earlier one. @param {Message} message */
  #takeArrangement({ arrangement, heardMove }) {
    if (heardMove === this.#unheardMove) this.#unheardMove = 0;
    const { story, stage } = this.player;
    const isKnown = JSON.stringify(arrangement) === this.#knownArrangement;
    if (!arrangement || isKnown || this.#unheardMove) return;
    this.#knownArrangement = JSON.stringify(arrangement);
    if (JSON.stringify(arrangementOf(story)) === this.#knownArrangement) return;
    arrange(story, arrangement);
    stage.redraw();
  }

  #sendArrangement() {
    const arrangement = arrangementOf(this.player.story);
    this.#unheardMove = Date.now();
    this.#knownArrangement = JSON.stringify(arrangement);
    this.send("arrange", {
      time: this.#unheardMove,
      story: this.#storyId,
      arrangement,
    });
  }

  /** @param {History} history */
  #actionsFor(history) {
    const { player } = this;
    const { row, nodes } = history;
    const { marks } = this.#message;
    /** @param {string} action */
    const act = (action) => {
      const { stage } = player.story.steps[player.index];
      const story = this.#storyId;
      this.send("act", { time: Date.now(), story, action, row, nodes, stage });
    };
    const isChosen =
      player.story.catalogue?.chosen.includes(row ?? -1) || history.fate === "chosen";
    return marks ? actionButtons(history, marks, isChosen, act) : [];
  }

  #saves() {
    const { player } = this;
    return saveRows(player.hidesAnswer, (kind) => {
      if (kind === "figure")
        showFigureChoices(player, (form, figure) => this.#request(form, { figure }));
      else if (kind === "steps") this.#pickSteps();
      else this.#request(kind);
    });
  }

  #pickSteps() {
    this.#picker ??= new StepPicker(this.player, (kind, picks) =>
      this.#request(kind, { picks }),
    );
    this.#picker.show(this.#message.digest);
    this.#picker.open();
  }

  /**
   * Asks the server for a file of what is shown.
   * @param {string} kind
   * @param {{picks?: [number, string][], figure?: object, hideAnswer?: boolean}} choices
   */
  #request(kind, choices = {}) {
    const { hidesAnswer: hideAnswer } = this.player;
    const id = Date.now();
    this.#requests.add(id);
    const story = this.#message.id;
    // The last move may not have reached the server yet.
    const arrangement = arrangementOf(this.player.story);
    this.send("request", { id, story, kind, hideAnswer, arrangement, ...choices });
  }

  #share() {
    showShareLink(this.player, this.#message.fragment ?? "", (hideAnswer) =>
      this.#request("json", { hideAnswer }),
    );
  }

  /**
   * Disables the player once the document has changed. It fades slowly, so that a quick
   * answer does not flicker.
   */
  #hideIfStale() {
    const { stories, course, digest } = this.#message;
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
