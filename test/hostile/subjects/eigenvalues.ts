import { Dense, isComplexType, roundoff } from "../../support/dense.js";
import { check, checkRebuilds, checkResidual, logScale, unlessRefused } from "../checks.js";
import type { Property } from "../run.js";
import {
  checkSimilar,
  checkStandardBlocks,
  checkZeroBelow,
  eigenvalueRatio,
  GENERAL_BOUND,
  HERMITIAN_BOUND,
  isNearOverflow,
  logLeastSingularValue,
  ORDERS,
  unlessOverflowing,
} from "../spectra.js";
import { rangeOf, Wide } from "../wide.js";

function checkAscending(values) {
  const { re } = Dense.of(values);
  check(
    re.every((value, i) => i === 0 || re[i - 1] <= value),
    "the values ascend",
  );
}

function checkEigenvectors(side: string, dtype: string, a: Wide, vectors, values: Wide) {
  const v = Wide.of(vectors);
  const { re, im, nrows: n } = Dense.of(vectors);
  for (let j = 0; j < n; j++) {
    const length = Math.hypot(...re.subarray(j * n, j * n + n), ...im.subarray(j * n, j * n + n));
    check(Math.abs(length - 1) < GENERAL_BOUND * roundoff(dtype), `${side} vectors have length 1`);
  }
  const residual = a.times(v).minus(v.times(values));
  checkResidual(`${side} eigenvectors`, dtype, residual, logScale(dtype, a, v), GENERAL_BOUND);
}

/** Checks Σ λ = tr A and Σ λ² = tr A², which a wrong or missing eigenvalue breaks. */
function checkTraces(a, eigvals) {
  const wide = Wide.of(a);
  const values = Wide.diagonal(eigvals);
  for (const [power, difference] of [
    [1, wide.minus(values)],
    [2, wide.times(wide).minus(values.times(values))],
  ] as const) {
    const sum = { re: 0, im: 0 };
    for (let i = 0; i < a.nrows; i++) {
      sum.re += difference.dense.get(i, i).re;
      sum.im += difference.dense.get(i, i).im;
    }
    const trace = new Wide(new Dense(1, 1, () => sum), difference.exponent);
    const scale = power * logScale(a.dtype, wide) + Math.log2(power * a.nrows ** 1.5);
    checkResidual(`Σ λ^${power} is a trace`, a.dtype, trace, scale, GENERAL_BOUND);
  }
}

export default [
  {
    name: "symeig",
    check(draw) {
      const a = draw.hermitian(draw.size(ORDERS));
      const both = unlessOverflowing(a, () => [a.symeig(), a.symeigvals()] as const);
      if (!both) return false;
      const [{ eigvals, eigvecs }, alone] = both;
      checkSimilar(a, eigvecs, Wide.diagonal(eigvals), HERMITIAN_BOUND);
      const [first, second] = [eigvals, alone].map(Wide.diagonal);
      checkRebuilds("symeigvals agrees", a.dtype, first, second, HERMITIAN_BOUND);
      [eigvals, alone].forEach(checkAscending);
    },
  },
  {
    name: "symeig-pair",
    check(draw) {
      const { dtype } = draw;
      const n = draw.size(ORDERS);
      const [a, b] = [draw.hermitian(n), draw.semidefinite(n, "b")];
      const [wideA, wideB] = [Wide.of(a), Wide.of(b)];
      const noise = logScale(dtype, wideB) + Math.log2(30 * n * roundoff(dtype));
      const isSingular = () => logLeastSingularValue(wideB) <= noise;
      const result = unlessRefused(() => a.symeig({ b }), {
        NotPositiveDefiniteError: isSingular,
        LimitError: () =>
          isSingular() ||
          wideA.logNorm - logLeastSingularValue(wideB) > rangeOf(dtype).overflow - 2,
      });
      if (!result) return false;
      const [v, values] = [Wide.of(result.eigvecs), Wide.diagonal(result.eigvals)];
      const inBasis = (m: Wide) => v.adjoint().times(m).times(v);
      const square = v.logNorm + v.adjoint().logNorm;
      const ofB = wideB.logNorm + square;
      checkResidual("Vᴴ B V = I", dtype, inBasis(wideB).minus(Wide.identity(n)), ofB);
      const scale = Math.max(wideA.logNorm + square, ofB + logScale(dtype, values));
      checkResidual("Vᴴ A V = Λ", dtype, inBasis(wideA).minus(values), scale, HERMITIAN_BOUND);
    },
  },
  {
    name: "hessenberg",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.matrix(n, n);
      const result = unlessOverflowing(a, () => a.hessenberg());
      if (!result) return false;
      checkZeroBelow(result.h, 1);
      checkSimilar(a, result.q, Wide.of(result.h), GENERAL_BOUND);
    },
  },
  {
    name: "schur",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.matrix(n, n);
      const output = draw.note("output", draw.pick(["real", "real", "complex"] as const));
      const sort = draw.note("sort", draw.pick([undefined, undefined, "left", "inside"] as const));
      const result = unlessRefused(() => (sort ? a.schur({ output, sort }) : a.schur({ output })), {
        LimitError: () => isNearOverflow(a),
        // Only blocks of order 2 can be too close to swap.
        ConvergenceError: ({ routine }) =>
          routine === "trsen" && output === "real" && !isComplexType(a.dtype),
      });
      if (!result) return false;
      const { q, t, eigvals } = result;
      checkZeroBelow(t, isComplexType(t.dtype) ? 0 : 1);
      if (!isComplexType(t.dtype)) checkStandardBlocks(t);
      checkSimilar(a, q, Wide.of(t), GENERAL_BOUND);
      checkTraces(a, eigvals);
    },
  },
  {
    name: "eig",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.matrix(n, n);
      const balance = draw.note("balance", draw.chance(0.8));
      const result = unlessOverflowing(a, () => a.eig({ balance }));
      if (!result) return false;
      const [wide, values] = [Wide.of(a), Wide.diagonal(result.eigvals)];
      checkEigenvectors("right", a.dtype, wide, result.rightEigvecs, values);
      checkEigenvectors("left", a.dtype, wide.adjoint(), result.leftEigvecs, values.adjoint());
      checkTraces(a, result.eigvals);
    },
  },
  {
    name: "eigvals",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.matrix(n, n);
      const values = unlessOverflowing(a, () => a.eigvals());
      if (!values) return false;
      checkTraces(a, values);
      for (let count = 0; count < 3; count++) {
        const ratio = eigenvalueRatio(a, values.get(draw.integer(0, n - 1)));
        check(ratio <= GENERAL_BOUND, `A − λ is singular, but its ratio is ${ratio}`);
      }
    },
  },
] satisfies Property[];
