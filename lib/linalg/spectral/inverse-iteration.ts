/**
 * An eigenvector of the balanced matrix can be far from one of the original, though the eigenvalue
 * is better than any that could be found without balancing. This finds such vectors afresh.
 */
import { type Complex, complex } from "../../core/complex.js";
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { latrs } from "../../lapack/steps.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { evaluate, Op, Term } from "../../ops/elementwise/index.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { Reduction } from "../../ops/reduce/kinds.js";
import { columnTotals } from "../../ops/reduce/totals.js";
import { converted, laneView } from "../../ops/structure/convert.js";
import { fill } from "../../ops/structure/fill.js";
import type { Eigensystem, SchurFactors } from "../../seam/spectral.js";
import { exponentOf, rescale } from "../exponents.js";
import { normalized } from "./eigenvectors.js";
import { arbitraryVector } from "./probes.js";
import { schur } from "./schur.js";

/** The columns whose ‖A v − λ v‖₁ is above `slack` times what rounding errors in A account for. */
function* strayColumns(a: Handle, values: Handle, vectors: Handle, slack: number): Task<number[]> {
  const n = a.nrows;
  const residuals = temporary(a.type, n, n);
  yield* evaluate(new Term(Op.mul, vectors, values.transposed()), residuals);
  yield* multiplyInto(a, vectors, residuals, 1, -1);
  const errors = numbersOf(yield* columnTotals(Reduction.AbsSum, residuals));
  const lengths = numbersOf(yield* columnTotals(Reduction.AbsSum, vectors));
  release(residuals);
  const columns = Array.from({ length: n }, (_, j) => j);
  const longest = columns.reduce((most, j) => (lengths[j] > most ? lengths[j] : most), 1);
  const unit = a.type.epsilon * (yield* norm(a, "one")) * longest;
  const bound = slack * Math.max(8, 2 * Math.sqrt(n)) * unit;
  return columns.filter((j) => !(errors[j] <= bound && lengths[j] > 0.5));
}

function* bringToUnitSize(x: Handle): Task<void> {
  yield* rescale(x, -exponentOf(yield* norm(x, "max")));
}

/**
 * Overwrites a column with (Mᴴ M)⁻¹ times an arbitrary one, for M = A − λ or its adjoint. That lies
 * along the vectors with the least residual, and differs between the seeds of a repeated λ.
 */
function* iterate(
  { q, t, eigvals }: SchurFactors,
  value: Complex,
  isLeft: boolean,
  seed: number,
  column: Handle,
): Task<void> {
  const n = t.nrows;
  // Pivots below the rounding error in λ count as equal, so that none of them takes all the weight.
  const least = t.type.epsilon * Math.hypot(value.re, value.im);
  for (let i = 0; i < n; i++) {
    const { re, im } = readElement(eigvals, i, 0) as Complex;
    const pivot = complex(re - value.re, im - value.im);
    writeElement(t, i, i, Math.hypot(pivot.re, pivot.im) < least ? complex(least, 0) : pivot);
  }
  const x = yield* arbitraryVector(t.type, n, seed);
  for (const trans of isLeft ? (["N", "C"] as const) : (["C", "N"] as const)) {
    yield* latrs("U", trans, "N", n, t, x);
    yield* bringToUnitSize(x);
  }
  yield* copy(yield* multiply(q, x, temporary), column);
  release(x);
}

/** Gives a real matrix's real eigenvalue a real vector, and the second of a pair the conjugate. */
function* restoreSymmetry(values: Handle, vectors: Handle): Task<void> {
  const column = (j: number): Handle => vectors.block(0, j, vectors.nrows, 1);
  yield* normalized(vectors, values);
  for (let j = 0; j < values.nrows; j++) {
    const { im } = readElement(values, j, 0) as Complex;
    if (im === 0) yield* fill(laneView(column(j), 1));
    if (im < 0) yield* copy(column(j - 1).conjugate(), column(j));
  }
}

/**
 * Replaces the vectors that have large residuals in a scaled copy. False if some still do, which
 * shows that the eigenvalues are at fault.
 */
export function* mendEigenvectors(
  operation: string,
  a: Handle,
  { values, left, right }: Eigensystem,
): Task<boolean> {
  const whole = a.type.isComplex ? a : yield* converted(a, values.type, temporary);
  let form: SchurFactors | undefined;
  for (const vectors of [left, right]) {
    if (!vectors) continue;
    const isLeft = vectors === left;
    const problem = [
      isLeft ? whole.adjoint() : whole,
      isLeft ? yield* packed(values.conjugate(), temporary) : values,
      vectors,
    ] as const;
    const strays = yield* strayColumns(...problem, 1);
    if (strays.length === 0) continue;
    form ??= yield* schur(operation, a, temporary, true);
    for (const j of strays) {
      const value = readElement(values, j, 0) as Complex;
      yield* iterate(form, value, isLeft, j, vectors.block(0, j, a.nrows, 1));
    }
    if (!a.type.isComplex) yield* restoreSymmetry(values, vectors);
    yield* normalized(vectors, values);
    if ((yield* strayColumns(...problem, 2)).length > 0) return false;
  }
  return true;
}
