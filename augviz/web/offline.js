// Starts the player in an exported page, from the data that the page holds.

import { element } from "./dom.js";
import { Player } from "./player/player.js";

/** @param {string} id */
function held(id) {
  return document.getElementById(id)?.textContent ?? "";
}

async function plotly() {
  const packed = Uint8Array.from(atob(held("plotly")), (letter) => letter.charCodeAt(0));
  const source = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  document.head.append(element("script", {}, source));
  return /** @type {any} */ (window).Plotly;
}

const { look, stories, course } = JSON.parse(held("data"));
const player = new Player(/** @type {HTMLElement} */ (document.querySelector("main")), look, { plotly });
player.load(stories, { course, title: document.title });
