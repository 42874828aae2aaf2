// The Streamlit component. `data.role` says which part of the page this one is; it is called again on each change.

import { download, element } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { store } from "./editor/store.js";
import { Picker } from "./picker.js";
import { Player } from "./player/player.js";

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
  player(parent, first, send) {
    let now = { ...first, id: "" };
    let downloaded = first.download?.id;
    const fromServer = {
      request: (/** @type {string} */ kind, /** @type {number} */ step) =>
        send("request", { id: Date.now(), kind, step }),
      fragment: () => now.fragment,
    };
    const player = new Player(parent, first.look, {
      plotly: () => loadPlotly(first.plotly),
      ...(first.course ? {} : fromServer),
    });
    return {
      update(data) {
        if (data.id !== now.id) player.load(JSON.parse(data.stories), data);
        if (data.download && data.download.id !== downloaded) {
          downloaded = data.download.id;
          download(
            data.download.name,
            new Blob([Uint8Array.from(atob(data.download.content), (letter) => letter.charCodeAt(0))]),
          );
        }
        now = data;
      },
      stop: () => player.stop(),
    };
  },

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

  keeper(_parent, _data, send) {
    store.send = (edit) => send("edit", edit);
    const openLink = () => {
      const fragment = location.hash.slice(1);
      if (!/^v\d/.test(fragment)) return;
      // Once opened, the link must not win over later edits at a reload.
      history.replaceState(history.state, "", location.pathname + location.search);
      send("link", { id: Date.now(), fragment: fragment.slice(0, 2_000_001) });
    };
    window.addEventListener("hashchange", openLink);
    return {
      update(news) {
        store.hear(news, !/^#v\d/.test(location.hash));
        openLink();
        if (!news.drawn) setTimeout(() => send("drawn", Date.now()));
      },
      stop: () => window.removeEventListener("hashchange", openLink),
    };
  },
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
    parts.set(parentElement, (part = { ...MAKERS[data.role](parentElement, data, send), send: setStateValue }));
  }
  part.send = setStateValue;
  part.update(data);
}
