/**
 * A reader or writer is a generator that yields its I/O, so one text serves sync and async.
 *
 * On the way to a .npy matrix no generator function is nested in another function. V8 gives each
 * such closure a map in the old generation, which is slow to make, and keeps all that it captures
 * from being recycled.
 */
// Fake timers replace the global, and jsdom has none.
import timers from "node:timers";

/** Taken at load, since some fake timers replace the module's too. */
const { setImmediate } = timers;

/** One piece of I/O, in its blocking and its asynchronous form. */
export interface Action<Result> {
  now(): Result;
  later(): Promise<Result>;
}

/** A read or write in progress. Run another inside it with `yield*`. */
export type Job<Result> = Generator<Action<unknown>, Result, unknown>;

/** Does the action. Its failure is thrown inside the job. */
export function* perform<Result>(action: Action<Result>): Job<Result> {
  return (yield action) as Result;
}

/** Does what has no blocking form. */
export function asynchronously<Result>(later: () => Promise<Result>): Job<Result> {
  return perform({
    now() {
      throw new Error("a stream cannot be read synchronously");
    },
    later,
  });
}

/** The job that has nothing left to do. */
// eslint-disable-next-line require-yield
export function* finished<Result>(result: Result): Job<Result> {
  return result;
}

/** The job's result, or undefined if it fails. */
export function* attempt<Result>(job: Job<Result>): Job<Result | undefined> {
  try {
    return yield* job;
  } catch {
    return undefined;
  }
}

/** Resolves once the event loop has had a turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Lets the event loop run, where the job is asynchronous. */
export function pause(): Job<void> {
  return perform({ now() {}, later: nextTurn });
}

/** Runs a job to its end, blocking this thread. */
export function runNow<Result>(job: Job<Result>): Result {
  let state = job.next();
  while (!state.done) {
    let outcome: unknown;
    try {
      outcome = state.value.now();
    } catch (error) {
      state = job.throw(error);
      continue;
    }
    state = job.next(outcome);
  }
  return state.value;
}

/** Runs a job, up to its first action during this call. */
export async function runLater<Result>(job: Job<Result>): Promise<Result> {
  let state = job.next();
  while (!state.done) {
    state = await state.value.later().then(
      (outcome) => job.next(outcome),
      (error: unknown) => job.throw(error),
    );
  }
  return state.value;
}
