// What stands under the controls: the narration with its buttons, the pseudocode and
// the legend.

import { element, focusedWithin } from "../dom.js";
import { legendItems } from "../picture/legend.js";
import { withTerms } from "./narration.js";

/** @import { Screen } from "./player.js" */
/** @import { Theme } from "../theme.js" */
/** @import { LegendLook, Story } from "../types.js" */

const CODE_LINE_EM = 1.4;

export class Commentary {
  #narration = element("p", { role: "status", "aria-label": "Narration" });
  #actions = element("div", { class: "av-actions" });
  #code = element("ol", { class: "av-code", "aria-label": "Pseudocode" });
  #aside = element("div", { class: "av-aside" });
  #legend = element("ul", { class: "av-legend", "aria-label": "Legend" });
  elements = [
    element("div", { class: "av-say" }, this.#narration, this.#actions),
    element("div", { class: "av-foot" }, this.#code, this.#aside, this.#legend),
  ];

  /** @param {Theme} theme */
  constructor(theme) {
    this.theme = theme;
  }

  get text() {
    return this.#narration.textContent ?? "";
  }

  /**
   * Keeps room for the longest pseudocode, so that the controls never move under the
   * pointer.
   * @param {Story} story
   */
  load({ stages, code }) {
    const lengths = stages.map(
      (name) => code.filter(([, stage]) => stage === name).length,
    );
    this.#code.style.minHeight = `${CODE_LINE_EM * Math.max(...lengths)}em`;
  }

  /**
   * @param {Screen} screen
   * @param {Story["code"]} code
   * @param {HTMLElement[]} actions
   */
  show(screen, code, actions) {
    // A list or slider that is in use must stay in place.
    const shown = [...this.#actions.children];
    const hadFocus = focusedWithin(this.#actions);
    let kept = 0;
    while (kept < shown.length && shown[kept] === actions[kept]) kept++;
    for (const action of shown.slice(kept)) action.remove();
    this.#actions.append(...actions.slice(kept));
    if (hadFocus && !focusedWithin(this.#actions)) screen.actions?.[0]?.focus();
    this.#aside.replaceChildren(screen.aside ?? "");
    this.#narration.replaceChildren(...withTerms(screen.text, this.theme.look.terms));
    const lines = code.map(([key, , text]) =>
      element("li", { "aria-current": key === screen.line && "true" }, text),
    );
    const listing = screen.listing?.map((text) => element("li", {}, text));
    this.#code.replaceChildren(...(listing ?? lines));
    this.#code.ariaLabel = listing ? "Listing" : "Pseudocode";
  }

  /** @param {LegendLook[]} looks */
  showLegend(looks) {
    this.#legend.replaceChildren(...legendItems(looks, this.theme));
  }
}
