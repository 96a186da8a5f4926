/** Statistics of each column that are built from other passes. Each gives a row. */
import { type ElementType, realTypeOf, type Scalar, TYPES } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { columnQuantilesNow, gatherNumbersNow } from "../../native/kernels.js";
import { dispose, uninitialized, zeros } from "../../native/memory.js";
import { runSync } from "../../native/task.js";
import { evaluated, evaluateNow, Op, Term, type Value } from "../elementwise/index.js";
import { polarPart } from "../elementwise/polar.js";
import { normNow } from "../norm.js";
import { Reduction, wideTypeOf } from "../reduce/kinds.js";
import { columnSpreads, covariance } from "../reduce/spread.js";
import { columnSquaresNow, columnTotalsNow } from "../reduce/totals.js";
import { convertedNow, floated, realView } from "../structure/convert.js";
import { fillNow } from "../structure/fill.js";
import { nonzeroCounts, type Shape } from "./masks.js";
import { ranked } from "./ranking.js";

function constantRow(value: number, length: number): Handle {
  const row = uninitialized(TYPES.float64, 1, length);
  fillNow(row, value);
  return row;
}

function widened(a: Handle): Handle {
  const type = wideTypeOf(a.type);
  return type === a.type ? a : convertedNow(a, type);
}

/** The sums of a term's columns, or of its rows, in the dtype of `wideTypeOf`. */
export function lineSumsOf(term: Term, type: ElementType, shape: Shape, ofRows = false): Handle {
  const values = evaluated(term, type, shape.nrows, shape.ncols);
  const sums = columnTotalsNow(Reduction.Sum, ofRows ? values.transposed() : values);
  dispose(values);
  return sums;
}

/** The column sums of a formula in `a` and a row, computed in the direction of a's memory. */
function columnSumsOf(formula: (a: Value, row: Value) => Term, a: Handle, row: Handle): Handle {
  if (a.colStride !== 1) return lineSumsOf(formula(a, row), a.type, a);
  const turned = a.transposed();
  return lineSumsOf(formula(turned, row.transposed()), a.type, turned, true);
}

/** The q-quantile of real or integer elements, in float64. NaN of none. */
export function columnQuantiles(a: Handle, q: number, skipsNaN: boolean): Handle {
  const quantiles = constantRow(NaN, a.ncols);
  if (a.size > 0) columnQuantilesNow({ a: floated(a), q, skipsNaN, quantiles });
  return quantiles;
}

/** What `reduce` makes of each floating column once its NaNs are taken out. */
export function columnsWithoutNaN(
  a: Handle,
  type: ElementType,
  reduce: (column: Handle) => Scalar,
): Handle {
  const out = uninitialized(a.type, a.nrows, a.ncols);
  const counts = zeros(TYPES.float64, 1, a.ncols);
  if (a.size > 0) gatherNumbersNow({ a, out, counts });
  const kept = a.conjugated ? out.conjugate() : out;
  const totals = uninitialized(type, 1, a.ncols);
  for (let j = 0; j < a.ncols; j++) {
    writeElement(totals, 0, j, reduce(kept.block(0, j, numbersOf(counts)[j], 1)));
  }
  dispose(out);
  return totals;
}

/** The least or greatest element, which is NaN only if all are. The columns must not be empty. */
export function columnExtremesWithoutNaN(a: Handle, isGreatest: boolean): Handle {
  const values = uninitialized(a.type, 1, a.ncols);
  ranked(a, 1, "cols", { isDescending: isGreatest, partsZeros: true }, values);
  return values;
}

function euclideanNorms(a: Handle): Handle {
  const norms = columnSquaresNow(a, zeros(wideTypeOf(a.type), 1, a.ncols));
  const sums = numbersOf(norms);
  for (let j = 0; j < a.ncols; j++) {
    const isInRange = sums[j] >= 2 ** -900 && sums[j] < Infinity;
    sums[j] = isInRange ? Math.sqrt(sums[j]) : normNow(a.block(0, j, a.nrows, 1));
  }
  return norms;
}

function powerNorms(a: Handle, p: number): Handle {
  const sizes = a.type.isComplex ? polarPart("magnitude", widened(a)) : widened(a);
  // A power below 1 cannot leave the range, whereas a quotient could.
  const scales = p < 1 ? constantRow(1, a.ncols) : columnTotalsNow(Reduction.AbsMax, sizes);
  const power = (x: Value, scale: Value): Term =>
    new Term(Op.pow, new Term(Op.div, new Term(Op.abs, x), scale), p);
  const norms = columnSumsOf(power, sizes, scales);
  const sums = numbersOf(norms);
  numbersOf(scales).forEach((scale, j) => {
    sums[j] = scale > 0 && scale < Infinity ? scale * Op.pow.real(sums[j], 1 / p, 0) : scale;
  });
  return norms;
}

/** The vector p-norm, in float64, with no spurious overflow or underflow. For p = 0, a count. */
export function columnNorms(a: Handle, p: number): Handle {
  if (p === 0 || a.size === 0) return nonzeroCounts(a, false);
  const x = floated(a);
  if (p === 1) return columnTotalsNow(Reduction.AbsSum, x);
  if (p === Infinity) return columnTotalsNow(Reduction.AbsMax, x);
  return p === 2 ? euclideanNorms(x) : powerNorms(x, p);
}

/** ln Σ eˣ of real or integer elements, in float64, from their distances below the greatest. */
export function columnLogSumExps(a: Handle): Handle {
  if (a.size === 0) return constantRow(-Infinity, a.ncols);
  const x = floated(a);
  const greatest = columnTotalsNow(Reduction.Max, x);
  const shifted = (value: Value, top: Value): Term =>
    new Term(Op.exp, new Term(Op.sub, value, top));
  const result = columnSumsOf(shifted, x, convertedNow(greatest, x.type));
  const sums = numbersOf(result);
  numbersOf(greatest).forEach((top, j) => {
    sums[j] = Number.isFinite(top) ? top + Math.log(sums[j]) : top;
  });
  return result;
}

/** The columns times powers of two that bring their spreads near 1. */
function rescaled(a: Handle): Handle {
  const scales = columnSpreads("std", a, 0);
  const spreads = numbersOf(scales);
  spreads.forEach((spread, j) => {
    const exponent = spread > 0 ? Math.round(Math.log2(spread)) : 0;
    spreads[j] = 2 ** -Math.max(-1000, Math.min(1000, exponent));
  });
  return evaluated(new Term(Op.mulReal, widened(a), scales), wideTypeOf(a.type), a.nrows, a.ncols);
}

function variancesOf(covariances: Handle): number[] {
  const diagonal = realView(covariances.diagonal());
  return Array.from({ length: diagonal.nrows }, (_, j) => readElement(diagonal, j, 0) as number);
}

/** Pearson's correlation of each pair of columns; NaN for one that is constant. */
export function correlation(a: Handle): Handle {
  let result = runSync(covariance(a, 1));
  const { type, ncols } = result;
  const limit = realTypeOf(type) === TYPES.float32 ? 2 ** 100 : 2 ** 900;
  if (a.type.isFloat && variancesOf(result).some((x) => x < 1 / limit || x > limit)) {
    result = runSync(covariance(rescaled(a), 1));
  }
  const variances = variancesOf(result);
  const spreads = uninitialized(realTypeOf(result.type), ncols, 1);
  variances.forEach((variance, j) => writeElement(spreads, j, 0, Math.sqrt(variance)));
  const quotient = new Term(Op.divReal, result, new Term(Op.mul, spreads, spreads.transposed()));
  evaluateNow(type.isComplex ? quotient : new Term(Op.clamp, quotient, -1, 1), result);
  variances.forEach((variance, j) => {
    if (variance > 0) writeElement(result, j, j, type.isComplex ? { re: 1, im: 0 } : 1);
  });
  return result.type === type ? result : convertedNow(result, type);
}
