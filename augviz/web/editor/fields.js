// The inspector's fields, and what they accept: a node's name, or a candidate's cost and weight.

import { button, element } from "../dom.js";
import { changeLink, rename } from "./edits.js";

/** @import { Editor } from "./editor.js" */
/** @import { Sheet } from "./store.js" */

const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const FIELDS = {
  Name: { pattern: /\S/, hint: "A name cannot be empty." },
  Cost: {
    pattern: /^(\d{1,99}(\.\d{0,99})?|\.\d{1,99})(e[-+]?\d{1,2})?$|^\d{1,99}\/0*[1-9]\d{0,99}$/i,
    hint: "A cost is a number, 0 or more, such as 4, 2.5 or 1/3.",
  },
  Weight: { pattern: /^[1-9]\d{0,11}$/, hint: "A weight is a whole number, 1 or more." },
};

/** Returns the controls for the editor's selection. @param {Editor} editor @param {Sheet} sheet @returns {HTMLElement[]} */
export function fieldsFor(editor, sheet) {
  const { nodes, edges, links } = editor.selection;
  const count = nodes.length + edges.length + links.length;
  const remove = button(count > 1 ? `Delete ${count}` : "Delete", () => editor.removeSelection());

  /**
   * @param {keyof typeof FIELDS} name @param {string} value @param {(sheet: Sheet, value: string) => Sheet} change
   * @param {(value: string) => string} objection to a value of the right form; empty if there is none
   */
  const field = (name, value, change, objection = () => "") => {
    const input = element("input", { value, size: name === "Name" ? 10 : 5, autocomplete: "off" });
    input.addEventListener("change", () => {
      const typed = input.value.trim();
      const text = name !== "Name" && THOUSANDS.test(typed) ? typed.replaceAll(",", "") : typed;
      input.setCustomValidity(FIELDS[name].pattern.test(text) ? objection(text) : FIELDS[name].hint);
      if (input.isConnected ? input.reportValidity() : input.validity.valid)
        editor.apply((now) => change(now, text), editor.selection);
    });
    input.addEventListener("input", () => input.setCustomValidity(""));
    return element("label", {}, name, input);
  };

  if (count !== 1) return count ? [remove] : [];
  if (nodes.length) {
    const { label } = sheet.nodes[nodes[0]];
    const clash = (/** @type {string} */ name) =>
      name !== label && editor.sheet.nodes.some((node, at) => at !== nodes[0] && node.label === name)
        ? `Another node is called “${name}”.`
        : "";
    return [field("Name", label, (now, name) => rename(now, nodes[0], name), clash), remove];
  }
  const link = sheet.links?.[links[0]];
  if (!link) return [remove];
  return [
    field("Cost", link.cost, (now, cost) => changeLink(now, links[0], { cost })),
    field("Weight", link.weight, (now, weight) => changeLink(now, links[0], { weight })),
    remove,
  ];
}
