import { addon, type Outcome } from "./addon.js";
import { typedFailure } from "./failure.js";

export type { Outcome };

/** A routine that the addon has registered under `name`. */
export class Routine {
  private bound: ((...args: unknown[]) => Outcome) | undefined = undefined;

  constructor(readonly name: string) {}

  /** Runs it now, on this thread. */
  call(...args: unknown[]): Outcome {
    try {
      return (this.bound ??= addon().bind(this.name))(...args);
    } catch (failure) {
      throw typedFailure(this.name, failure);
    }
  }
}

/** One native call. */
export interface Step {
  readonly routine: Routine;
  readonly args: unknown[];
}

/** An algorithm in progress. Run another inside it with `yield*`. */
export type Task<Result> = Generator<Step, Result, Outcome>;
