// The stage bar, the transport and the keys.

import { button, element, icon, iconButton, isTyping, setAttributes } from "../dom.js";

/** @import { Player } from "./player.js" */

const SPEEDS = [0.5, 1, 2, 4, 8];
const STEPPING_KEYS = [" ", "ArrowLeft", "ArrowRight", "PageUp", "PageDown", "Home", "End"];

let pressed = true; // until the Tab key moves the focus, it is where the pointer put it
window.addEventListener("pointerdown", () => (pressed = true), { capture: true });
window.addEventListener("keydown", ({ key }) => key === "Tab" && (pressed = false), { capture: true });

/** Whether a field needs a key for itself. None keeps a clicker's keys. @param {HTMLElement} target @param {string} key */
function keepsKey(target, key) {
  if (key.startsWith("Page")) return false;
  if (target.matches("select")) return key === "ArrowUp" || key === "ArrowDown";
  if (target.matches("input[readonly]")) return !key.startsWith("Arrow");
  return isTyping(target) || (target.matches(".av-dial") && STEPPING_KEYS.includes(key));
}

export class Controls {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.stages = element("nav", { class: "av-stages", "aria-label": "Stages" });
    this.play = iconButton("play", "Play", () => player.setPlaying(!player.playing));
    this.play.classList.add("av-primary");
    this.slider = element("input", { type: "range", min: 1, "aria-label": "Step" });
    this.slider.addEventListener("input", () => player.jump(Number(this.slider.value) - 1));
    this.count = element("span", { class: "av-count" });
    this.speed = element(
      "select",
      { "aria-label": "Speed", title: "Speed" },
      ...SPEEDS.map((speed) => element("option", { value: speed }, `${speed}×`)),
    );
    this.speed.value = "1";
    this.speed.addEventListener("change", () => player.setPlaying(player.playing));
    this.loop = button("Loop", () => setAttributes(this.loop, { "aria-pressed": String(!this.looping) }), {
      "aria-pressed": "false",
      title: "Repeat the current stage",
    });
    this.element = element(
      "div",
      { class: "av-controls" },
      iconButton("first", "First step", () => player.jump(0)),
      iconButton("previous", "Previous step", () => player.previous()),
      this.play,
      iconButton("next", "Next step", () => player.next()),
      iconButton("last", "Last step", () => player.jump(Infinity)),
      this.slider,
      this.count,
      this.speed,
      this.loop,
    );
    // Captured early, or Streamlit would take R and C for shortcuts of its own.
    window.addEventListener("keydown", (event) => this.#key(event), { capture: true, signal: player.alive.signal });
  }

  get looping() {
    return this.loop.getAttribute("aria-pressed") === "true";
  }

  loaded() {
    const { story } = this.player;
    const go = (/** @type {string} */ stage) =>
      this.player.jump(
        story.steps.findIndex((step) => step.stage === stage),
        true,
      );
    this.stages.replaceChildren(...story.stages.map((stage) => button(stage, () => go(stage))));
    this.slider.max = String(story.steps.length);
  }

  update() {
    const { story, index, playing } = this.player;
    for (const stage of this.stages.children)
      setAttributes(stage, { "aria-current": stage.textContent === story.steps[index].stage && "step" });
    this.slider.value = String(index + 1);
    this.count.textContent = `${index + 1} / ${story.steps.length}`;
    const name = playing ? "Pause" : "Play";
    if (this.play.title !== name) this.play.replaceChildren(icon(playing ? "pause" : "play"));
    setAttributes(this.play, { "aria-label": name, title: name });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const { player } = this;
    const target = /** @type {HTMLElement} */ (event.target);
    const inside = player.element.contains(target) || document.fullscreenElement === player.element;
    // A tab of the page that was merely clicked should not keep the arrow keys.
    const unclaimed = target.contains(player.element) || (pressed && target.matches('[role="tab"]'));
    if (
      !player.element.clientWidth ||
      player.element.inert ||
      !(inside || unclaimed) ||
      keepsKey(target, event.key) ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey
    )
      return;
    const faster = (/** @type {number} */ by) => {
      this.speed.selectedIndex = Math.min(SPEEDS.length - 1, Math.max(0, this.speed.selectedIndex + by));
      player.setPlaying(player.playing);
    };
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      // Space presses a button that the keyboard has moved to, but not one that was merely clicked before.
      " ": target.matches("button, summary, select") && !pressed ? undefined : () => player.setPlaying(!player.playing),
      ArrowRight: () => player.next(),
      PageDown: () => player.next(),
      ArrowLeft: () => player.previous(),
      PageUp: () => player.previous(),
      Home: () => player.jump(0),
      End: () => player.jump(Infinity),
      "-": () => faster(-1),
      "+": () => faster(1),
      "=": () => faster(1),
      f: () => player.present(),
    };
    let action = actions[event.key];
    if (action && player.competing && STEPPING_KEYS.includes(event.key)) {
      if (event.key === " " && target.matches("button, [role=button]")) return;
      action = () => player.tell("The steps wait while you play. Back returns to them, and keeps your picks.");
    }
    if (action || /^[rc]$/i.test(event.key)) event.stopPropagation();
    if (action) event.preventDefault();
    action?.();
  }
}
