// The Streamlit component. `data.role` says which part of the page this one is; it is called again on each change.

import { element } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { Keeper } from "./keeper.js";
import { Picker } from "./picker.js";
import { Screening } from "./screening.js";

/** @typedef {{data: any, parentElement: HTMLElement, setStateValue: (name: string, value: unknown) => void}} Component */
/** @typedef {{update: (data: any) => void, stop?: () => void}} Part */
/** @typedef {(parent: HTMLElement, data: any, send: (name: string, value: unknown) => void) => Part} Maker */

/** @type {Map<HTMLElement, Part & {send: Component["setStateValue"]}>} */
const parts = new Map();
/** @type {Promise<any> | undefined} */
let plotlyLoading;

/** @param {string} path */
function loadPlotly(path) {
  plotlyLoading ??= new Promise((resolve) => {
    const script = element("script", { src: `${import.meta.url.split("/_stcore/")[0]}/${path}` });
    script.addEventListener("load", () => resolve(/** @type {any} */ (window).Plotly));
    document.head.append(script);
  });
  return plotlyLoading;
}

/** @type {Record<string, Maker>} */
const MAKERS = {
  player: (parent, first, send) => new Screening(parent, first, send, () => loadPlotly(first.plotly)),

  editor(parent, { look }) {
    const editor = new Editor(parent, look);
    return { update: ({ live }) => editor.setLive(live), stop: () => editor.alive.abort() };
  },

  picker(parent, { look }, send) {
    // Quick clicks can reach the server in one message, so each message holds the last few.
    /** @type {[number, string][]} */
    let clicks = [];
    const picker = new Picker(parent, look, (token) => {
      clicks = [...clicks.slice(-30), [Math.max(Date.now(), (clicks.at(-1)?.[0] ?? 0) + 1), token]];
      send("clicks", clicks);
    });
    return { update: (data) => picker.show(data) };
  },

  keeper: (_parent, _data, send) => new Keeper(send),
};

/** @param {Component} component */
export default function mount({ data, parentElement, setStateValue }) {
  for (const [parent, part] of parts) {
    if (parent.isConnected) continue;
    part.stop?.();
    parts.delete(parent);
  }
  let part = parts.get(parentElement);
  if (!part) {
    const send = (/** @type {string} */ name, /** @type {unknown} */ value) =>
      parts.get(parentElement)?.send(name, value);
    part = Object.assign(MAKERS[data.role](parentElement, data, send), { send: setStateValue });
    parts.set(parentElement, part);
  }
  part.send = setStateValue;
  part.update(data);
}
