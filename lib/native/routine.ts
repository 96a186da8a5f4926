import { addon, type Outcome } from "./addon.js";
import { typedFailure } from "./failure.js";

export type { Outcome };

/**
 * Numbers on their way to and from the addon, which reads and writes them in place. That is quicker
 * than Node-API's reading of each argument, or its building of an array.
 */
export const registers: Float64Array = new Float64Array(64);

/** A value for a register. Anything but a number or a flag is NaN, and is never converted. */
export function asNumber(value: unknown): number {
  return typeof value === "number" ? value : typeof value === "boolean" ? +value : NaN;
}

/** The addon leaves several outputs in the registers, after their count. */
function outputsInRegisters(): number[] {
  const outputs = new Array<number>(registers[0]);
  for (let i = 0; i < outputs.length; i++) outputs[i] = registers[i + 1];
  return outputs;
}

/** A routine that the addon has registered under `name`. */
export class Routine {
  private bound: ((...args: unknown[]) => Outcome | null) | undefined = undefined;

  constructor(
    readonly name: string,
    /** Its numbers and flags are in the registers, and only its arrays are arguments. */
    private readonly readsRegisters = false,
  ) {}

  /** Runs it now, on this thread. */
  call(...args: unknown[]): Outcome {
    try {
      const outcome = (this.bound ??= addon().bind(this.name, registers, this.readsRegisters))(
        ...args,
      );
      return outcome === null ? outputsInRegisters() : outcome;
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
