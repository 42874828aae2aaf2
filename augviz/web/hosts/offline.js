// The player in exported HTML, started from the data that augviz/export/page.py puts
// beside it.

import { mountPlayer } from "../player/index.js";
import { forwardUnclaimedKeys } from "./keys.js";

/** @import { Programme } from "../player/index.js" */
/** @import { Look } from "../types.js" */

/** @param {string} title */
function showTitle(title) {
  document.title = title;
  document.querySelector("h1")?.replaceChildren(title);
}

/**
 * @param {HTMLElement} parent
 * @param {{programme: Programme, look: Look, ownsPage: boolean}} data
 */
export default function start(parent, { programme, look, ownsPage }) {
  const onReveal = () => ownsPage && showTitle(programme.title ?? "");
  const player = mountPlayer(parent, programme, { look, onReveal });
  if (ownsPage) forwardUnclaimedKeys(player);
}
