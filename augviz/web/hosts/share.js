// The app's Share button: a link to the instance, open at the step that is shown.

import { button, element } from "../dom.js";

/** @import { Player } from "../player/player.js" */

/** @param {Player} player @param {string} fragment empty if too long for a link @param {() => void} saveFile */
export function showShareLink(player, fragment, saveFile) {
  if (!fragment) {
    const save = button("Save the file", saveFile);
    player.notice.show("This instance is too large for a link. Send the file instead.", save);
    return;
  }
  const field = element("input", { readonly: "", "aria-label": "Share link" });
  const { step, detail } = player.place;
  const folded = detail === null ? "" : `.${detail + 1}`;
  field.value = `${location.origin}${location.pathname}#${fragment}.${step + 1}${folded}`;
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(field.value);
      copy.textContent = "Copied";
    } catch {
      field.select();
    }
  });
  player.notice.show("This link holds the instance, its options and this step.", field, copy);
  field.select();
}
