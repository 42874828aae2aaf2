// The entry of the app's packed modules, which hands the component to boot.js.

import { mount } from "../mount.js";

/** @param {HTMLElement} holder */
export default function announce(holder) {
  holder.dispatchEvent(new CustomEvent("linked", { detail: mount }));
}
