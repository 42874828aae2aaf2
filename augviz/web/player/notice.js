// A message under the player's menus. It stays until it is closed or the step changes.

import { button, element } from "../dom.js";

export class Notice {
  element = element("div", { class: "av-notice", role: "note", hidden: "" });

  /** @param {string} text @param {...HTMLElement} controls */
  show(text, ...controls) {
    const close = button("Close", () => this.hide());
    this.element.replaceChildren(element("span", {}, text), ...controls, close);
    this.element.hidden = false;
  }

  hide() {
    this.element.hidden = true;
  }
}
