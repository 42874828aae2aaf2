// The player's one selection: finding it, fetching its history, and keeping the
// Inspector and the panes in step with it.

import { button } from "../../dom.js";
import { SearchBox } from "../../find/searchbox.js";
import { markerLook } from "../../picture/spotlight.js";
import { TASK_STAGE } from "../homework.js";
import { Inspector } from "./inspector.js";
import { ownRows } from "./highlights.js";
import { outlineOf, placeOf } from "./subjects.js";
import { StoryIndex } from "./suggestions.js";

/** @import { Player } from "../player.js" */
/** @import { Suggestion } from "../../find/searchbox.js" */
/** @import { LegendLook, History, HistoryLine } from "../../types.js" */

/**
 * @typedef {{always: boolean}} Aim a wish that the cameras go to the selection; unless
 *   `always`, only in a crowd
 */

const WAITING = "Following it through the stages…";
const NOT_HELD =
  "This page has no more on it. To see what each stage does to it, use the " +
  "app’s Watch tab or “augviz follow”.";
const TASK_ONLY = "This page holds the task, and not its answer.";
const HIDDEN = "The other stages follow once the answer is shown.";

export class Follower {
  /** @type {string | null} */
  subject = null;
  /** @type {Aim | null} */
  aim = null;
  /**
   * @type {{history: History, aim: Aim} | null} what is pointed at in a list; it is lit,
   *   but opens no Inspector
   */
  visited = null;
  /** @type {History | null} as it is shown */
  #history = null;
  /** @type {string[]} the subjects that led here by way of the Inspector */
  #trail = [];
  /** @type {Map<string, History>} */
  #fetched = new Map();
  #fetching = new AbortController();
  /** @type {StoryIndex | null} made when it is first needed */
  #index = null;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const takeKeys = () => player.element.focus({ preventScroll: true });
    this.find = new SearchBox(
      "Find",
      "Find a node or link",
      (typed) => this.#suggest(typed),
      takeKeys,
    );
    this.inspector = new Inspector({
      close: () => this.select(null),
      back: () =>
        this.select(
          this.#trail.at(-1) ?? null,
          { always: false },
          this.#trail.slice(0, -1),
        ),
      follow: (subject) =>
        this.select(subject, { always: false }, [
          ...this.#trail,
          this.subject ?? subject,
        ]),
      jumpFor: (line) => this.#jumpFor(line),
      terms: () => player.theme.look.terms,
    });
  }

  /**
   * What the panes light. A question or a game has them to itself, and the Inspector
   * would give its answer away.
   */
  get history() {
    return this.player.activity ? null : this.#history;
  }

  /** @returns {LegendLook[]} */
  legend() {
    const { history } = this;
    if (!history) return [];
    const own = ownRows(history);
    const related = {
      ...this.player.theme.look.links.real,
      name: "link named in the Inspector",
    };
    const marked = { ...markerLook(this.player.theme), name: "your selection" };
    const hasOthers = history.links.some(({ row }) => !own.includes(row));
    return hasOthers ? [marked, related] : [marked];
  }

  /** Forgets all of the story before. */
  reset() {
    this.#fetching.abort();
    this.#fetched.clear();
    this.subject = this.aim = this.visited = this.#history = this.#index = null;
    this.find.clear();
  }

  /**
   * Call this when the story has got more stages, or the host's actions have changed.
   */
  refresh() {
    this.#index = null;
    if (this.subject) this.player.keyboard.keepingFocus(() => this.#tell());
  }

  /** @param {string | null} subject @param {Aim | null} aim @param {string[]} trail */
  select(subject, aim = null, trail = []) {
    this.subject = subject;
    this.aim = aim;
    this.#trail = trail;
    this.player.keyboard.keepingFocus(() => this.#tell());
    this.player.host.onMove?.(this.player.place);
  }

  /** @param {string | null} subject */
  visit(subject) {
    if (subject === (this.visited?.history.subject ?? null)) return;
    this.visited = null;
    if (subject) {
      const history = outlineOf(this.player.story, subject, true);
      this.visited = { history, aim: { always: true } };
    }
    this.player.stage.redraw();
    if (!subject && !this.subject) this.player.stage.fit();
  }

  /**
   * Call this before the panes are drawn, as the Inspector takes some of their room.
   */
  update() {
    const { activity, story, index } = this.player;
    this.inspector.element.hidden = !this.history;
    this.inspector.markStage(story.steps[index].stage);
    this.find.field.disabled = Boolean(activity && !activity.suggest);
    this.find.field.placeholder = activity?.prompt ?? "Find a node or link";
  }

  #tell() {
    const { player, subject } = this;
    this.#fetching.abort();
    if (!subject) return this.#show(null, "");
    const known = player.story.histories?.[subject] ?? this.#fetched.get(subject);
    const outline = outlineOf(player.story, subject, !player.hidesAnswer);
    if (known && player.hidesAnswer)
      return this.#show(
        { ...outline, lines: known.lines.filter(({ stage }) => stage === TASK_STAGE) },
        HIDDEN,
      );
    if (known) return this.#show(known, "");
    if (player.hidesAnswer && !player.canReveal) return this.#show(outline, TASK_ONLY);
    this.#show(outline, player.host.fetchHistory ? WAITING : NOT_HELD);
    this.#fetch(subject, outline);
  }

  /** @param {string} subject @param {History} outline */
  async #fetch(subject, outline) {
    const { host, keyboard } = this.player;
    if (!host.fetchHistory) return;
    this.#fetching = new AbortController();
    const { signal } = this.#fetching;
    const { history, error = "" } = await host.fetchHistory(subject, signal);
    if (signal.aborted) return;
    const retry = button("Try again", () => this.refresh());
    if (!history)
      return keyboard.keepingFocus(() => this.#show(outline, error, [retry]));
    this.#fetched.set(subject, history);
    // Only now is its place known.
    if (this.aim && !outline.nodes.length) this.aim = { ...this.aim };
    keyboard.keepingFocus(() => this.#tell());
  }

  /**
   * @param {History | null} history
   * @param {string} remark
   * @param {HTMLElement[]} offers
   */
  #show(history, remark, offers = []) {
    const { player } = this;
    this.#history = history;
    if (history) {
      const ofHost = player.hidesAnswer
        ? []
        : (player.host.actionsFor?.(history) ?? []);
      this.inspector.show(history, {
        remark,
        actions: [...ofHost, ...offers],
        canGoBack: this.#trail.length > 0,
      });
    }
    this.update();
    player.showSelection();
  }

  /** @param {HistoryLine} line */
  #jumpFor(line) {
    const place = placeOf(this.player.story, line);
    return place && (() => this.player.goTo(place));
  }

  /** @param {string} typed @returns {Suggestion[]} */
  #suggest(typed) {
    const { activity, story, hidesAnswer } = this.player;
    if (activity) return activity.suggest?.(typed) ?? [];
    this.#index ??= new StoryIndex(story, !hidesAnswer);
    const matches = typed ? this.#index.find(typed) : [];
    return matches.map(({ subject, ...rest }) => ({
      ...rest,
      choose: () => this.select(subject, { always: true }),
    }));
  }
}
