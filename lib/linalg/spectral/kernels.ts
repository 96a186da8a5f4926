/** The addon's spectral kernels. Their matrices are column-major, with no gaps and no offset. */
import type { Handle } from "../../core/handle.js";
import { Routine } from "../../native/routine.js";
import type { Task } from "../../native/task.js";

const unitEigenvectorsRoutine = new Routine("unitEigenvectors");
const complexSchurRoutine = new Routine("complexSchur");
const divideColumnsRoutine = new Routine("divideColumns");

/** Writes complex eigenvectors of length 1, from LAPACK's packing. A complex one may be `out`. */
export function* unitEigenvectors(packed: Handle, values: Handle, out: Handle): Task<void> {
  const args = [packed.type.code, packed.nrows, packed.data, values.data, out.data];
  yield { routine: unitEigenvectorsRoutine, args };
}

/** Writes the complex T and Q of a real Schur form. */
export function* complexSchur(realT: Handle, realQ: Handle, t: Handle, q: Handle): Task<void> {
  const args = [t.type.code, t.nrows, realT.data, realQ.data, t.data, q.data];
  yield { routine: complexSchurRoutine, args };
}

/** Divides each column by its entry of a real vector. */
export function* divideColumns(a: Handle, divisors: Handle): Task<void> {
  const args = [a.type.code, a.nrows, a.ncols, a.data, divisors.data];
  yield { routine: divideColumnsRoutine, args };
}
