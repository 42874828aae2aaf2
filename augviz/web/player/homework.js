// A story whose answer is hidden: the player holds only the task, and gets the other stages when the student asks.

/** @import { Story } from "../types.js" */

export const TASK_STAGE = "Input";

/** Returns the task, and the rest in the form that `Player.extend` takes. @param {Story} story @returns {Story[]} */
export function splitAfterTask(story) {
  /** @param {(stage: string) => boolean} belongs */
  const part = (belongs) => ({
    ...story,
    stages: story.stages.filter(belongs),
    code: story.code.filter(([, stage]) => belongs(stage)),
    steps: story.steps.filter(({ stage }) => belongs(stage)),
  });
  return [{ ...part((stage) => stage === TASK_STAGE), details: [] }, part((stage) => stage !== TASK_STAGE)];
}
