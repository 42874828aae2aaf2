// The Streamlit component's entry, which is sent with each of its parts. The modules
// and their style come once, in the app's first message, and each call is passed on to
// mount.js.

/** @import { Component } from "./mount.js" */

/** @type {((component: Component) => void) | undefined} */
let mount;

/** @param {string} html `packed_modules` of app/component.py */
function link(html) {
  const holder = document.createElement("div");
  holder.addEventListener("linked", (event) => {
    mount = /** @type {CustomEvent} */ (event).detail;
  });
  holder.append(document.createRange().createContextualFragment(html));
  document.body.prepend(holder);
}

/** @param {Component} component */
export default function boot(component) {
  const [head, ...texts] = new TextDecoder().decode(component.data).split("\0");
  const [data, names] = JSON.parse(head);
  texts.forEach((text, at) => (data[names[at]] = text));
  if (data.modules && !mount) link(data.modules);
  mount?.({ ...component, data });
}
