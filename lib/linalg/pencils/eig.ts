/** The eigenvalues and eigenvectors of a pencil: A v = λ B v. */
import type { Complex } from "../../core/complex.js";
import { readElement, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import * as lapack from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { modulus } from "../../ops/scalars.js";
import { converted } from "../../ops/structure/convert.js";
import type { Eigensystem, Sides } from "../../seam/spectral.js";
import { LEAST_BLOCKED_QZ_ORDER } from "../../tuning/spectral.js";
import { checkConverged } from "../spectral/convergence.js";
import { normalized, roomForEigenvectors } from "../spectral/eigenvectors.js";
import { arbitraryVector } from "../spectral/probes.js";
import {
  checkRegular,
  eigenvaluesOf,
  type Pencil,
  pencilOf,
  type Quotients,
  roomForQuotients,
  unscaleQuotients,
  withSplitQuotients,
} from "./pencil.js";
import { isTrusted, scaledQz } from "./qz.js";

type Vectors = Omit<Eigensystem, "values">;

/** Runs LAPACK's driver, which overwrites A and B. The vectors are as it leaves them. */
function* byDriver(
  a: Handle,
  b: Handle,
  { wantsLeft, wantsRight }: Sides,
  quotients: Quotients,
  isBlocked: boolean,
): Task<Vectors & { info: number }> {
  const [left, right] = [wantsLeft, wantsRight].map((isWanted) =>
    isWanted ? roomForEigenvectors(a) : undefined,
  );
  const problem = [left ? "V" : "N", right ? "V" : "N", a.nrows, a, b] as const;
  const real = isBlocked ? lapack.ggev3Real : lapack.ggevReal;
  const complex = isBlocked ? lapack.ggev3Complex : lapack.ggevComplex;
  const { info } = yield* a.type.isComplex
    ? complex(...problem, quotients.alpha, quotients.beta, left, right)
    : withSplitQuotients(quotients, (...values) => real(...problem, ...values, left, right));
  return { left, right, info };
}

/** Whether β A v = α B v for each unit vector, to judge by one combination of them. */
function* solves(a: Handle, b: Handle, { alpha, beta }: Quotients, vectors: Handle): Task<boolean> {
  const { type, nrows: n } = vectors;
  const [ofA, ofB] = [(yield* norm(a)) || 1, (yield* norm(b)) || 1];
  const x = yield* arbitraryVector(type, n, 0);
  const weights = temporary(type, n, 2);
  for (let i = 0; i < n; i++) {
    const pair = [beta, alpha].map((column) => readElement(column, i, 0) as Complex);
    const [forA, forB] = pair.map(({ re, im }) => modulus(re, im));
    const size = Math.max(forA * ofA, forB * ofB) / (readElement(x, i, 0) as Complex).re;
    pair.forEach(({ re, im }, j) => writeElement(weights, i, j, { re: re / size, im: im / size }));
  }
  const combined = yield* multiply(vectors, weights, temporary);
  const column = (j: number): Handle => combined.block(0, j, n, 1);
  const residual = yield* multiply(yield* converted(a, type, temporary), column(0), temporary);
  yield* multiplyInto(yield* converted(b, type, temporary), column(1), residual, -1, 1);
  return (yield* norm(residual)) <= 8 * n * type.epsilon;
}

function* unitVectors({ left, right }: Vectors, { alpha }: Quotients): Task<Vectors> {
  return {
    left: left && (yield* normalized(left, alpha)),
    right: right && (yield* normalized(right, alpha)),
  };
}

/** Undefined if the driver fails, or its vectors do not fit. */
function* directly(pencil: Pencil, sides: Sides, of: Quotients): Task<Vectors | undefined> {
  const [a, b] = [pencil.a.matrix, pencil.b.matrix];
  // Blocks pay only for the work on vectors.
  const isBlocked = (sides.wantsLeft || sides.wantsRight) && a.nrows >= LEAST_BLOCKED_QZ_ORDER;
  const copies = [yield* packed(a, temporary), yield* packed(b, temporary)] as const;
  const found = yield* byDriver(...copies, sides, of, isBlocked);
  if (found.info !== 0) return undefined;
  const { left, right } = yield* unitVectors(found, of);
  if (isTrusted(a, isBlocked)) return { left, right };
  if (right && !(yield* solves(a, b, of, right))) return undefined;
  const conjugates = { alpha: of.alpha.conjugate(), beta: of.beta.conjugate() };
  if (left && !(yield* solves(a.adjoint(), b.adjoint(), conjugates, left))) return undefined;
  return { left, right };
}

/** From the generalised Schur form, which has its own remedies. */
function* bySchurForm(
  operation: string,
  pencil: Pencil,
  sides: Sides,
  of: Quotients,
): Task<Vectors> {
  const { q, z, s, t } = yield* scaledQz(operation, pencil, temporary);
  const { left, right, info } = yield* byDriver(s, t, sides, of, false);
  checkConverged(operation, "ggev", info);
  if (left) yield* multiplyInto(q, left, left);
  if (right) yield* multiplyInto(z, right, right);
  return yield* unitVectors({ left, right }, of);
}

/** Decomposes two square floating matrices of one shape and dtype. */
export function* pencilEig(
  operation: string,
  a: Handle,
  b: Handle,
  sides: Sides,
): Task<Eigensystem & Quotients> {
  const quotients = roomForQuotients(a);
  const values = uninitialized(quotients.alpha.type, a.nrows, 1);
  if (a.size === 0) {
    const empty = (isWanted: boolean) => (isWanted ? uninitialized(values.type, 0, 0) : undefined);
    return { values, left: empty(sides.wantsLeft), right: empty(sides.wantsRight), ...quotients };
  }
  const pencil = yield* pencilOf(operation, a, b);
  const vectors =
    (yield* directly(pencil, sides, quotients)) ??
    (yield* bySchurForm(operation, pencil, sides, quotients));
  yield* checkRegular(operation, pencil, quotients);
  eigenvaluesOf(pencil, quotients).forEach((value, i) => writeElement(values, i, 0, value));
  yield* unscaleQuotients(operation, pencil, quotients);
  return { values, ...vectors, ...quotients };
}
