// Picking steps for a handout or a lesson, beside the picture, with one's own captions.

import { button, checkbox, element, iconButton, setAttributes } from "../dom.js";
import { keepPicks, recallPicks } from "../storage.js";

/** @import { Player } from "../player/player.js" */

/**
 * @typedef {object} Picks steps count from 1
 * @property {number[] | null} steps null: all, also those that are still to come
 * @property {Record<number, string>} captions
 */

const FILES = { html: "Page to print", tex: "Beamer frames", lesson: "Lesson" };

export class StepPicker {
  #digest = "";
  /** @type {Picks} */
  #picks = { steps: null, captions: {} };
  /** @type {{box: HTMLInputElement, steps: number[]}[]} */
  #boxes = [];
  /** @type {HTMLButtonElement[]} one for each step */
  #rows = [];
  #title = element("strong");
  #list = element("div", { class: "av-picks-list" });
  #captionName = element("span");
  #caption = element("textarea", { rows: 3 });

  /**
   * @param {Player} player
   * @param {(kind: string, picks: [number, string][]) => void} save
   */
  constructor(player, save) {
    this.player = player;
    const saving = (/** @type {string} */ kind) => () =>
      save(
        kind,
        this.#picked.map((step) => [step, this.#picks.captions[step] ?? ""]),
      );
    this.saves = Object.entries(FILES).map(([kind, text]) =>
      button(text, saving(kind)),
    );
    const close = iconButton("close", "Close the list", () => this.#close());
    this.element = element(
      "section",
      { class: "av-history av-picks", "aria-label": "Picked steps", hidden: "" },
      element("div", { class: "av-head" }, this.#title, close),
      this.#list,
      element("label", { class: "av-caption" }, this.#captionName, this.#caption),
      element("div", { class: "av-picks-saves" }, ...this.saves),
    );
    this.#caption.addEventListener("input", () => this.#write(this.#caption.value));
    this.element.addEventListener("keydown", (event) => {
      // A box takes Space, and the player must not.
      if (event.key === " " || event.key === "Escape") event.stopPropagation();
      if (event.key === "Escape") this.#close();
    });
    player.follower.inspector.element.after(this.element);
  }

  open() {
    this.player.notice.hide();
    this.player.follower.select(null);
    this.element.hidden = false;
    this.show(this.#digest);
    this.#boxes[0].box.focus();
  }

  /** Follows the player's story and step. @param {string} digest of the document */
  show(digest) {
    if (digest !== this.#digest) {
      this.#picks = recallPicks(digest) ?? { steps: null, captions: {} };
      this.#rows = [];
    }
    this.#digest = digest;
    if (this.element.hidden) return;
    const { story, index } = this.player;
    if (this.#rows.length !== story.steps.length) this.#fill();
    const name = `Caption of step ${index + 1}`;
    if (name !== this.#captionName.textContent) {
      this.#caption.value = this.#textOf(index + 1);
      const row = this.#rows[index];
      const { scrollTop, clientHeight } = this.#list;
      if (row.offsetTop < scrollTop || row.offsetTop > scrollTop + clientHeight - 30)
        this.#list.scrollTop = row.offsetTop - clientHeight / 2;
    }
    this.#captionName.textContent = name;
    this.#draw();
  }

  get #every() {
    return this.player.story.steps.map((_, index) => index + 1);
  }

  get #picked() {
    return this.#every.filter((step) => this.#picks.steps?.includes(step) ?? true);
  }

  /** @param {number} step */
  #textOf(step) {
    return this.#picks.captions[step] ?? this.player.story.steps[step - 1].text;
  }

  #fill() {
    const { stages, steps } = this.player.story;
    this.#boxes = [];
    this.#captionName.textContent = "";
    this.#rows = steps.map((_, index) => button("", () => this.player.jump(index)));
    this.#list.replaceChildren(this.#box("All", this.#every));
    for (const stage of stages) {
      const own = this.#every.filter((step) => steps[step - 1].stage === stage);
      const rows = own.map((step) =>
        element("div", {}, this.#box(String(step), [step]), this.#rows[step - 1]),
      );
      this.#list.append(this.#box(stage, own), ...rows);
    }
  }

  /** @param {string} text @param {number[]} steps */
  #box(text, steps) {
    const label = checkbox(text, false, (isChecked) => this.#pick(steps, isChecked));
    const box = /** @type {HTMLInputElement} */ (label.firstChild);
    this.#boxes.push({ box, steps });
    return label;
  }

  /** @param {number[]} steps @param {boolean} isPicked */
  #pick(steps, isPicked) {
    const others = this.#picked.filter((step) => !steps.includes(step));
    this.#picks.steps = isPicked ? [...others, ...steps] : others;
    keepPicks(this.#digest, this.#picks);
    this.#draw();
  }

  /** An empty caption gives the step its own words back. @param {string} text */
  #write(text) {
    const step = this.player.index + 1;
    if (text.trim()) this.#picks.captions[step] = text.trim();
    else delete this.#picks.captions[step];
    this.#pick([step], true);
  }

  #draw() {
    const picked = this.#picked;
    this.#title.textContent = `${picked.length} of ${this.#rows.length} steps`;
    for (const { box, steps } of this.#boxes) {
      const count = steps.filter((step) => picked.includes(step)).length;
      box.checked = count === steps.length;
      box.indeterminate = count > 0 && !box.checked;
    }
    this.#rows.forEach((row, index) => {
      row.textContent = this.#textOf(index + 1);
      setAttributes(row, { "aria-current": index === this.player.index && "true" });
    });
    for (const save of this.saves) save.disabled = !picked.length;
  }

  #close() {
    this.player.keyboard.keepingFocus(() => (this.element.hidden = true));
  }
}
