// Plays a story, or a course of several. Everything happens here in the browser; stepping never asks the server.

import { button, element, setAttributes } from "../dom.js";
import { legendItems } from "../picture/legend.js";
import { Theme } from "../theme.js";
import { Controls } from "./controls.js";
import { Contest } from "./game.js";
import { withTerms } from "./narration.js";
import { Quiz } from "./quiz.js";
import { Stage } from "./stage.js";
import { tools } from "./tools.js";

/** @import { Handle, Hit } from "../picture/pane.js" */
/** @import { HeatView, Look, Story, View } from "../types.js" */

/**
 * @typedef {object} Screen what the player shows at one time
 * @property {string} text
 * @property {View[]} panes
 * @property {string} [line]
 * @property {HeatView} [heat]
 * @property {string[][]} [table]
 * @property {HTMLElement[]} [actions]
 * @property {{pane: number, handles: Handle[]}} [picking]
 */
/** @typedef {{screen: () => Screen, pick: (hit: Hit) => void, proceed?: () => void}} Activity a question or a game */
/** @typedef {{lesson: number, step: number, detail: number | null}} Place `detail` is a folded step that is open */
/**
 * @typedef {object} Host what the page around the player can do for it
 * @property {() => Promise<any>} plotly
 * @property {(kind: string) => void} [request] asks the server for a file of what is shown
 * @property {(place: Place) => void} [moved] hears of each step that is shown
 * @property {() => string} [fragment] of the share link; empty if that would be too long
 */

const MOTION_MS = 1100;
const READING_MS_PER_CHARACTER = 30;

export class Player {
  /** @type {Story[]} */
  stories = [];
  lesson = 0;
  index = 0;
  playing = false;
  predicting = false;
  recording = false;
  alive = new AbortController();
  /** @type {Activity | null} */
  #activity = null;
  /** @type {Contest | null} kept, so that the picks outlast a look at the steps */
  #contest = null;
  /** @type {number | null} */
  #detail = null;
  #courseTitle = "";
  #timer = 0;

  /** @param {HTMLElement} parent @param {Look} look @param {Host} host */
  constructor(parent, look, host) {
    this.host = host;
    this.element = element("div", { class: "av av-player" });
    this.theme = new Theme(this.element, look, () => this.#recolour());
    this.stage = new Stage(this.theme, {
      plotly: host.plotly,
      pick: (hit) => this.#activity?.pick(hit),
      open: (detail) => this.#open(detail),
      changed: () => this.#drawLegend(),
    });
    this.controls = new Controls(this);
    this.lessons = element("nav", { class: "av-lessons", "aria-label": "Lessons" });
    this.tools = element("div", { class: "av-tools" });
    this.notice = element("div", { class: "av-notice", role: "note", hidden: "" });
    this.narration = element("p", { role: "status", "aria-label": "Narration" });
    this.actions = element("div", { class: "av-actions" });
    this.code = element("ol", { class: "av-code", "aria-label": "Pseudocode" });
    this.legend = element("ul", { class: "av-legend", "aria-label": "Legend" });
    this.element.append(
      this.lessons,
      element("div", { class: "av-top" }, this.controls.stages, this.tools, this.notice),
      this.stage.element,
      this.controls.element,
      element("div", { class: "av-say" }, this.narration, this.actions),
      element("div", { class: "av-foot" }, this.code, this.legend),
    );
    this.element.addEventListener("keydown", ({ key }) => (this.notice.hidden ||= key === "Escape"));
    this.element.addEventListener("fullscreenchange", () => this.#drawTitle());
    parent.append(this.element);
    this.theme.refresh();
  }

  get story() {
    return this.stories[this.lesson];
  }

  /** @returns {Place} */
  get place() {
    return { lesson: this.lesson, step: this.index, detail: this.#detail };
  }

  get competing() {
    return this.#activity instanceof Contest;
  }

  /**
   * @param {Story[]} stories
   * @param {{course?: boolean, title?: string, place?: Partial<Place>}} options a course has lessons, and asks questions
   */
  load(stories, { course = false, title = "", place = {} } = {}) {
    this.stories = stories;
    this.#courseTitle = title;
    this.predicting ||= course;
    const lessons = course
      ? stories.map(({ title }, lesson) =>
          button(String(lesson + 1), () => this.#start(lesson), {
            title,
            "aria-label": `Lesson ${lesson + 1}: ${title}`,
          }),
        )
      : [];
    this.lessons.replaceChildren(...lessons, element("strong"));
    this.lessons.hidden = !course;
    this.#start(Math.min(place.lesson ?? 0, stories.length - 1), place.step);
    if (typeof place.detail === "number") this.#open(place.detail, false);
  }

  /** Goes to a step at once, without its question. @param {number} index */
  jump(index, moving = false) {
    this.setPlaying(false);
    this.#go(Math.min(index, this.story.steps.length - 1), moving);
  }

  next() {
    this.setPlaying(false);
    this.#advance();
  }

  previous() {
    this.jump(this.#activity || this.#detail !== null ? this.index : Math.max(0, this.index - 1), true);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.#timer);
    const starts = playing && !this.playing;
    if (starts && this.index === this.story.steps.length - 1 && !this.controls.looping) this.#go(0, false);
    this.playing = playing;
    this.controls.update();
    if (!playing) return;
    const wait = starts
      ? 500
      : MOTION_MS + READING_MS_PER_CHARACTER * Math.max(50, this.story.steps[this.index].text.length);
    this.#timer = setTimeout(() => this.setPlaying(this.#advance()), wait / this.#speed);
  }

  present() {
    if (document.fullscreenElement) document.exitFullscreen();
    else
      Promise.resolve(this.element.requestFullscreen?.()).catch(() =>
        this.tell("The page around the player does not allow full screen."),
      );
  }

  compete() {
    const { story } = this;
    if (!story.game) return;
    this.#contest ??= new Contest(
      story,
      story.game,
      () => this.#draw(true),
      () => this.jump(this.index),
    );
    this.#begin(this.#contest);
  }

  /** Shows a message until it is closed, or the step changes. @param {string} text @param {...HTMLElement} more */
  tell(text, ...more) {
    this.notice.replaceChildren(
      element("span", {}, text),
      ...more,
      button("Close", () => (this.notice.hidden = true)),
    );
    this.notice.hidden = false;
  }

  stop() {
    this.setPlaying(false);
    this.alive.abort();
  }

  get #speed() {
    return Number(this.controls.speed.value);
  }

  /** @param {number} lesson */
  #start(lesson, step = 0) {
    this.lesson = lesson;
    this.index = 0;
    this.#contest = null;
    [...this.lessons.children].forEach((item, at) =>
      setAttributes(item, { "aria-current": at === lesson && item.tagName === "BUTTON" && "true" }),
    );
    this.#drawTitle();
    // Room for the longest stage's pseudocode, so that the controls never move under the pointer.
    const lines = this.story.stages.map((stage) => this.story.code.filter((line) => line[1] === stage).length);
    this.code.style.minHeight = `${1.4 * Math.max(...lines)}em`;
    this.controls.loaded();
    this.tools.replaceChildren(...tools(this));
    this.jump(step);
  }

  /** The page's headline names the course, but is out of sight in full screen. */
  #drawTitle() {
    const course = document.fullscreenElement === this.element && this.#courseTitle;
    const title = /** @type {Element} */ (this.lessons.lastElementChild);
    title.textContent = course ? `${course} › ${this.story.title}` : this.story.title;
  }

  /** Takes one step forward, and returns whether playing can go on from there. */
  #advance() {
    const { story, index } = this;
    const after = story.steps[index + 1];
    if (this.#activity?.proceed) this.#activity.proceed();
    else if (this.playing && this.controls.looping && after?.stage !== story.steps[index].stage) {
      const first = story.steps.findIndex((step) => step.stage === story.steps[index].stage);
      this.#go(Math.max(0, first - 1), false);
      this.#go(first, true);
    } else if (after?.question && this.predicting && !this.recording) {
      this.#begin(
        new Quiz(
          story,
          after.question,
          () => this.#draw(true),
          () => this.#go(index + 1, true),
        ),
      );
      return false;
    } else if (after) this.#go(index + 1, true);
    else if (this.lesson + 1 < this.stories.length && !this.playing) this.#start(this.lesson + 1);
    else return false;
    return true;
  }

  /** @param {Activity} activity */
  #begin(activity) {
    this.setPlaying(false);
    this.#activity = activity;
    this.#draw(true);
  }

  /** @param {number} index @param {boolean} moving */
  #go(index, moving) {
    this.index = index;
    this.#activity = this.#detail = null;
    this.notice.hidden ||= !this.recording;
    this.actions.replaceChildren(...this.#stepActions());
    this.#draw(moving);
  }

  /** @param {number} detail */
  #open(detail, moving = true) {
    this.setPlaying(false);
    this.#detail = this.story.details[detail] ? detail : null;
    const at = this.story.steps[this.index].details?.indexOf(detail) ?? -1;
    const [list, dial] = [this.actions.querySelector("select"), this.actions.querySelector("input")];
    if (list) list.selectedIndex = at + 1;
    if (dial && at >= 0) dial.value = String(at);
    this.#draw(moving);
  }

  /** @param {boolean} moving */
  #draw(moving) {
    const step = this.#detail === null ? this.story.steps[this.index] : this.story.details[this.#detail];
    /** @type {Screen} */
    const screen = this.#activity?.screen() ?? step;
    if (screen.actions) {
      const focused = this.actions.contains(document.activeElement);
      this.actions.replaceChildren(...screen.actions);
      if (focused) screen.actions[0].focus();
    }
    this.stage.show(this.story, screen, moving ? MOTION_MS / this.#speed / (this.#activity ? 3 : 1) : 0);
    this.narration.replaceChildren(...withTerms(screen.text, this.theme.look.terms));
    const lines = this.story.code.filter(([, stage]) => stage === step.stage && !this.#activity);
    this.code.replaceChildren(
      ...lines.map(([key, , text]) => element("li", { "aria-current": key === screen.line && "true" }, text)),
    );
    this.controls.update();
    this.host.moved?.(this.place);
  }

  /** Returns what a step offers beside its narration: its folded steps, or the next lesson. */
  #stepActions() {
    const { story, index, lesson } = this;
    const { details = [], slider } = story.steps[index];
    if (slider) {
      const dial = element("input", {
        type: "range",
        class: "av-dial",
        min: 0,
        max: details.length - 1,
        value: 0,
        "aria-label": slider,
      });
      dial.addEventListener("input", () => this.#open(details[Number(dial.value)]));
      return [element("label", {}, slider, dial)];
    }
    if (details.length) {
      const options = details.map((detail) => element("option", { value: detail }, story.details[detail].name ?? ""));
      const list = element(
        "select",
        { "aria-label": "Open a folded one" },
        element("option", { value: -1 }, `Open one of ${details.length}…`),
        ...options,
      );
      list.addEventListener("change", () => this.#open(Number(list.value)));
      return [list];
    }
    const more = index === story.steps.length - 1 && lesson + 1 < this.stories.length;
    return more ? [button("Next lesson", () => this.#start(lesson + 1), { class: "av-primary" })] : [];
  }

  #drawLegend() {
    const visible = this.stage.panes.filter((pane) => !pane.element.inert);
    this.legend.replaceChildren(
      ...legendItems(
        visible.map((pane) => pane.frame),
        this.theme,
      ),
    );
  }

  #recolour() {
    this.stage.refresh();
    this.#drawLegend();
  }
}
