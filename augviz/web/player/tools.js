// The menus at the top right of the player: practise, present, share and save.

import { button, element, menu, setAttributes } from "../dom.js";
import { record, savePng, saveSvg } from "./saving.js";

/** @import { Player } from "./player.js" */

const FROM_THE_SERVER = {
  tex: "This step as TikZ",
  html: "The animation as one HTML file",
  json: "The instance as JSON",
  csv: "The chosen links as CSV",
  graphml: "The augmented graph as GraphML",
  pyvis: "The pyvis page",
};

/** @param {Player} player @returns {HTMLElement[]} */
export function tools(player) {
  const { host, story } = player;
  const predict = button("Predict, then see", () => {
    player.predicting = !player.predicting;
    setAttributes(predict, { "aria-pressed": String(player.predicting) });
    player.jump(player.index);
    player.tell(
      player.predicting ? "Questions are on. Step forward, and each stage asks you first." : "Questions are off.",
    );
  });
  setAttributes(predict, { "aria-pressed": String(player.predicting) });
  const contest = button("Beat the solver", () => player.compete(), { disabled: !story.game && "" });
  if (!story.game) contest.title = "This needs a small instance with an answer that raises edge connectivity by one.";

  const source = { stage: player.stage, caption: () => player.narration.textContent ?? "" };
  const name = () => `${story.title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60) || "augviz"}`;
  const video = () => {
    player.jump(0);
    player.setPlaying(true);
    player.recording = true;
    player.tell(
      "Recording while it plays, at the chosen speed. The video is saved at the end.",
      button("Stop and save", () => player.setPlaying(false)),
    );
    record(source, name(), () => {
      player.recording = player.playing;
      player.notice.hidden ||= !player.recording;
      return player.recording;
    });
  };
  const { request } = host;
  const saves = [
    button("This step as SVG", () => saveSvg(source, `${name()}-step-${player.index + 1}`)),
    button("This step as PNG", () => savePng(source, `${name()}-step-${player.index + 1}`)),
    button("The animation as a video", video),
    ...(request ? Object.entries(FROM_THE_SERVER).map(([kind, title]) => button(title, () => request(kind))) : []),
  ];
  return [
    menu("Practise", [predict, contest]),
    button("Present", () => player.present(), { title: "Full screen with large type (F)" }),
    ...(host.fragment ? [button("Share", () => share(player))] : []),
    menu("Save", saves),
  ];
}

/** @param {Player} player */
function share(player) {
  const fragment = player.host.fragment?.();
  if (!fragment) {
    player.tell(
      "This instance is too large for a link. Send the file instead.",
      button("Save the file", () => player.host.request?.("json")),
    );
    return;
  }
  const field = element("input", { readonly: "", "aria-label": "Share link" });
  const { step, detail } = player.place;
  const folded = detail === null ? "" : `.${detail + 1}`;
  field.value = `${location.origin}${location.pathname}#${fragment}.${step + 1}${folded}`;
  const copy = () =>
    navigator.clipboard?.writeText(field.value).then(
      () => (copier.textContent = "Copied"),
      () => field.select(),
    );
  const copier = button("Copy", copy);
  player.tell("This link holds the instance, its options and this step.", field, copier);
  field.select();
}
