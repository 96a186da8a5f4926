// LAPACK's residual bounds, against naive arithmetic on gathered results.
import assert from "node:assert/strict";
import { DMatrix, NotPositiveDefiniteError, SingularMatrixError } from "householder";
import { backwardErrorRatio, Dense, FLOATS, orthogonalityRatio } from "../../support/dense.js";
import { randomMatrix, residualRatio, roundoff } from "../../support/dense.js";
import { assertSame, assertSmall, type Case, type Context, dense } from "./context.js";

function positive(dtype, n) {
  const g = Dense.of(randomMatrix(dtype, n, n));
  return g.times(g.adjoint()).plus(Dense.identity(n)).toMatrix(dtype);
}

/** With NaN above the diagonal, which must not be read. */
function lowerOf(m) {
  const { nrows, dtype } = m;
  return DMatrix.fromFn(nrows, nrows, (i, j) => (i < j ? NaN : m.get(i, j)), { dtype });
}

function ofRank(dtype, m, n, rank) {
  const factors = [randomMatrix(dtype, m, rank), randomMatrix(dtype, rank, n, 2)].map(Dense.of);
  return factors[0].times(factors[1]).toMatrix(dtype);
}

function checkSolve(context: Context, m, options = {}, given = m) {
  const b = randomMatrix(m.dtype, m.nrows, 4, 3);
  const [right, a] = [context.of(b), context.of(given)];
  const x = dense(a.solve(right, options));
  assertSmall(backwardErrorRatio(Dense.of(m), x, Dense.of(b), m.dtype), "A X = B");
  assertSame(a, given);
  assertSame(right, b);
}

function checkCholesky(context: Context, m) {
  const { dtype, nrows } = m;
  const { l, solve } = context.of(lowerOf(m)).cholesky();
  const factor = dense(l);
  assertSmall(residualRatio(Dense.of(m), factor.times(factor.adjoint()), dtype), "A = L Lᴴ");
  assert.ok(factor.re.every((value, at) => value === 0 || at % nrows >= Math.floor(at / nrows)));
  l.local.fill(0);
  const b = randomMatrix(dtype, nrows, 2);
  assertSmall(
    backwardErrorRatio(Dense.of(m), dense(solve(context.of(b))), Dense.of(b), dtype),
    "X",
  );
}

/** The shortest solution is in the row space of A, and its residual orthogonal to the columns. */
function checkLstsq(context: Context, m, rank: number, rowSpace?: Dense) {
  const { dtype, nrows, ncols } = m;
  const b = randomMatrix(dtype, nrows, 2, 3);
  const right = context.of(b);
  const result = context.of(m).lstsq(right);
  assert.equal(result.rank, rank);
  const [a, x] = [Dense.of(m), dense(result.x)];
  assert.deepEqual([x.nrows, x.ncols], [ncols, 2]);
  const residual = Dense.of(b).minus(a.times(x));
  const unit =
    Math.max(nrows, ncols) * roundoff(dtype) * (a.norm() * x.norm() + Dense.of(b).norm());
  assertSmall(a.adjoint().times(residual).norm() / (a.norm() * unit || 1), "Aᴴ R = 0");
  for (const j of [0, 1]) {
    const parts = [residual.re, residual.im].map((all) => all.slice(j * nrows, (j + 1) * nrows));
    const length = Math.hypot(...parts[0], ...parts[1]);
    assertSmall(Math.abs(result.residualNorms.get(j) - length) / (unit || 1), "residualNorms");
  }
  if (rank === 0) assert.equal(x.norm(), 0);
  if (!rowSpace) return;
  const projected = rowSpace.times(rowSpace.adjoint().times(x));
  assertSmall(residualRatio(x, projected, dtype), "the shortest X");
}

function checkSymeig(context: Context, m) {
  const { eigvals, eigvecs } = context.of(lowerOf(m)).symeig();
  const v = dense(eigvecs);
  const rebuilt = v.times(Dense.diagonal(eigvals)).times(v.adjoint());
  assertSmall(residualRatio(Dense.of(m), rebuilt, m.dtype), "A = V Λ Vᴴ");
  assertSmall(orthogonalityRatio(v, m.dtype), "Vᴴ V = I");
  assert.ok(Dense.of(eigvals).re.every((value, i, all) => i === 0 || value >= all[i - 1]));
}

function checkSvd(context: Context, m) {
  const { u, s, v } = context.of(m).svd();
  const [left, right] = [dense(u), dense(v)];
  assert.equal(s.nrows, Math.min(m.nrows, m.ncols));
  const rebuilt = left.times(Dense.diagonal(s)).times(right.adjoint());
  assertSmall(residualRatio(Dense.of(m), rebuilt, m.dtype), "A = U S Vᴴ");
  for (const q of [left, right]) assertSmall(orthogonalityRatio(q, m.dtype), "Qᴴ Q = I");
  assert.ok(Dense.of(s).re.every((value, i, all) => value >= 0 && value <= (all[i - 1] ?? value)));
}

/** With order 2, all but one process hold nothing. */
const ORDERS = [0, 1, 2, 14];
const SHAPES = [
  [14, 8],
  [5, 13],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 3],
  [3, 0],
];

function everyOperation(context: Context, dtype, orders: number[], shapes: number[][]) {
  for (const n of orders) {
    const m = positive(dtype, n);
    const indefinite = m.sub(DMatrix.identity(n, n, { dtype }).mul(2.5));
    checkSolve(context, randomMatrix(dtype, n, n));
    checkSolve(context, m, { assume: "positive-definite" }, lowerOf(m));
    checkSolve(context, indefinite, { assume: "hermitian" }, lowerOf(indefinite));
    checkCholesky(context, m);
    checkSymeig(context, indefinite);
  }
  for (const [m, n] of shapes) {
    const [a, b] = [randomMatrix(dtype, m, n), randomMatrix(dtype, n, 7, 2)];
    const product = dense(context.of(a).matmul(context.of(b)));
    assertSmall(residualRatio(Dense.of(a).times(Dense.of(b)), product, dtype), "A B");
    checkLstsq(context, a, Math.min(m, n), m < n && m > 0 ? Dense.of(a.h().qr().q) : undefined);
    checkSvd(context, a);
  }
}

const scaled = (m, rows, cols) =>
  DMatrix.fromFn(m.nrows, m.ncols, (i, j) => m.get(i, j) * rows(i) * cols(j), { dtype: m.dtype });

export const ACCURACY: Record<string, Case> = {
  ...Object.fromEntries(
    FLOATS.map((dtype) => [
      `every operation in ${dtype}`,
      { run: (context) => everyOperation(context, dtype, ORDERS, SHAPES) },
    ]),
  ),
  "blocks of one element": {
    blockSize: 1,
    run: (context) => everyOperation(context, "float64", [5], [[6, 4]]),
  },
  "blocks larger than the matrix, or nearly": {
    blockSize: 16,
    run(context) {
      for (const dtype of ["float32", "complex128"]) {
        everyOperation(context, dtype, [5, 17], [[17, 3]]);
      }
    },
  },

  "repeated eigenvalues and singular values": {
    run(context) {
      for (const m of [DMatrix.zeros(10, 10), DMatrix.identity(10, 10), DMatrix.ones(10, 10)]) {
        checkSymeig(context, m);
        checkSvd(context, m);
      }
      const ones = context.of(DMatrix.ones(9, 4));
      for (const kind of ["two", "nuclear"]) assert.ok(Math.abs(ones.norm(kind) - 6) < 1e-13);
      assert.ok(Math.abs(ones.singularValues().get(0) - 6) < 1e-13);
    },
  },

  "least squares without full rank": {
    run(context) {
      for (const [index, dtype] of FLOATS.entries()) {
        const [m, n] = index % 3 === 0 ? [13, 8] : [7, 11];
        const rowSpace = Dense.of(randomMatrix(dtype, 4, n, 2).h().qr().q);
        checkLstsq(context, ofRank(dtype, m, n, 4), 4, rowSpace);
      }
      checkLstsq(context, DMatrix.zeros(7, 5), 0);
      const a = context.of(DMatrix.fromFn(7, 2, (i, j) => 1 + i * j * 1e-6));
      assert.deepEqual([a.lstsq(a).rank, a.lstsq(a, { rcond: 1e-3 }).rank], [2, 1]);
    },
  },

  "the units of a column do not decide the rank": {
    run(context) {
      const units = (j) => 2 ** (40 * ((5 * j) % 7));
      const b = randomMatrix("float64", 10, 1, 3);
      for (const rank of [7, 5]) {
        const m = scaled(ofRank("float64", 10, 7, rank), () => 1, units);
        const result = context.of(m).lstsq(context.of(b));
        assert.equal(result.rank, rank);
        const best = ofRank("float64", 10, 7, rank).lstsq(b).residualNorms.get(0);
        assert.ok(Math.abs(m.matmul(result.x.gather()).sub(b).norm() / best - 1) < 1e-9);
      }
    },
  },

  "elements near overflow and underflow": {
    run(context) {
      const m = positive("float64", 7);
      const b = randomMatrix("float64", 7, 2);
      for (const factor of [2 ** 1020, 2 ** -1000]) {
        const [right, a] = [context.of(b.mul(factor)), context.of(m.mul(factor))];
        for (const x of [a.solve(right), a.cholesky().solve(right), a.lstsq(right).x]) {
          assertSmall(backwardErrorRatio(Dense.of(m), dense(x), Dense.of(b), "float64"), "X");
        }
        const l = dense(a.cholesky().l).scaled(factor ** -0.5);
        assertSmall(residualRatio(Dense.of(m), l.times(l.adjoint()), "float64"), "L");
        for (const values of [a.symeig().eigvals, a.svd().s]) {
          assert.ok(Math.abs(values.div(factor).sum() / m.trace() - 1) < 1e-13);
        }
      }
    },
  },

  "a badly scaled matrix is not singular": {
    run(context) {
      const [m, b] = [positive("float64", 10), randomMatrix("float64", 10, 1)];
      const [units, one] = [(k) => 2 ** (50 * ((3 * k) % 10) - 200), () => 1];
      const check = (x, cols) => {
        const plain = Dense.of(scaled(x.gather(), cols, one));
        assertSmall(backwardErrorRatio(Dense.of(m), plain, Dense.of(b), "float64"), "X");
      };
      for (const [rows, cols] of [
        [units, one],
        [one, units],
        [units, units],
      ]) {
        const [right, a] = [scaled(b, rows, one), scaled(m, rows, cols)].map((x) => context.of(x));
        check(a.solve(right), cols);
        if (rows === cols) check(a.cholesky().solve(right), cols);
      }
      const tiny = context.of(DMatrix.fromDiag([1, 1e-310, 1, 1, 1e-310, 1, 1]));
      assertSame(tiny.solve(tiny), DMatrix.identity(7, 7));
    },
  },

  "growth in elimination does not spoil a solution": {
    blockSize: 16,
    run(context) {
      const element = (i, j) => (i === j || j === 39 ? 1 : i > j ? -1 : 0);
      checkSolve(context, DMatrix.fromFn(40, 40, element, { dtype: "float32" }));
    },
  },

  "a singular matrix is refused": {
    run(context) {
      const solving = (m, options?) => {
        const a = context.of(m);
        return () => a.solve(a, options);
      };
      for (const dtype of FLOATS) {
        context.refuses(SingularMatrixError, {}, solving(ofRank(dtype, 10, 10, 7)));
      }
      const ones = DMatrix.ones(7, 7);
      context.refuses(SingularMatrixError, { rcond: 0 }, solving(ones));
      context.refuses(SingularMatrixError, { rcond: 0 }, solving(ones, { checkCondition: false }));
      const hilbert = DMatrix.fromFn(13, 13, (i, j) => 1 / (1 + i + j));
      context.refuses(SingularMatrixError, {}, solving(hilbert));
      checkSolve(context, hilbert, { checkCondition: false });
      const notPositive = DMatrix.fromDiag([1, 1, 1, 1, -1, 1, 1]);
      context.refuses(NotPositiveDefiniteError, { pivot: 4 }, () =>
        context.of(notPositive).cholesky(),
      );
    },
  },

  "the condition estimate is sharp": {
    blockSize: 8,
    run(context) {
      // Every pivot is 1, yet the 1-norms of A and its inverse are n and 2^(n − 1).
      const triangle = (n) =>
        context.of(
          DMatrix.fromFn(n, n, (i, j) => (i > j ? 0 : i < j ? -1 : 1), { dtype: "float32" }),
        );
      const [sound, singular, overflowing] = [20, 21, 140].map(triangle);
      assertSame(sound.solve(sound), DMatrix.identity(20, 20, { dtype: "float32" }));
      context.refuses(SingularMatrixError, {}, () => overflowing.solve(overflowing));
      context.refuses(SingularMatrixError, {}, () => singular.solve(singular));
      assert.ok(Math.abs(context.errors.at(-1).rcond * 21 * 2 ** 20 - 1) < 1e-5);
    },
  },
};
