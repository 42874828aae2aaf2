// The Streamlit component. `data.role` says which part of the page this one is; it is
// called again on each change.

import { Editor } from "./editor/editor.js";
import { store } from "./editor/store.js";
import { Finder } from "./finder.js";
import { historyFetcher } from "./hosts/fetch_history.js";
import { StreamlitPlayer } from "./hosts/streamlit.js";
import { BrowserStorage } from "./browser_storage.js";
import { PathsPanel } from "./paths/panel.js";
import { Picker } from "./picker.js";

/**
 * @typedef {{data: any, parentElement: HTMLElement, setStateValue: (name: string,
 *   value: unknown) => void}} Component
 */
/** @typedef {{update: (data: any) => void, stop?: () => void}} Part */
/**
 * @typedef {(parent: HTMLElement, data: any, send: Component["setStateValue"]) => Part} Maker
 */

/** @type {Map<HTMLElement, Part & {send: Component["setStateValue"]}>} */
const parts = new Map();

/** @type {Record<string, Maker>} */
const MAKERS = {
  player: (parent, first, send) => new StreamlitPlayer(parent, first, send),

  editor(parent, { look }) {
    const editor = new Editor(parent, look);
    return {
      update: ({ live, ground }) => editor.setLive(live, ground),
      stop: () => editor.alive.abort(),
    };
  },

  picker(parent, { look }, send) {
    // Quick clicks can reach the server in one message, so each message holds the last
    // few.
    /** @type {[number, string][]} */
    let clicks = [];
    const picker = new Picker(parent, look, (token) => {
      const lastTime = clicks.at(-1)?.[0] ?? 0;
      const time = Math.max(Date.now(), lastTime + 1);
      clicks = [...clicks.slice(-30), [time, token]];
      send("clicks", clicks);
    });
    return { update: (data) => picker.show(data) };
  },

  paths: (parent, { look }) => new PathsPanel(parent, look),

  finder: (parent, first, send) => new Finder(parent, first, send),

  fetch_history(_parent, _data, send) {
    historyFetcher.send = send;
    setTimeout(() => historyFetcher.deliver()); // the player may have asked already
    return { update: ({ reply }) => historyFetcher.hear(reply) };
  },

  browser_storage: (_parent, _data, send) => new BrowserStorage(send),
};

/** @param {Component} component */
export function mount({ data, parentElement, setStateValue }) {
  for (const [parent, part] of parts) {
    if (parent.isConnected) continue;
    part.stop?.();
    parts.delete(parent);
  }
  let part = parts.get(parentElement);
  if (!part) {
    const send = (/** @type {string} */ name, /** @type {unknown} */ value) =>
      parts.get(parentElement)?.send(name, value);
    part = Object.assign(MAKERS[data.role](parentElement, data, send), {
      send: setStateValue,
    });
    parts.set(parentElement, part);
  }
  part.send = setStateValue;
  part.update(data);
  if (data.look) store.dispatchEvent(new Event("shown"));
}
