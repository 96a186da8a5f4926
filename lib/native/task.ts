/**
 * An algorithm is a generator that yields native calls, so one text serves the synchronous method
 * and its Async twin. Code between the steps runs on the JavaScript thread: keep it to O(n).
 */
import { type Outcome, Routine, type Step, type Task } from "./routine.js";
import { enterScope, Scope } from "./scope.js";
import { keepSpare } from "./recycling/spares.js";

export type { Step, Task };

/** Ends a run: its temporaries become free. */
export function closeScope(scope: Scope): void {
  scope.borrowed?.forEach(keepSpare);
}

/** Runs a task to its end on this thread. A step that fails ends the task. */
export function runSync<Result>(task: Task<Result>): Result {
  const scope = new Scope(false);
  const outer = enterScope(scope);
  try {
    let state = task.next();
    while (!state.done) state = task.next(state.value.routine.call(...state.value.args));
    return state.value;
  } finally {
    enterScope(outer);
    closeScope(scope);
  }
}

const batch = new Routine("batch");

/** A batch travels as one argument list, which must fit the stack. */
const LARGEST_BATCH = 256;

function* runBatch(steps: Step[]): Task<Outcome[]> {
  if (steps.length === 1) return [yield steps[0]];
  const args = steps.flatMap((step) => [step.routine.name, step.args.length, ...step.args]);
  const flat = (yield { routine: batch, args }) as number[];
  let next = 0;
  return steps.map(() => {
    const count = flat[next];
    const outputs = flat.slice(next + 1, (next += count + 1));
    return count > 1 ? outputs : outputs[0];
  });
}

/**
 * Runs independent tasks side by side: in each round every task takes one step, each step on one
 * thread. No task may write what another reads or writes.
 */
export function* together<Result>(tasks: Task<Result>[]): Task<Result[]> {
  const states = tasks.map((task) => task.next());
  for (;;) {
    const waiting = [...states.keys()].filter((i) => !states[i].done).slice(0, LARGEST_BATCH);
    if (waiting.length === 0) return states.map((state) => state.value as Result);
    const outcomes = yield* runBatch(waiting.map((i) => states[i].value as Step));
    waiting.forEach((i, position) => (states[i] = tasks[i].next(outcomes[position])));
  }
}
