import { Dense, isComplexType, roundoff } from "../../support/dense.js";
import {
  check,
  checkOrthonormal,
  checkRebuilds,
  checkResidual,
  logScale,
  unlessRefused,
} from "../checks.js";
import type { Draw } from "../draw.js";
import type { Property } from "../run.js";
import {
  checkZeroBelow,
  GENERAL_BOUND,
  isNearOverflow,
  logLeastSingularValue,
  scalarMatrix,
} from "../spectra.js";
import { Wide } from "../wide.js";

const ORDERS = [16, 100];

/** Whether A − λ B is within rounding of singular at an arbitrary λ of the pencil's own size. */
function isNearlySingular(a, b) {
  const [first, second] = [a, b].map((m) => Wide.of(m).dense);
  const least = logLeastSingularValue(new Wide(first.plus(second, 0.7390851332)));
  const size = first.norm() + second.norm();
  return least <= Math.log2(GENERAL_BOUND * a.nrows * roundoff(a.dtype) * size);
}

function drawPencil(draw: Draw) {
  const n = draw.size(ORDERS);
  const [a, b] = [draw.matrix(n, n), draw.matrix(n, n, "b")];
  const refusals = {
    SingularMatrixError: () => isNearlySingular(a, b),
    LimitError: () => isNearOverflow(a) || isNearOverflow(b),
  };
  return { n, a, b, refusals };
}

/** Checks β A v = α B v for each column. */
function checkVectors(dtype: string, a: Wide, b: Wide, alpha: Dense, beta: Dense, vectors) {
  const v = Dense.of(vectors);
  for (let j = 0; j < v.ncols; j++) {
    const x = new Wide(new Dense(v.nrows, 1, (i) => v.get(i, j)));
    const [top, bottom] = [alpha, beta].map((column) => scalarMatrix(1, column.get(j, 0)));
    const length = Math.hypot(...x.dense.re, ...x.dense.im) * 2 ** x.exponent;
    check(Math.abs(length - 1) < GENERAL_BOUND * roundoff(dtype), "each vector has length 1");
    const residual = a.times(x).times(bottom).minus(b.times(x).times(top));
    const scale = Math.max(logScale(dtype, a, bottom), logScale(dtype, b, top)) + x.logNorm;
    checkResidual("β A v = α B v", dtype, residual, scale, GENERAL_BOUND);
  }
}

export default [
  {
    name: "qz",
    check(draw) {
      const { a, b, refusals } = drawPencil(draw);
      const output = draw.note("output", draw.pick(["real", "real", "complex"] as const));
      const sort = draw.note("sort", draw.pick([undefined, undefined, "left", "outside"] as const));
      const result = unlessRefused(() => a.qz(b, { output, sort }), {
        ...refusals,
        ConvergenceError: ({ routine }) => routine === "tgsen",
      });
      if (!result) return false;
      const { q, z, s, t } = result;
      checkZeroBelow(s, isComplexType(s.dtype) ? 0 : 1);
      checkZeroBelow(t, 0);
      checkOrthonormal("Q", q, GENERAL_BOUND);
      checkOrthonormal("Z", z, GENERAL_BOUND);
      for (const [original, reduced] of [
        [a, s],
        [b, t],
      ]) {
        const rebuilt = Wide.of(q).times(Wide.of(reduced)).times(Wide.of(z).adjoint());
        checkRebuilds("A = Q S Zᴴ", a.dtype, Wide.of(original), rebuilt, GENERAL_BOUND);
      }
    },
  },
  {
    name: "eig-pencil",
    check(draw) {
      const { a, b, refusals } = drawPencil(draw);
      const result = unlessRefused(() => a.eig({ b }), refusals);
      if (!result) return false;
      const { alpha, beta, leftEigvecs, rightEigvecs } = result;
      const [wideA, wideB] = [Wide.of(a), Wide.of(b)];
      checkVectors(a.dtype, wideA, wideB, Dense.of(alpha), Dense.of(beta), rightEigvecs);
      const conjugates = [Dense.of(alpha.h().t()), Dense.of(beta)] as const;
      checkVectors(a.dtype, wideA.adjoint(), wideB.adjoint(), ...conjugates, leftEigvecs);
    },
  },
  {
    name: "eigvals-pencil",
    check(draw) {
      const { n, a, b, refusals } = drawPencil(draw);
      const values = unlessRefused(() => a.eigvals({ b }), refusals);
      if (!values) return false;
      const { re, im } = Dense.of(values);
      check(![...re, ...im].some(Number.isNaN), "no eigenvalue is NaN");
      const [wideA, wideB] = [Wide.of(a), Wide.of(b)];
      const i = draw.integer(0, n - 1);
      if (!Number.isFinite(re[i]) || !Number.isFinite(im[i])) return;
      const value = scalarMatrix(n, { re: re[i], im: im[i] });
      const distance = logLeastSingularValue(wideA.minus(wideB.times(value)));
      const scale = Math.max(logScale(a.dtype, wideA), logScale(a.dtype, wideB, value));
      const ratio = 2 ** (distance - scale) / n / roundoff(a.dtype);
      check(ratio <= GENERAL_BOUND, `A − λ B is singular, but its ratio is ${ratio}`);
    },
  },
] satisfies Property[];
