import { complexTypeOf, realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import * as lapack from "../../lapack/steps.js";
import {
  eigenvectorsByTrevc,
  normalized,
  roomForEigenvectors,
} from "../../linalg/spectral/eigenvectors.js";
import { scaledCopy } from "../../linalg/spectral/scaling.js";
import { withSplitEigenvalues } from "../../linalg/spectral/split-eigenvalues.js";
import { pairsIn } from "../../linalg/spectral/subsets.js";
import { svdByDriver } from "../../linalg/spectral/svd.js";
import { triangleCopy } from "../../linalg/working-copy.js";
import { schurSylvester } from "../../native/kernels.js";
import { release, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import type { Spectral } from "../../seam/spectral.js";

const none = (): undefined => undefined;

function* declined(): Task<undefined> {
  yield* [];
}

/** Eigenvalues and singular values straight from LAPACK. */
export const lapackSpectral: Spectral = {
  symeigShortcut: none,
  svdShortcut: none,
  eigShortcut: none,
  schurShortcut: none,

  *tridiagonalize(a, d, e) {
    yield* lapack.sytrd("L", a.nrows, a, d, e, temporary(a.type, a.nrows - 1, 1));
  },

  *hermitianEigensystem(a, choose) {
    const values = uninitialized(realTypeOf(a.type), a.nrows, 1);
    const { info } = yield* lapack.syevd("V", "L", a.nrows, a, values);
    if (info !== 0) return undefined;
    if (choose) return yield* pairsIn({ values, vectors: a }, choose(values));
    return { values, vectors: yield* packed(a) };
  },

  extremeEigenpairs: declined,
  largestTriplets: declined,

  *bidiagonalize(operation, a) {
    const { type, nrows: m, ncols: n } = a;
    const { matrix: u, exponent } = yield* scaledCopy(operation, a, uninitialized);
    const [d, e] = [n, n - 1].map((length) => temporary(realTypeOf(type), length, 1));
    const [leftTau, rightTau] = [temporary(type, n, 1), temporary(type, n, 1)];
    yield* lapack.gebrd(m, n, u, d, e, leftTau, rightTau);
    const vt = yield* packed(u.block(0, 0, n, n), temporary);
    yield* lapack.orgbr("P", n, n, m, vt, rightTau);
    yield* lapack.orgbr("Q", m, n, n, u, leftTau);
    return { u, d, e, v: yield* packed(vt.adjoint()), exponent };
  },

  *svd(operation, a, counts, allocate) {
    const factors = yield* svdByDriver("gesdd", operation, a, counts, allocate);
    return factors.info === 0 ? factors : undefined;
  },

  *hessenberg(a) {
    const n = a.nrows;
    const tau = temporary(a.type, n - 1, 1);
    yield* lapack.gehrd(n, 1, n, a, tau);
    const q = yield* packed(a);
    yield* lapack.orghr(n, 1, n, q, tau);
    const belowFirstRow = a.block(1, 0, n - 1, n - 1);
    yield* copy(yield* triangleCopy(belowFirstRow, "upper", temporary), belowFirstRow);
    return q;
  },

  *schur(a, eigvals, allocate) {
    const n = a.nrows;
    const q = allocate(a.type, n, n);
    const { info } = yield* a.type.isComplex
      ? lapack.geesComplex("V", n, a, eigvals, q)
      : withSplitEigenvalues(eigvals, (re, im) => lapack.geesReal("V", n, a, re, im, q));
    return info === 0 ? q : undefined;
  },

  schurEigenvectors: eigenvectorsByTrevc,

  *eigensystem(_, a, { wantsLeft, wantsRight }) {
    const values = uninitialized(complexTypeOf(a.type), a.nrows, 1);
    const room = (isWanted: boolean): Handle | undefined =>
      isWanted ? roomForEigenvectors(a) : undefined;
    const [left, right] = [room(wantsLeft), room(wantsRight)];
    const problem = [left ? "V" : "N", right ? "V" : "N", a.nrows, a] as const;
    const { info } = yield* a.type.isComplex
      ? lapack.geevComplex(...problem, values, left, right)
      : withSplitEigenvalues(values, (re, im) => lapack.geevReal(...problem, re, im, left, right));
    if (info !== 0) return undefined;
    return {
      values,
      left: left && (yield* normalized(left, values)),
      right: right && (yield* normalized(right, values)),
      // geev shows neither its balancing nor its Schur vectors.
      isStable: false,
    };
  },

  *solveSchurSylvester(a, b, c) {
    const x = yield* packed(c, temporary);
    const { info, scale } = yield* lapack.trsyl("N", "N", 1, a.nrows, b.nrows, a, b, x);
    // trsyl solves another equation where a pivot is small beside the largest element.
    yield* info === 0 && scale === 1 ? copy(x, c) : schurSylvester({ a, b, c });
    release(x);
  },
};
