// The menus at the top right of the player: practise, present and save, with whatever
// the host adds.

import { button, element, menu, setAttributes } from "../dom.js";
import { record, savePng, saveSvg } from "./downloads.js";

/** @import { Player } from "./player.js" */

/** @param {Player} player @returns {HTMLElement[]} */
export function tools(player) {
  const { host } = player;
  return [
    ...notesButton(player),
    ...practiceMenu(player),
    button("Present", () => player.present(), {
      title: "Full screen with large type (F)",
    }),
    ...(host.tools?.(player) ?? []),
    menu("Save", [...saveButtons(player), ...(host.saves?.(player) ?? [])]),
  ];
}

/** @param {Player} player */
function notesButton({ story: { notes = [] }, standalone, notice }) {
  if (!standalone || !notes.length) return [];
  const show = () => {
    notice.show("How the input was read and solved");
    notice.addRow(
      element(
        "ul",
        { class: "av-notes" },
        ...notes.map((note) => element("li", {}, note)),
      ),
    );
  };
  return [button(`Notes (${notes.length})`, show)];
}

/** A story of just a comparison has nothing to practise. @param {Player} player */
function practiceMenu(player) {
  if (player.story.stages.at(-1) === "Compare") return [];
  return [menu("Practise", [predictButton(player), contestButton(player)])];
}

/** @param {Player} player */
function predictButton(player) {
  const toggle = () => {
    player.predicting = !player.predicting;
    setAttributes(made, { "aria-pressed": String(player.predicting) });
    player.jump(player.index);
    player.notice.show(
      player.predicting
        ? "Questions are on. Step forward, and each stage asks you first."
        : "Questions are off.",
    );
  };
  const made = button("Predict, then see", toggle, {
    "aria-pressed": String(player.predicting),
  });
  return made;
}

/** @param {Player} player */
function contestButton(player) {
  const made = button("Beat the solver", () => player.compete());
  if (!player.story.game) {
    made.disabled = true;
    made.title =
      "This needs a small instance with an answer that raises edge connectivity " +
      "by one, or that joins terminals.";
  }
  return made;
}

/** @param {Player} player */
function saveButtons(player) {
  const source = {
    stage: player.stage,
    caption: () => player.commentary.text,
    credit: player.story.credit ?? "",
  };
  const name =
    player.story.title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60) || "augviz";
  const stepName = () => `${name}-step-${player.index + 1}`;
  const saveVideo = () => {
    player.jump(0);
    player.setPlaying(true);
    player.recording = true;
    const stop = button("Stop and save", () => player.setPlaying(false));
    player.notice.show(
      "Recording while it plays, at the chosen speed. The video is saved at the end.",
      stop,
    );
    record(source, name, () => {
      player.recording = player.playing;
      if (!player.recording) player.keyboard.keepingFocus(() => player.notice.hide());
      return player.recording;
    });
  };
  return [
    button("This step as SVG", () => saveSvg(source, stepName())),
    button("This step as PNG", () => savePng(source, stepName())),
    button("The animation as a video", saveVideo),
  ];
}
