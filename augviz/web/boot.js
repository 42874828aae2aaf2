// The Streamlit component's entry. Fetching the modules one by one would double the
// wait for the first picture, so they come packed in the app's first message, and
// each call is passed on to mount.js once they are linked.

/** @import { Component } from "./mount.js" */

/** @type {Promise<(component: Component) => void> | undefined} */
let linking;

/**
 * Runs what `module_script` made of hosts/linked.js.
 * @param {string} html
 * @returns {NonNullable<typeof linking>}
 */
function link(html) {
  return new Promise((resolve) => {
    const holder = document.createElement("div");
    holder.addEventListener("linked", (event) => {
      holder.remove();
      resolve(/** @type {CustomEvent} */ (event).detail);
    });
    holder.append(document.createRange().createContextualFragment(html));
    document.head.append(holder);
  });
}

/** @param {Component} component */
export default function boot(component) {
  const data = JSON.parse(new TextDecoder().decode(component.data));
  if (data.modules) linking ??= link(data.modules);
  linking?.then((mount) => mount({ ...component, data }));
}
