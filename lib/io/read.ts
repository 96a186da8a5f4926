/** The public readers. */
import type { Field } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import type { DMatrix } from "../matrix/index.js";
import { dynamicResult } from "../matrix/define.js";
import { readMatrixMarket } from "./matrix-market/read.js";
import { Reading, type ReadOptions } from "./reading.js";
import { readFile } from "./stream/file.js";
import { type Job, runLater, runNow } from "./stream/job.js";
import { memorySource } from "./stream/source.js";

function matrixOf<T extends Field>(handle: Handle): DMatrix<T> {
  return dynamicResult(handle) as DMatrix<T>;
}

function* readAny(operation: string, path: string, options: unknown): Job<Handle> {
  const reading = new Reading(operation, options, path);
  return yield* readFile(operation, path, (source) => readMatrixMarket(reading, source));
}

/** Reads a matrix from a file. */
export async function readMatrix<T extends Field = "float64">(
  path: string,
  options?: ReadOptions<T>,
): Promise<DMatrix<T>> {
  return matrixOf(await runLater(readAny("readMatrix", path, options)));
}

/** {@link readMatrix}, blocking this thread. */
export function readMatrixSync<T extends Field = "float64">(
  path: string,
  options?: ReadOptions<T>,
): DMatrix<T> {
  return matrixOf(runNow(readAny("readMatrixSync", path, options)));
}

/** Reads a matrix from Matrix Market text. */
export function parseMatrixMarket<T extends Field = "float64">(
  text: string | Uint8Array,
  options?: ReadOptions<T>,
): DMatrix<T> {
  const reading = new Reading("parseMatrixMarket", options);
  return matrixOf(runNow(readMatrixMarket(reading, memorySource(Buffer.from(text)))));
}
