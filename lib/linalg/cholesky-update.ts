/** The Cholesky factorization of A ± X Xᴴ from that of A, without either matrix. */
import { NotPositiveDefiniteError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { gramNorm, updateCholesky } from "../native/kernels.js";
import { temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { packed } from "../ops/copy.js";
import { columnExponents, exponentOf, rescale, safeRange } from "./exponents.js";
import { largestPart, overflowError } from "./overflow.js";
import type { Candidate } from "./square/equilibrate.js";
import { Factorization } from "./square/factorization.js";
import { type Factors, reciprocalCondition } from "./square/factors.js";
import { workingCopy } from "./working-copy.js";

function* withEstimatedNorm(factors: Factors): Task<Factors> {
  const { norm } = yield* gramNorm({ l: factors.matrix });
  return { ...factors, norm: Math.max(norm, factors.norm) };
}

/**
 * The `norm` and `spread` of its factors are those of the diagonal of L Lᴴ, which do for scaling.
 * The true norm is estimated only with the condition.
 */
class UpdatedCholesky extends Factorization {
  protected override *estimateCondition(): Task<number> {
    return yield* reciprocalCondition(yield* withEstimatedNorm(this.factors));
  }

  /** Scaling the rows of L scales both sides of L Lᴴ. */
  protected override *equilibrate(): Task<Candidate | null> {
    const matrix = yield* packed(this.factors.matrix);
    const rows = yield* columnExponents(matrix.transposed());
    yield* rescale(matrix, 0, rows);
    const factors = yield* withEstimatedNorm({ ...this.factors, matrix, norm: 1 });
    return { system: { factors, rows, cols: rows }, rcond: yield* reciprocalCondition(factors) };
  }
}

/** The even exponent that keeps the result in the safe range, given X's largest element. */
function exponentFor({ norm, exponent }: Factors, x: Handle, largest: number): number {
  const { least, mostForMatrix } = safeRange(x.type);
  const size = Math.max(exponentOf(norm) - exponent, 2 * Math.log2(largest));
  if (size < exponentOf(least)) return -2 * Math.round(size / 2);
  const room = exponentOf(mostForMatrix / (2 * x.size + x.nrows + 1)) - size;
  return Math.min(0, 2 * Math.floor(room / 2));
}

/** Takes O(n²) operations for each column of X. */
export function* changeCholesky(
  operation: "update" | "downdate",
  old: Factors,
  given: Handle,
): Task<Factorization> {
  const { matrix: x } = yield* workingCopy(operation, given, temporary);
  const subtracts = operation === "downdate";
  const exponent = exponentFor(old, x, subtracts ? 0 : yield* largestPart(x));
  const l = exponent === old.exponent ? old.matrix : yield* packed(old.matrix, temporary);
  yield* rescale(l, (exponent - old.exponent) / 2);
  yield* rescale(x, exponent / 2);
  const changed = uninitialized(l.type, l.nrows, l.ncols);
  const { failed, least, largest } = yield* updateCholesky({ l, x, changed, subtracts });
  if (failed >= 0) {
    const finding = `A − X Xᴴ is not positive definite: its pivot ${failed} is not positive`;
    throw new NotPositiveDefiniteError(`downdate: ${finding}`, failed);
  }
  const overflow = x.type.epsilon > 1e-10 ? 128 : 1024;
  if ((Math.log2(largest) - exponent) / 2 >= overflow) throw overflowError(operation, x);
  const factors = {
    ...old,
    matrix: changed,
    norm: largest,
    spread: least / largest || 0,
    exponent,
  };
  return new UpdatedCholesky(factors, undefined, uninitialized);
}
