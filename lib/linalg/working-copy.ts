/** The copy that LAPACK may overwrite. Making it also refuses NaN and Infinity. */
import { NonFiniteError } from "../core/errors.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { expected } from "../core/wording.js";
import { stridedArgs } from "../native/layout.js";
import type { Allocator } from "../native/memory.js";
import { Routine } from "../native/routine.js";
import type { Task } from "../native/task.js";

/** What is read: all, or the lower or upper triangle with its diagonal. */
export type Part = "A" | "L" | "U";

/** A finite column-major copy. */
export interface WorkingCopy {
  readonly matrix: Handle;
  /** The 1-norm of the copy, in float64. Infinity if that overflows. */
  readonly norm: number;
}

const loadRoutine = new Routine("load");

/** Throws for the first NaN or Infinity of a handle. A slow scan, for when one is suspected. */
export function checkFinite(operation: string, a: Handle): void {
  const data = numbersOf(a);
  const { lanes } = a.type;
  for (let col = 0; col < a.ncols; col++) {
    for (let row = 0; row < a.nrows; row++) {
      const first = a.indexOf(row, col) * lanes;
      const value = Number.isFinite(data[first]) ? data[first + lanes - 1] : data[first];
      if (Number.isFinite(value)) continue;
      const message = expected(operation, "finite elements", `${value} at (${row}, ${col})`);
      throw new NonFiniteError(message, row, col);
    }
  }
}

/** Copies `part` of a floating matrix, with zeros elsewhere. */
export function* workingCopy(
  operation: string,
  a: Handle,
  allocate: Allocator,
  part: Part = "A",
): Task<WorkingCopy> {
  const matrix = allocate(a.type, a.nrows, a.ncols);
  const args = [a.type.code, ...stridedArgs(a), ...stridedArgs(matrix), a.conjugated, part];
  const norm = (yield { routine: loadRoutine, args }) as number;
  if (!Number.isFinite(norm)) checkFinite(operation, matrix);
  return { matrix, norm };
}
