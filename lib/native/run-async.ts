/** Runs a task with its steps on another thread. */
import { LinalgError } from "../core/errors.js";
import { settings } from "../core/settings.js";
import { onAbort } from "./abort.js";
import { addon, type Outcome, setAlgorithms } from "./addon.js";
import { chosenAlgorithms } from "./configure.js";
import { typedFailure } from "./failure.js";
import { enterScope, Scope } from "./scope.js";
import { closeScope, type Step, type Task } from "./task.js";

/** For this long after the event loop's last turn, tiny steps are run without leaving it. */
const TURN_MILLISECONDS = 0.5;

let lastJobId = 0;

/** The time in microseconds, which orders the jobs of all Workers; never the same twice here. */
function newJobId(): number {
  return (lastJobId = Math.max(lastJobId + 1, Date.now() * 1000));
}

class Job<Result> {
  private readonly id = newJobId();
  private readonly algorithms = chosenAlgorithms();
  private stopListening: (() => void) | undefined;
  private isAborted = false;

  constructor(
    private readonly task: Task<Result>,
    private readonly scope: Scope,
    private readonly signal: AbortSignal | undefined,
    /** Where the call came from, which the stack of an error has lost. */
    private readonly origin: Error,
    private readonly resolve: (result: Result) => void,
    private readonly reject: (reason: unknown) => void,
  ) {}

  start(): void {
    if (this.signal) this.stopListening = onAbort(this.signal, () => this.abort());
    // The first step always leaves the thread, so that the caller can still abort it.
    this.advance(undefined, 0);
  }

  /** Resumes the task until a step leaves this thread, as each does from the time `turnEnd`. */
  private advance(outcome: Outcome, turnEnd: number): void {
    const { algorithms } = settings;
    setAlgorithms(this.algorithms);
    try {
      for (let next: { outcome: Outcome } | undefined = { outcome }; next;) {
        const state = this.resume(next.outcome);
        if (state.done) {
          this.finish();
          return this.resolve(state.value);
        }
        next = this.submit(state.value, performance.now() < turnEnd);
      }
    } catch (error) {
      this.fail(error);
    } finally {
      setAlgorithms(algorithms);
    }
  }

  private resume(outcome: Outcome): IteratorResult<Step, Result> {
    this.signal?.throwIfAborted();
    const outer = enterScope(this.scope);
    try {
      return this.task.next(outcome);
    } finally {
      enterScope(outer);
    }
  }

  /** Returns the outcome of a step that ran at once. Any other resumes the job when it ends. */
  private submit({ routine, args }: Step, mayRunHere: boolean): { outcome: Outcome } | undefined {
    let isSubmitting = true;
    let immediate: { failure: unknown; outcome: Outcome } | undefined;
    const done = (failure: unknown, outcome: Outcome): void => {
      if (isSubmitting) immediate = { failure, outcome };
      else if (failure) this.fail(typedFailure(routine.name, failure));
      else this.advance(outcome, performance.now() + TURN_MILLISECONDS);
    };
    try {
      addon().submit(routine.name, args, this.id, mayRunHere, done);
      if (immediate?.failure) throw immediate.failure;
    } catch (failure) {
      throw typedFailure(routine.name, failure);
    }
    isSubmitting = false;
    return immediate;
  }

  private abort(): void {
    this.isAborted = true;
    this.reject(this.signal?.reason);
    // A step that has started still uses the temporaries; the job is finished when it ends.
    if (addon().cancel(this.id)) this.finish();
  }

  private fail(error: unknown): void {
    if (!this.isAborted && error instanceof LinalgError) {
      error.stack += this.origin.stack?.replace(/^.*/, "") ?? "";
    }
    this.finish();
    this.reject(error);
  }

  private finish(): void {
    this.stopListening?.();
    closeScope(this.scope);
  }
}

/** How a task is run. */
export interface RunOptions {
  signal?: AbortSignal;
  /** See `Scope`. */
  readsInPlace?: boolean;
}

/** The task runs up to its first step during this call, and must read its operands by then. */
export function runAsync<Result>(task: Task<Result>, options: RunOptions = {}): Promise<Result> {
  const origin = new Error();
  return new Promise((resolve, reject) => {
    const scope = new Scope(true, options.readsInPlace);
    new Job(task, scope, options.signal, origin, resolve, reject).start();
  });
}
