/** Runs a task with its steps on another thread. */
import { addon, type Outcome } from "./addon.js";
import { typedFailure } from "./failure.js";
import { enterScope, Scope } from "./scope.js";
import { closeScope, type Step, type Task } from "./task.js";

function submit({ routine, args }: Step): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    addon().submit(routine.name, args, (error, outcome) =>
      error ? reject(error) : resolve(outcome),
    );
  });
}

/** The task runs up to its first step during this call, and must read its operands by then. */
export async function runAsync<Result>(task: Task<Result>, signal?: AbortSignal): Promise<Result> {
  const scope = new Scope(true);
  const resume = (outcome: Outcome): IteratorResult<Step, Result> => {
    signal?.throwIfAborted();
    const outer = enterScope(scope);
    try {
      return task.next(outcome);
    } finally {
      enterScope(outer);
    }
  };
  try {
    let state = resume(undefined);
    while (!state.done) {
      const step = state.value;
      state = resume(
        await submit(step).catch((failure) =>
          Promise.reject(typedFailure(step.routine.name, failure)),
        ),
      );
    }
    return state.value;
  } finally {
    closeScope(scope);
  }
}
