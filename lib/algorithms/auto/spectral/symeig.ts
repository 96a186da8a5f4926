/** The Hermitian eigenproblem, in the stages of LAPACK's syevd. */
import { realTypeOf } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import { valuesIn } from "../../../linalg/spectral/subsets.js";
import * as kernels from "../../../native/kernels.js";
import { temporary, uninitialized } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { norm } from "../../../ops/norm.js";
import { converted } from "../../../ops/structure/convert.js";
import type { HermitianEigensystem, Span } from "../../../seam/spectral.js";
import { LEAST_ORDER_FOR_BAND } from "../../../tuning/spectral.js";
import { applyBasis, type Basis } from "./basis.js";

function* tridiagonalInPlace(a: Handle, d: Handle, e: Handle): Task<Basis> {
  const n = a.nrows;
  const tau = temporary(a.type, n - 1, 1);
  yield* kernels.tridiagonalize({ a, d, e, tau });
  return { v: a.block(1, 0, n - 1, n - 1), tau };
}

/** If the elements fall off from the top left, one stage keeps the small eigenvalues' digits. */
function* isGraded(a: Handle): Task<boolean> {
  const n = a.nrows;
  const first = yield* norm(a.block(0, 0, n, 1), "max");
  return first > 16 * (yield* norm(a.block(n - 1, 0, 1, n), "max"));
}

/** See `Spectral`. */
export function* tridiagonalize(a: Handle, d: Handle, e: Handle): Task<void> {
  if (a.nrows < LEAST_ORDER_FOR_BAND || (yield* isGraded(a))) yield* tridiagonalInPlace(a, d, e);
  else yield* kernels.tridiagonalizeByBand({ a, d, e });
}

/** See `Spectral`. */
export function* hermitianEigensystem(
  a: Handle,
  choose?: (values: Handle) => Span,
): Task<HermitianEigensystem | undefined> {
  const { type, nrows: n } = a;
  const values = uninitialized(realTypeOf(type), n, 1);
  const e = temporary(values.type, n - 1, 1);
  const basis = yield* tridiagonalInPlace(a, values, e);
  const isCopied = type.isComplex || choose !== undefined;
  const z = (isCopied ? temporary : uninitialized)(values.type, n, n);
  if (!(yield* kernels.divideAndConquer({ right: z, d: values, e })).converged) return undefined;
  const span = choose?.(values) ?? { first: 0, count: n };
  const vectors = isCopied ? yield* converted(z.block(0, span.first, n, span.count), type) : z;
  if (span.count > 0) yield* applyBasis(basis, vectors);
  return { values: choose ? yield* valuesIn(values, span) : values, vectors };
}
