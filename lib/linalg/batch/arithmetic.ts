/** Arithmetic on every member of a batch. The second operand may have a single member. */
import { chosenAlgorithms } from "../../native/configure.js";
import { combineMembers, type CombineMembersArgs, multiplyMembers } from "../../native/kernels.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { evaluate, Op, Term } from "../../ops/elementwise/index.js";
import { multiplyInto } from "../../ops/product.js";
import { fill } from "../../ops/structure/fill.js";
import { type Members, uninitializedMembers } from "./members.js";
import { forEachMember, suitKernels } from "./settle.js";

/** Whether a kernel is to loop over BLAS or LAPACK. It makes the seam's choice for itself. */
export function usesLapack(): boolean {
  return chosenAlgorithms() === "lapack";
}

/** Members of m×n, to which a single row or column of either operand is repeated. */
export function* combined(
  how: CombineMembersArgs["how"],
  a: Members,
  b: Members,
  m: number,
  n: number,
): Task<Members> {
  const x = uninitializedMembers(a.type, a.count, m, n);
  if (x.storage.size === 0) return x;
  if (!suitKernels(x)) {
    yield* forEachMember(everyIndex(a.count), (i) =>
      how === "copy"
        ? copy(a.at(i), x.at(i))
        : evaluate(new Term(Op[how], a.at(i), b.at(i)), x.at(i)),
    );
    return x;
  }
  yield* combineMembers({
    how,
    m,
    n,
    a: a.storage,
    aRows: a.nrows,
    aIsRowMajor: a.isRowMajor,
    b: b.storage,
    bRows: b.nrows,
    bIsRowMajor: b.isRowMajor,
    x: x.storage,
  });
  return x;
}

/** A column-major copy. */
export function packedMembers(a: Members): Task<Members> {
  return combined("copy", a, a, a.nrows, a.ncols);
}

function* everyIndex(count: number): Iterable<number> {
  for (let index = 0; index < count; index++) yield index;
}

/** The products A B. */
export function* multiplied(a: Members, b: Members): Task<Members> {
  const x = uninitializedMembers(a.type, a.count, a.nrows, b.ncols);
  if (x.storage.size === 0 || a.ncols === 0) {
    yield* fill(x.storage);
  } else if (suitKernels(a, b, x)) {
    yield* multiplyMembers({
      m: a.nrows,
      k: a.ncols,
      n: b.ncols,
      a: a.storage,
      aIsRowMajor: a.isRowMajor,
      b: b.storage,
      bIsRowMajor: b.isRowMajor,
      x: x.storage,
      usesLapack: usesLapack(),
    });
  } else {
    yield* forEachMember(everyIndex(a.count), (i) => multiplyInto(a.at(i), b.at(i), x.at(i)));
  }
  return x;
}
