// The paths in the Explain tab: the player's panes and words, without its steps.

import { element } from "../dom.js";
import { SearchBox } from "../find/searchbox.js";
import { Commentary } from "../player/commentary.js";
import { Stage } from "../player/stage.js";
import { Theme } from "../theme.js";
import { PathExplorer } from "./explorer.js";

/** @import { Look, PathsData, Story } from "../types.js" */

const MOTION_MS = 400;

/** @type {{id: string, story: Story, explorer: PathExplorer} | undefined} */
let opened; // kept here, so that the picks outlast a look at another part

export class PathsPanel {
  element = element("div", { class: "av av-paths" });

  /** @param {HTMLElement} parent @param {Look} look */
  constructor(parent, look) {
    const theme = new Theme(this.element, look, () => this.stage.refresh());
    this.commentary = new Commentary(theme);
    /** @type {Stage} */
    this.stage = new Stage({
      theme,
      pick: () => {},
      openDetail: () => {},
      nodeMoved: () => {},
      visit: () => {},
      selection: () => ({ history: null, aim: null }),
      inspect: (subject) => opened?.explorer.inspect(subject),
      onDraw: () => this.commentary.showLegend(this.stage.legend()),
    });
    const suggest = (/** @type {string} */ typed) =>
      opened?.explorer.suggest(typed) ?? [];
    this.box = new SearchBox("Find paths", "", suggest, () => {});
    this.element.append(this.stage.element, ...this.commentary.elements);
    parent.append(this.element);
    theme.refresh();
  }

  /** @param {{id: string, story: Story & {paths: PathsData}}} message */
  update({ id, story }) {
    const redraw = () => this.#draw();
    if (opened?.id !== id)
      opened = { id, story, explorer: new PathExplorer(story, story.paths, redraw) };
    opened.explorer.redraw = redraw;
    this.box.field.placeholder = opened.explorer.prompt;
    this.#draw();
  }

  #draw() {
    if (!opened) return;
    const { story, explorer } = opened;
    const screen = explorer.screen();
    this.commentary.show(screen, [], [explorer.controls, this.box.element]);
    this.stage.show(story, screen, MOTION_MS);
  }
}
