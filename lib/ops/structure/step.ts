/**
 * The operations in this folder do small work at once and describe large work as a step. That
 * gives each a direct form, without a generator's cost, and a form for tasks.
 */
import type { Outcome } from "../../native/routine.js";
import type { Step, Task } from "../../native/task.js";

/** Up to this many elements a loop here beats a call to the addon. */
export const LARGEST_SMALL = 100;

/** Runs what is left to do, on this thread. */
export function finishNow(step: Step | undefined): Outcome {
  return step?.routine.call(...step.args);
}

/** Runs what is left to do, as a step of a task. */
export function* finish(step: Step | undefined): Task<Outcome> {
  return step && (yield step);
}
