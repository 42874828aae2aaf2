// Which step of which story is shown, and the moves from one to the next. Stepping
// never asks a server.

import { button, element } from "../dom.js";
import { PathExplorer } from "../paths/explorer.js";
import { Theme } from "../theme.js";
import { ByHand } from "./byhand.js";
import { Commentary } from "./commentary.js";
import { Controls } from "./controls.js";
import { detailChooser } from "./details.js";
import { Follower } from "./inspector/follower.js";
import { Contest } from "./game.js";
import { splitAfterTask } from "./homework.js";
import { Keyboard } from "./keyboard.js";
import { LessonBar } from "./lessons.js";
import { Notice } from "./notice.js";
import { Quiz } from "./quiz.js";
import { Stage } from "./stage.js";
import { Stretcher } from "./stretch.js";
import { tools } from "./tools.js";
import { OwnWave } from "./wave.js";

/** @import { DetailChooser } from "./details.js" */
/** @import { Host, Programme } from "./index.js" */
/** @import { Suggestion } from "../find/searchbox.js" */
/** @import { Handle, Hit } from "../picture/pane.js" */
/** @import { HeatView, Story, View } from "../types.js" */

/**
 * @typedef {object} Screen what the player shows at one time
 * @property {string} text
 * @property {View[]} panes
 * @property {boolean} [isStill] it comes without motion
 * @property {HTMLElement} [aside] lies over the pseudocode
 * @property {string} [line]
 * @property {HeatView} [heat]
 * @property {string[][]} [table]
 * @property {string[]} [listing] stands in place of the pseudocode
 * @property {HTMLElement[]} [actions]
 * @property {{pane: number, handles: Handle[]}} [picking]
 */
/**
 * @typedef {object} Activity a question or a game
 * @property {() => Screen} screen
 * @property {(hit: Hit) => void} [pick] hears of a click on a handle
 * @property {(subject: string) => void} [inspect] hears of any other click
 * @property {() => void} [proceed]
 * @property {(typed: string) => Suggestion[]} [suggest] for the Find box
 * @property {string} [prompt] what that box then says
 */
/**
 * @typedef {object} Place
 * @property {number} lesson
 * @property {number} step
 * @property {number | null} detail a folded step that is open
 * @property {string | null} subject what is selected
 */

const MOTION_MS = 1100;
const ACTIVITY_MOTION_MS = MOTION_MS / 3;
const FIRST_WAIT_MS = 500;
const READING_MS_PER_CHARACTER = 30;
const SHORTEST_READING_MS = 1500;

export class Player {
  /** @type {Story[]} */
  stories = [];
  lesson = 0;
  index = 0;
  playing = false;
  predicting = false;
  recording = false;
  standalone = false;
  hidesAnswer = false;
  /** @type {Activity | null} */
  #activity = null;
  /** @type {Contest | null} kept, so that the picks outlast a look at the steps */
  #contest = null;
  /** @type {PathExplorer | null} kept for the same reason */
  #explorer = null;
  /** @type {number | null} */
  #detail = null;
  /** @type {DetailChooser | null} */
  #chooser = null;
  /** @type {HTMLElement[]} what the step offers beside its narration */
  #stepActions = [];
  /** @type {Story[]} the stages that wait while the answer is hidden */
  #withheld = [];
  #credit = element("p", { class: "av-credit", hidden: "" });
  #timer = 0;
  #wave = new OwnWave();
  /** @type {ByHand | null} kept, so that the moves outlast a look at the steps */
  #byHand = null;
  /** @type {Stretcher | null} */
  #stretcher = null;

  /** @param {HTMLElement} parent @param {Host} host */
  constructor(parent, host) {
    this.host = host;
    // Focusable, so that a click anywhere in a player gives it the keys.
    this.element = element("div", { class: "av av-player", tabindex: -1 });
    this.theme = new Theme(this.element, host.look, () => this.stage.refresh());
    this.commentary = new Commentary(this.theme);
    /** @type {Stage} */
    this.stage = new Stage({
      theme: this.theme,
      pick: (hit) => this.#activity?.pick?.(hit),
      openDetail: (detail) => this.#openDetail(detail),
      nodeMoved: (isDone) => {
        this.stage.redraw();
        if (isDone) host.onArrange?.();
      },
      selection: () => this.follower.visited ?? this.follower,
      visit: (subject) => this.follower.visit(subject),
      inspect: (subject) => {
        if (this.#activity) this.#activity.inspect?.(subject);
        else this.follower.select(subject);
      },
      onDraw: () =>
        this.commentary.showLegend([...this.stage.legend(), ...this.follower.legend()]),
    });
    /** @type {Follower} */
    this.follower = new Follower(this);
    this.controls = new Controls(this);
    this.controls.element.append(this.follower.find.element);
    this.keyboard = new Keyboard(this);
    this.lessons = new LessonBar(this.element, (lesson) => this.#startLesson(lesson));
    this.notice = new Notice();
    this.tools = element("div", { class: "av-tools" });
    const show = element(
      "div",
      { class: "av-show" },
      this.stage.element,
      this.controls.element,
    );
    show.append(...this.commentary.elements, this.#credit);
    this.element.append(
      this.lessons.element,
      element(
        "div",
        { class: "av-top" },
        this.controls.stages,
        this.tools,
        this.notice.element,
      ),
      element("div", { class: "av-main" }, show, this.follower.inspector.element),
    );
    parent.append(this.element);
    this.theme.refresh();
  }

  get story() {
    return this.stories[this.lesson];
  }

  /** @returns {Place} */
  get place() {
    return {
      lesson: this.lesson,
      step: this.index,
      detail: this.#detail,
      subject: this.follower.subject,
    };
  }

  /** The step in sight: the story's own, a folded one, or the user's wave. */
  get step() {
    const { story } = this;
    const step =
      this.#detail === null ? story.steps[this.index] : story.details[this.#detail];
    return this.#wave.shown(story, step, this.follower.subject);
  }

  get activity() {
    return this.#activity;
  }

  get competing() {
    return this.#activity instanceof Contest || this.#activity instanceof ByHand;
  }

  get canReveal() {
    return this.#withheld.length > 0;
  }

  get presenting() {
    return document.fullscreenElement === this.element;
  }

  /** @param {Programme} programme */
  load({
    stories,
    course = false,
    title = "",
    place = {},
    hideAnswer = false,
    standalone = false,
  }) {
    const [task, ...withheld] = hideAnswer ? splitAfterTask(stories[0]) : [];
    this.stories = task ? [task] : stories;
    this.#withheld = withheld;
    this.hidesAnswer = hideAnswer;
    this.standalone = standalone;
    this.predicting ||= course;
    this.lessons.load(title, course ? stories : []);
    this.#startLesson(Math.min(place.lesson ?? 0, stories.length - 1), place.step);
    if (typeof place.detail === "number") this.#openDetail(place.detail, false);
    if (place.subject) this.follower.select(place.subject, { always: false });
    if (hideAnswer) this.compete();
  }

  /** Gives a story whose answer was hidden its other stages. */
  reveal() {
    if (!this.canReveal) return;
    this.hidesAnswer = false;
    for (const stages of this.#withheld.splice(0)) this.extend(stages);
    this.tools.replaceChildren(...tools(this));
    if (!this.#activity) this.jump(this.index);
    this.host.onReveal?.();
  }

  /**
   * Adds a stage to the end of the story, and disturbs nothing that is under way.
   * @param {Story} added
   */
  extend(added) {
    if (this.hidesAnswer) {
      this.#withheld.push(added);
      return;
    }
    const { story } = this;
    for (const part of /** @type {const} */ (["stages", "code", "steps", "details"]))
      Object.assign(story, { [part]: [...story[part], ...added[part]] });
    Object.assign(story.scenes, added.scenes);
    this.commentary.load(story);
    this.controls.load(story);
    this.controls.update();
    this.follower.refresh();
  }

  /** @param {Partial<Place>} place */
  goTo({ step = 0, detail }) {
    this.jump(step);
    if (typeof detail === "number") this.#openDetail(detail, false);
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
    const isAside = this.#activity !== null || this.#detail !== null;
    this.jump(isAside ? this.index : Math.max(0, this.index - 1), true);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.#timer);
    const starts = playing && !this.playing;
    if (starts && this.#isAtEnd && !this.controls.looping) this.#go(0, false);
    this.playing = playing;
    this.controls.update();
    if (!playing) return;
    const { text } = this.story.steps[this.index];
    const reading = Math.max(
      SHORTEST_READING_MS,
      READING_MS_PER_CHARACTER * text.length,
    );
    const wait = starts ? FIRST_WAIT_MS : MOTION_MS + reading;
    this.#timer = setTimeout(
      () => this.setPlaying(this.#advance()),
      wait / this.controls.speed,
    );
  }

  /** Call this when the selection has changed. A wave starts from it. */
  showSelection() {
    if (this.step.wave) this.#draw(false);
    else this.stage.redraw();
  }

  /** Enters or leaves full screen. */
  async present() {
    if (this.presenting) return document.exitFullscreen();
    this.keyboard.takeFocus();
    try {
      await this.element.requestFullscreen();
    } catch {
      this.notice.show("The page around the player does not allow full screen.");
    }
  }

  compete() {
    const { story } = this;
    if (!story.game) return;
    const leave = () => this.jump(this.index);
    this.#contest ??= new Contest(story, story.game, {
      redraw: () => this.#draw(true),
      leave,
      reveal: () => this.reveal(),
    });
    this.#begin(this.#contest);
  }

  /** Call this when the player leaves the page. */
  stop() {
    clearTimeout(this.#timer);
    this.playing = false;
    this.#stretcher?.reset();
    this.follower.reset();
  }

  get #isAtEnd() {
    return this.index === this.story.steps.length - 1;
  }

  get #hasNextLesson() {
    return this.lesson + 1 < this.stories.length;
  }

  /** @param {number} lesson */
  #startLesson(lesson, step = 0) {
    this.lesson = lesson;
    this.index = 0;
    this.#contest = this.#explorer = null;
    this.follower.reset();
    this.lessons.select(lesson);
    this.#stretcher?.reset();
    this.#byHand = this.#stretcher = null;
    this.#credit.textContent = this.story.credit ?? "";
    this.#credit.hidden = !(this.standalone && this.story.credit);
    this.commentary.load(this.story);
    this.controls.load(this.story);
    this.tools.replaceChildren(...tools(this));
    this.jump(step);
  }

  /** Takes one step forward, and returns whether playing can go on from there. */
  #advance() {
    const { story, index } = this;
    const { stage } = story.steps[index];
    const after = story.steps[index + 1];
    if (this.#activity?.proceed) this.#activity.proceed();
    else if (this.playing && this.controls.looping && after?.stage !== stage)
      this.#repeatStage(stage);
    else if (after?.question && this.predicting && !this.recording) {
      const proceed = () => this.#go(index + 1, true);
      this.#begin(new Quiz(story, after.question, () => this.#draw(true), proceed));
      return false;
    } else if (after) this.#go(index + 1, true);
    else if (this.#hasNextLesson && !this.playing) this.#startLesson(this.lesson + 1);
    else return false;
    return true;
  }

  /**
   * Starts from the step before the stage, so that the stage's first motion is seen
   * again.
   * @param {string} stage
   */
  #repeatStage(stage) {
    const first = this.story.steps.findIndex((step) => step.stage === stage);
    this.#go(Math.max(0, first - 1), false);
    this.#go(first, true);
  }

  /** @param {Activity} activity */
  #begin(activity) {
    if (activity !== this.#stretcher) this.#stretcher?.reset();
    this.setPlaying(false);
    this.#activity = activity;
    this.#draw(true);
  }

  /** @param {number} index @param {boolean} moving */
  #go(index, moving) {
    this.index = index;
    this.#activity = null;
    this.follower.visit(null);
    this.#detail = null;
    this.#stretcher?.reset();
    const open = (/** @type {number} */ detail) => this.#openDetail(detail);
    const step = this.story.steps[index];
    // A small table's cells open the same steps as the list would.
    const hasCells = this.story.byHand && step.wave;
    this.#chooser = hasCells ? null : detailChooser(this.story, step, open);
    this.#stepActions = [...this.#wayToStretch(), ...this.#wayToByHand()];
    if (this.#chooser) this.#stepActions.push(this.#chooser.element);
    else if (this.hidesAnswer) this.#stepActions.push(...this.#wayOn());
    else if (this.#isAtEnd && this.#hasNextLesson)
      this.#stepActions.push(
        button("Next lesson", () => this.#startLesson(this.lesson + 1), {
          class: "av-primary",
        }),
      );
    this.#stepActions.push(...this.#wayToList(), ...this.#wayToPaths());
    this.#draw(moving);
    if (!this.recording) this.keyboard.keepingFocus(() => this.notice.hide());
  }

  /** Returns a button to the list of links, if a later step of this stage has it. */
  #wayToList() {
    const { steps } = this.story;
    const list = steps.findIndex(
      ({ stage, panes }) =>
        stage === steps[this.index].stage && panes.some((view) => "listed" in view),
    );
    if (list <= this.index) return [];
    return [button("List the links", () => this.jump(list, true))];
  }

  /** Returns a button to the paths that the answer gives, once that is shown. */
  #wayToPaths() {
    const { story } = this;
    const { paths } = story;
    if (!paths || story.steps[this.index].stage !== "Result") return [];
    const explore = () => {
      if (!this.#explorer) {
        this.#explorer = new PathExplorer(story, paths, () => this.#draw(true));
        this.#explorer.controls.append(button("Back", () => this.jump(this.index)));
      }
      this.#begin(this.#explorer);
    };
    return [button("Show the paths", explore)];
  }

  /**
   * Returns the button that leads on from the task. An edit may have left it without a
   * game.
   */
  #wayOn() {
    if (this.story.game)
      return [button("Pick your links", () => this.compete(), { class: "av-primary" })];
    const show = () => {
      this.reveal();
      this.jump(this.story.steps.findLastIndex(({ stage }) => stage !== "Proof"));
    };
    return this.canReveal ? [button("Show the answer", show)] : [];
  }

  /** Returns the slider of the stage Kernel. */
  #wayToStretch() {
    const { story } = this;
    if (!story.stretch || story.steps[this.index].stage !== "Kernel") return [];
    const stretcher = (this.#stretcher ??= new Stretcher(story, story.stretch, {
      host: this.host.stretch,
      step: () => this.step,
      begin: () => this.#begin(stretcher),
      leave: () => this.jump(this.index),
    }));
    return [stretcher.element];
  }

  /** Returns a button to Figure 1 by hand, in the stage Metric costs. */
  #wayToByHand() {
    const { byHand, scenes, steps } = this.story;
    if (!byHand || steps[this.index].stage !== "Metric costs") return [];
    const begin = () => {
      this.#byHand ??= new ByHand(scenes.structure, byHand, {
        redraw: () => this.#draw(true),
        leave: () => this.jump(this.index),
      });
      this.#begin(this.#byHand);
    };
    return [button("Do it by hand", begin, { class: "av-optional" })];
  }

  /** @param {number} detail */
  #openDetail(detail, moving = true) {
    this.setPlaying(false);
    this.#detail = this.story.details[detail] ? detail : null;
    this.#chooser?.select(detail);
    this.#draw(moving);
  }

  /** @param {boolean} moving */
  #draw(moving) {
    const { story } = this;
    const { step } = this;
    /** @type {Screen} */
    const screen = this.#activity?.screen() ?? step;
    const motion = this.#activity ? ACTIVITY_MOTION_MS : MOTION_MS;
    const hasCode = !this.#activity || screen.line;
    const code = story.code.filter(([, stage]) => hasCode && stage === step.stage);
    const duration = moving && !screen.isStill ? motion / this.controls.speed : 0;
    this.keyboard.keepingFocus(() => {
      this.follower.update();
      this.commentary.show(screen, code, screen.actions ?? this.#stepActions);
      this.stage.show(story, screen, duration);
    });
    this.controls.update();
    this.host.onMove?.(this.place);
  }
}
