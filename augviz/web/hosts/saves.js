// What the app adds to the Save menu: a row for each kind of thing, with its formats
// side by side.

import { button, checkbox, element } from "../dom.js";
import { rerouted } from "../player/arrangement.js";

/** @import { Player } from "../player/player.js" */
/** @import { Story, View } from "../types.js" */

/** @type {Record<string, [kind: string, text: string, name: string][]>} */
const ROWS = {
  "For teaching": [
    ["figure", "Figure…", "A figure for a slide or a paper…"],
    ["steps", "Steps…", "Pick steps for a handout, slides or a lesson…"],
    ["html", "HTML", "The animation as one HTML file"],
  ],
  "The answer": [
    ["report", "Report", "Report to print, with maps and the case for each link"],
    ["csv", "CSV", "The chosen links as CSV"],
    ["proof", "Proof", "Proof as JSON"],
  ],
  "The new network": [
    ["geojson", "GeoJSON", "The network and its new links as GeoJSON, for a GIS"],
    ["graphml", "GraphML", "The augmented graph as GraphML"],
    ["pyvis", "pyvis", "The pyvis page"],
  ],
  "The question": [
    ["json", "JSON", "The instance as JSON"],
    ["lp", "LP model", "LP model for another solver"],
    ["mps", "MPS model", "MPS model for another solver"],
  ],
};
const FIGURES = { pdf: "PDF", svg: "SVG", png: "PNG", tex: "TikZ" };
const GIVE_THE_ANSWER_AWAY = ["The answer", "The new network"];

/** @param {boolean} hidesAnswer @param {(kind: string) => void} save */
export function saveRows(hidesAnswer, save) {
  const shown = Object.entries(ROWS).filter(
    ([title]) => !hidesAnswer || !GIVE_THE_ANSWER_AWAY.includes(title),
  );
  return shown.map(([title, files]) =>
    element(
      "div",
      { role: "group", "aria-label": title, class: "av-save-row" },
      element("span", {}, title),
      ...files.map(([kind, text, name]) =>
        button(text, () => save(kind), { "aria-label": name, title: name }),
      ),
    ),
  );
}

/**
 * Asks which of the panes in sight a figure is to hold, how wide, and in which form.
 * @param {Player} player @param {(kind: string, figure: object) => void} save
 */
export function showFigureChoices(player, save) {
  const { slots } = player.stage;
  const pictures = slots.filter(({ view }) => view?.scene);
  const chosen = new Set(pictures.length ? pictures : slots);
  const width = element("input", { size: 6, placeholder: "auto" });
  const saving = (/** @type {string} */ kind) => () => {
    const views = slots.flatMap((slot) => (chosen.has(slot) && slot.view) || []);
    save(kind, { ...drawn(player.story, views), width: width.value.trim() || null });
  };
  const buttons = Object.entries(FIGURES).map(([kind, text]) =>
    button(text, saving(kind)),
  );
  const boxes = slots.map((slot) =>
    checkbox(slot.title.textContent ?? "", chosen.has(slot), (isChecked) => {
      if (isChecked) chosen.add(slot);
      else chosen.delete(slot);
      for (const made of buttons) made.disabled = !chosen.size;
    }),
  );
  player.notice.show("The bare pictures, cropped, with 8 pt type.", ...buttons);
  player.notice.addRow(...boxes, element("label", {}, "Width in cm", width));
  buttons[0].focus();
}

/**
 * Returns all that it takes to draw some views, since the browser makes up many.
 * @param {Story} story @param {View[]} shown
 */
function drawn({ scenes, heat }, shown) {
  const views = shown.map((view) =>
    view.cells
      ? { kind: "heat", scene: "", heat: view.cells.view }
      : rerouted(scenes[view.scene], view),
  );
  const used = views
    .filter(({ scene }) => scene)
    .map(({ scene }) => [
      scene,
      { ...scenes[scene], map: undefined, laidOut: undefined },
    ]);
  const table = shown.find(({ cells }) => cells)?.cells?.heat ?? heat;
  return { views, story: { scenes: Object.fromEntries(used), heat: table } };
}
