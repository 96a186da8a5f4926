/** What a file in bench/rows/ declares. It exports `rows: Row[]`, and catalog.ts lists it. */
import type { Field, MatrixView } from "householder";

/** A result in a form that every side can give. */
export type Answer = MatrixView<Field> | number[][] | number;

/** One JavaScript way to do the work. */
export interface Contender<Result = unknown> {
  /** What is timed. A promise is awaited. */
  run(): Result;
  /** Turns the result into what is compared, where it is not that already. Not timed. */
  answer?(result: Awaited<Result>): Answer;
}

/** A Python expression over the inputs, `np`, `scipy`, `sl` (scipy.linalg) and `programs`. */
export interface PythonContender {
  run: string;
  /** As in Contender: an expression over the inputs and the result `r`. */
  answer?: string;
}

/** A row at one size. */
export interface Case {
  ours: Contender;
  /** Variables for the Python expressions. A string is passed as it is. */
  inputs?: Record<string, MatrixView<Field> | string>;
  /** By label. The fastest of these is the reference that `target` is measured against. */
  python?: Record<string, PythonContender>;
  /** By label; each is made only if it is to run. Without Python the fastest is the reference. */
  rivals?: Record<string, () => Contender | Promise<Contender>>;
  /** The largest difference between two sides' answers, relative to the largest element. */
  tolerance?: number;
  /** Floating-point operations in one run. */
  flops?: number;
}

/** One operation. */
export interface Row {
  name: string;
  /** The sizes of a default run. A sweep draws others, from anywhere between their extremes. */
  sizes: number[];
  /** The main size, at which `target` applies. */
  size: number;
  /** The least ratio of the reference's time to ours. */
  target?: number;
  /** Pure JavaScript rivals are left out above this size; 256 by default. */
  largestForRivals?: number;
  /** Timed by its mean over longer batches, so that rare collections count. */
  isProgram?: boolean;
  prepare(n: number): Case;
}

/** A measurement that is not a comparison of times. A file may export `probes: Probe[]`. */
export interface Probe {
  name: string;
  /** Measures in a fresh process that has `gc`, and returns the lines to print. */
  run(): string[] | Promise<string[]>;
}

/** The sizes of a full run, for work on square matrices. */
export const SQUARE_SIZES = [2, 4, 16, 64, 256, 1000, 2000];

/** Lets `answer` infer its parameter from `run`. */
export function contender<Result>(
  run: () => Result,
  answer?: Contender<Result>["answer"],
): Contender {
  return { run, answer };
}
