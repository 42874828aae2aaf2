// The player's keys. It hears only those pressed within its element; a host may hand it
// others.

import { focusedWithin, isTyping } from "../dom.js";

/** @import { Player } from "./player.js" */

/** @type {Record<string, ((player: Player) => void) | undefined>} */
const STEPPING_KEYS = {
  " ": (player) => player.setPlaying(!player.playing),
  ArrowRight: (player) => player.next(),
  PageDown: (player) => player.next(),
  ArrowLeft: (player) => player.previous(),
  PageUp: (player) => player.previous(),
  Home: (player) => player.jump(0),
  End: (player) => player.jump(Infinity),
};
/** @type {typeof STEPPING_KEYS} */
const KEYS = {
  ...STEPPING_KEYS,
  "-": (player) => player.controls.changeSpeed(-1),
  "+": (player) => player.controls.changeSpeed(1),
  "=": (player) => player.controls.changeSpeed(1),
  f: (player) => player.present(),
  "/": (player) => player.follower.find.field.focus(),
};

export class Keyboard {
  /** Whether Tab, rather than the pointer, put the focus where it is. */
  #tabbed = false;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const root = player.element;
    root.addEventListener("keydown", (event) => this.handle(event));
    root.addEventListener("pointerdown", () => (this.#tabbed = false), {
      capture: true,
    });
    // When Tab comes in from outside, only its release happens here.
    root.addEventListener("keyup", ({ key }) => (this.#tabbed ||= key === "Tab"));
    root.addEventListener("click", () => this.takeFocus());
  }

  /** Acts on a key, if it is one of the player's. @param {KeyboardEvent} event */
  handle(event) {
    const { player } = this;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (key === "Escape") this.#closeTopmost(event);
    const action = KEYS[key];
    const isModified = event.ctrlKey || event.metaKey || event.altKey;
    if (!action || !player.story || isModified) return;
    if (this.#keepsKey(/** @type {HTMLElement} */ (event.target), key)) return;
    event.stopPropagation();
    event.preventDefault();
    if (player.competing && key in STEPPING_KEYS)
      player.notice.show(
        "The steps wait while you play. Back returns to them, and keeps your picks.",
      );
    else action(player);
  }

  /** Focuses the player, unless a control in it has the focus and can keep it. */
  takeFocus() {
    const root = this.player.element;
    const focused = focusedWithin(root);
    // What a closed menu holds still has its boxes.
    const isShown =
      focused?.getClientRects().length && !focused.closest("details:not([open]) > div");
    const isUsable = isShown && !focused.closest("[inert], :disabled");
    if (!isUsable) root.focus({ preventScroll: true });
  }

  /**
   * Makes a change that may remove or hide the focused control, without losing the
   * keys.
   * @param {() => void} change
   */
  keepingFocus(change) {
    const hadFocus = focusedWithin(this.player.element);
    change();
    if (hadFocus) this.takeFocus();
  }

  /** @param {KeyboardEvent} event */
  #closeTopmost(event) {
    const { notice, follower } = this.player;
    // A dialog round the player stays open.
    if (!notice.element.hidden || follower.history) event.stopPropagation();
    if (!notice.element.hidden) this.keepingFocus(() => notice.hide());
    else if (follower.history) follower.select(null);
  }

  /**
   * Whether a control needs a key for itself.
   * @param {HTMLElement} target
   * @param {string} key
   */
  #keepsKey(target, key) {
    if (key.startsWith("Page")) return false; // a presenter's clicker must always work
    if (key === " " && this.player.competing && target.matches("button, [role=button]"))
      return true;
    // Space presses a button that the keyboard has moved to, but not one that was
    // merely clicked before.
    if (key === " " && target.matches("button, summary, select")) return this.#tabbed;
    if (target.matches("select")) return false;
    if (target.matches("input[readonly]")) return !key.startsWith("Arrow");
    if (target.matches(".av-dial")) return key in STEPPING_KEYS;
    return isTyping(target);
  }
}
