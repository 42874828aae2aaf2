// The two linked panes, with the heat map or a table laid over the first.

import { button, element, iconButton, setAttributes } from "../dom.js";
import { Pane } from "../picture/pane.js";
import { cutsOf, cutThrough, withCut } from "./cuts.js";
import { drawHeat } from "./heat.js";

/** @import { Screen } from "./player.js" */
/** @import { Hit } from "../picture/pane.js" */
/** @import { Theme } from "../theme.js" */
/** @import { Heat, HeatView, Point, Story } from "../types.js" */

export class Stage {
  /** @type {{story: Story, screen: Screen} | null} */
  #now = null;
  /** @type {number[] | null} the cut that stays marked when the pointer leaves */
  #heldCut = null;
  #heldEdge = -1;
  #cutNumber = -1;
  #wantsHeat = true;
  /** @type {Promise<any> | null} */
  #plotly = null;

  /**
   * @param {Theme} theme
   * @param {{plotly: () => Promise<any>, pick: (hit: Hit) => void, open: (detail: number) => void, changed: () => void}} player
   */
  constructor(theme, player) {
    this.theme = theme;
    this.player = player;
    this.panes = [new Pane(theme), new Pane(theme)];
    this.titles = this.panes.map(() => element("span", { class: "av-title" }));
    this.heat = element("div", {
      class: "av-cover av-heat",
      role: "img",
      "aria-label": "Heat map of the costs",
      hidden: "",
    });
    this.table = element("div", { class: "av-cover", hidden: "" });
    this.heatToggle = button("", () => {
      this.#wantsHeat = !this.#wantsHeat;
      this.#draw(0);
    });
    this.cutLabel = element("span");
    this.cutStepper = element(
      "span",
      { class: "av-stepper" },
      iconButton("previous", "Cut before", () => this.#stepCut(-1)),
      this.cutLabel,
      iconButton("next", "Cut after", () => this.#stepCut(1)),
    );
    const extras = [[this.heatToggle], [this.cutStepper]];
    const covers = [[this.heat, this.table], []];
    const frames = this.panes.map((pane, side) => {
      pane.onHandle = player.pick;
      pane.listener = {
        click: (pixel) => this.#click(side, pixel),
        hover: (pixel) => side === 1 && this.#hover(pixel),
      };
      const body = element("div", { class: "av-body" }, pane.element, ...covers[side]);
      return element(
        "div",
        { class: "av-pane" },
        element("div", { class: "av-head" }, this.titles[side], ...extras[side]),
        body,
      );
    });
    this.element = element("div", { class: "av-panes" }, ...frames);
    new ResizeObserver(() => this.#drawHeat()).observe(this.heat);
  }

  /** @param {Story} story @param {Screen} screen @param {number} duration */
  show(story, screen, duration) {
    this.#now = { story, screen };
    this.#heldCut = null;
    this.#heldEdge = this.#cutNumber = -1;
    const [header = [], ...rows] = screen.table ?? [];
    const row = (/** @type {"th" | "td"} */ tag, /** @type {string[]} */ cells) =>
      element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    this.table.replaceChildren(element("table", {}, row("th", header), ...rows.map((cells) => row("td", cells))));
    this.#draw(duration);
    this.panes.forEach((pane, side) => pane.setHandles(screen.picking?.pane === side ? screen.picking.handles : []));
  }

  /** What lies over the first pane now, if anything. @returns {{rows: string[][]} | {heat: Heat, view: HeatView} | null} */
  get cover() {
    const [heat, view, rows] = [this.#now?.story.heat, this.#now?.screen.heat, this.#now?.screen.table];
    if (rows && !this.table.hidden) return { rows };
    return heat && view && !this.heat.hidden ? { heat, view } : null;
  }

  refresh() {
    for (const pane of this.panes) pane.refresh();
    this.#drawHeat();
  }

  /** @param {number} duration @param {number[] | null} cut */
  #draw(duration, cut = this.#heldCut) {
    if (!this.#now) return;
    const { story, screen } = this.#now;
    const scene = story.scenes[screen.panes[1].scene];
    const views = cut ? withCut(story.scenes.network, scene, screen.panes, cut) : screen.panes;
    views.forEach((view, side) => {
      this.panes[side].show(story.scenes[view.scene], view, duration);
      this.titles[side].textContent = view.title ?? story.scenes[view.scene].title;
    });
    this.heat.hidden = !screen.heat || !this.#wantsHeat || cut !== null;
    this.table.hidden = !screen.table || cut !== null;
    this.panes[0].element.inert = !this.heat.hidden || !this.table.hidden;
    this.heatToggle.hidden = !screen.heat;
    this.heatToggle.textContent = this.#wantsHeat ? "Show the network" : "Show the costs";
    if (!this.heat.hidden && screen.heat)
      this.titles[0].textContent = story.heat?.tables[screen.heat.after ?? screen.heat.table].title ?? "";
    if (!this.table.hidden) this.titles[0].textContent = this.theme.look.costs.table_title;
    this.cutStepper.hidden = !this.#showsCuts;
    this.cutLabel.textContent =
      this.#cutNumber < 0 ? "See each cut" : `Cut ${this.#cutNumber + 1} of ${cutsOf(scene).length}`;
    this.#drawHeat();
    this.player.changed();
  }

  get #showsCuts() {
    const now = this.#now;
    return Boolean(
      now &&
      !now.screen.picking &&
      now.screen.panes[0].scene === "network" &&
      now.story.scenes[now.screen.panes[1].scene].cuts,
    );
  }

  async #drawHeat() {
    if (this.heat.hidden) return;
    const plotly = await (this.#plotly ??= this.player.plotly());
    const [heat, view] = [this.#now?.story.heat, this.#now?.screen.heat];
    if (!heat || !view || !this.heat.clientWidth) return;
    await drawHeat(plotly, this.heat, heat, view, this.theme);
    const plot = /** @type {any} */ (this.heat);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", (/** @type {any} */ { points: [{ x, y }] }) =>
      this.#openCell([x, y], view.after ?? view.table),
    );
  }

  /** Opens the last update of a pair's cost, up to the table that is shown. @param {number[]} cell @param {number} table */
  #openCell(cell, table) {
    const detail = this.#now?.story.details.findLastIndex(
      ({ heat }) => heat && heat.table <= table && cell.every((at) => heat.focus?.includes(at)),
    );
    if (detail !== undefined && detail >= 0 && cell[0] !== cell[1]) this.player.open(detail);
  }

  /** @param {Point | null} pixel */
  #cutAt(pixel) {
    const pane = this.panes[1];
    const hit =
      pixel && this.#showsCuts && !pane.element.hasAttribute("data-moving") ? pane.hit(pixel, ["edges"]) : null;
    return hit && pane.frame && cutThrough(pane.frame.scene, hit.index, this.#heldEdge);
  }

  /** @param {Point | null} pixel */
  #hover(pixel) {
    const cut = this.#cutAt(pixel);
    const { element } = this.panes[1];
    if (element.dataset.cut === (cut ? String(cut) : undefined)) return;
    setAttributes(element, { "data-cut": cut !== null && String(cut) });
    this.#draw(0, cut ?? this.#heldCut);
  }

  /** @param {number} side @param {Point} pixel */
  #click(side, pixel) {
    const [pane, picking] = [this.panes[side], this.#now?.screen.picking];
    const opens = pane.frame?.scene.opens;
    if (picking) {
      const hit = picking.pane === side && pane.hit(pixel, [picking.handles[0].kind], true);
      if (hit) this.player.pick(hit);
    } else if (opens) {
      const hit = pane.hit(pixel, ["nodes"], true);
      if (hit) this.player.open(opens[hit.index]);
    } else if (side === 1) {
      this.#heldCut = this.#cutAt(pixel);
      this.#heldEdge = this.#heldCut?.[0] ?? -1;
      this.#cutNumber = -1;
      this.#draw(0);
    }
  }

  /** @param {number} by */
  #stepCut(by) {
    const scene = this.panes[1].frame?.scene;
    const cuts = scene ? cutsOf(scene) : [];
    // Past either end is one stop without any cut.
    this.#cutNumber = ((this.#cutNumber + 1 + by + cuts.length + 1) % (cuts.length + 1)) - 1;
    this.#heldCut = cuts[this.#cutNumber] ?? null;
    this.#draw(0);
  }
}
