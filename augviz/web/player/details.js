// The list that opens a step's folded steps.

import { element } from "../dom.js";

/** @import { Step, Story } from "../types.js" */

/** @typedef {{element: HTMLElement, select: (detail: number) => void}} DetailChooser */

/**
 * @param {Story} story
 * @param {Step} step
 * @param {(detail: number) => void} open
 * @returns {DetailChooser | null}
 */
export function detailChooser(story, { details = [] }, open) {
  if (!details.length) return null;
  const prompt = element("option", { value: -1 }, "Open one in detail…");
  const options = details.map((detail) =>
    element("option", { value: detail }, story.details[detail].name ?? ""),
  );
  const list = element(
    "select",
    { "aria-label": "Open a folded one" },
    prompt,
    ...options,
  );
  list.addEventListener("change", () => open(Number(list.value)));
  return {
    element: list,
    select(detail) {
      list.selectedIndex = details.indexOf(detail) + 1;
    },
  };
}
