/**
 * Least squares for any shape and rank, by the rules of linalg/lstsq.ts: QR serves wherever it shows
 * that the rank is full, and in doubt the singular values of the matrix with unit columns decide.
 */
import { realTypeOf } from "../../core/dtype.js";
import { zeroOf } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { exponentOf, timesPowerOfTwo } from "../../linalg/exponents.js";
import { defaultRcond } from "../../linalg/lstsq.js";
import { overflowError } from "../../linalg/overflow.js";
import { release, uninitialized, zeros } from "../../native/memory.js";
import { fillNow } from "../../ops/structure/fill.js";
import { gemm } from "../generated/routines.js";
import type { Part } from "../part.js";
import { columnExponentsOf, columnLengthsOf } from "./measures.js";
import { productOf, transposeOf, zerosLike } from "./products.js";
import { permuteRows, Qr } from "./qr.js";
import { svd } from "./spectral.js";
import { checkFinite, isFinitePart, MODERATE, scale, workingCopy } from "./working-copy.js";

/** A copy whose columns, times 2^exponents, have the `lengths`: from 1 to 2, or 0. */
interface EvenColumns {
  readonly matrix: Part;
  readonly exponents: Int32Array;
  readonly lengths: Float64Array;
}

function evenColumns(a: Part): EvenColumns {
  const matrix = a.copy();
  const toOne = columnExponentsOf(a);
  scale(matrix, 0, undefined, toOne);
  const lengths = columnLengthsOf(matrix);
  const rest = Int32Array.from(lengths, (length) => -exponentOf(length));
  scale(matrix, 0, undefined, rest);
  return {
    matrix,
    exponents: toOne.map((exponent, j) => exponent + rest[j]),
    lengths: lengths.map((length, j) => length * 2 ** rest[j]),
  };
}

/** Orthonormal columns that span what is not noise in A, and A's columns from longest to shortest. */
function numericalRange(a: Part, rcond: number): { basis: Part; bySize: Int32Array } {
  const { matrix, exponents, lengths } = evenColumns(a);
  const [data, height] = [numbersOf(matrix.local), matrix.rows.count * a.type.lanes];
  for (let j = 0; j < matrix.cols.count; j++) {
    const length = lengths[matrix.cols.globalOf(j)] || 1;
    for (let at = j * height; at < (j + 1) * height; at++) data[at] /= length;
  }
  const { s, u } = svd("lstsq", matrix, "left");
  release(matrix.local);
  const rank = numbersOf(s).filter((value, _, all) => value > rcond * all[0]).length;
  const sizes = lengths.map((length, j) => Math.log2(length) - exponents[j]);
  const bySize = exponents.map((_, j) => j).sort((i, j) => sizes[j] - sizes[i] || 0);
  return { basis: u.corner(a.nrows, rank), bySize };
}

/**
 * The shortest X for which Uᴴ A X = Uᴴ C. The rows of Aᴴ U differ in size as A's columns do; sorting
 * them, with column pivoting, keeps QR accurate.
 */
function solveInRange(a: Part, basis: Part, bySize: Int32Array, c: Part): Part {
  if (basis.isEmpty || c.isEmpty) return zerosLike(a, a.ncols, c.ncols);
  const projected = productOf(a, "C", basis);
  permuteRows(projected, bySize, "F");
  const qr = new Qr(projected, true);
  const rightSide = productOf(basis, "C", c);
  permuteRows(rightSide, qr.order!, "F");
  const x = qr.leastNorm(rightSide);
  permuteRows(x, bySize, "B");
  return x;
}

/** X before its rows are scaled by 2^(shift + rows). The right side holds the residual. */
interface Solution {
  readonly x: Part;
  readonly rank: number;
  readonly shift: number;
  readonly rows?: Int32Array;
}

/** Overwrites C with a matrix whose columns are as long as the residuals. */
function solveScaled(a: Part, c: Part, rcond: number): Solution {
  const k = Math.min(a.nrows, a.ncols);
  if (k === 0) return { x: zerosLike(a, a.ncols, c.ncols), rank: 0, shift: 0 };
  const enough = 4 * Math.max(k, Math.sqrt(a.ncols)) * Math.max(rcond, a.type.epsilon);
  let range: ReturnType<typeof numericalRange> | undefined;
  const rangeOfA = () => (range ??= numericalRange(a, rcond));

  if (a.nrows >= a.ncols) {
    const { matrix, exponents } = evenColumns(a);
    const qr = new Qr(matrix);
    const estimate = qr.rcond();
    if (estimate >= enough || (rangeOfA().basis.ncols === k && estimate > 0)) {
      if (!c.isEmpty) qr.leastSquares(c);
      const top = c.corner(k, c.ncols);
      const x = top.copy();
      fillNow(top.local, zeroOf(a.type));
      return { x, rank: k, shift: 0, rows: exponents };
    }
    release(matrix.local);
  }

  const { matrix, exponent } = workingCopy("lstsq", a, "all", MODERATE);
  const qr = a.nrows < a.ncols ? new Qr(transposeOf(matrix, "C")) : undefined;
  const isFull = qr !== undefined && qr.rcond() >= enough;
  const rank = isFull ? k : rangeOfA().basis.ncols;
  if (c.isEmpty) return { x: a.another(a.ncols, 0), rank, shift: 0 };
  const x = isFull ? qr.leastNorm(c) : solveInRange(matrix, range!.basis, range!.bySize, c);
  gemm("N", "N", c.nrows, c.ncols, a.ncols, -1, matrix, x, 1, c);
  return { x, rank, shift: exponent };
}

/** The shortest X that minimizes ‖A X − B‖. Singular values up to `rcond` times the largest are 0. */
export function lstsq(
  a: Part,
  b: Part,
  rcond = defaultRcond(a),
): { x: Part; rank: number; residualNorms: Handle } {
  checkFinite("lstsq", a);
  checkFinite("lstsq", b);
  const { matrix: c, exponents } = evenColumns(b);
  const { x, rank, shift, rows } = solveScaled(a, c, rcond);
  if (!isFinitePart(x) || !isFinitePart(c)) throw overflowError("lstsq", b.local);
  const undo = exponents.map((exponent) => -exponent);
  scale(x, shift, rows, undo);

  const residual = evenColumns(c);
  const residualNorms = zeros(realTypeOf(a.type), b.ncols, 1);
  residual.lengths.forEach((length, j) => {
    numbersOf(residualNorms)[j] = timesPowerOfTwo(length, undo[j] - residual.exponents[j]);
  });
  return { x: x.copy(uninitialized), rank, residualNorms };
}
