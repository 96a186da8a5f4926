/** Reductions of matrices too small to repay a call to the addon. Each takes columns from…to. */
import { type Complex, imagPart, realPart } from "../../core/complex.js";
import type { Scalar } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { conjugated, isRealFloat, modulus, ringOf } from "../scalars.js";
import { isOfMagnitudes, Reduction } from "./kinds.js";

/** The sum of one lane of floating elements, compensated for its rounding errors. */
function sumOfLane(a: Handle, from: number, to: number, lane: number): number {
  const data = numbersOf(a);
  const { lanes } = a.type;
  const { nrows } = a;
  const step = a.rowStride * lanes;
  let sum = 0;
  let lost = 0;
  for (let j = from; j < to; j++) {
    for (let i = 0, at = a.indexOf(0, j) * lanes + lane; i < nrows; i++, at += step) {
      const value = data[at];
      const next = sum + value;
      const taken = next - sum;
      lost += sum - (next - taken) + (value - taken);
      sum = next;
    }
  }
  // After an infinity the correction is NaN.
  return Number.isNaN(lost) ? sum : sum + lost;
}

function sumOfComplexes(a: Handle, from: number, to: number): Complex {
  const im = sumOfLane(a, from, to, 1);
  return { re: sumOfLane(a, from, to, 0), im: a.conjugated ? 0 - im : im };
}

/** Σ|scale·x − centre|² over floating elements, compensated: equal terms all round the same way. */
export function smallSquares(
  a: Handle,
  from: number,
  to: number,
  scale: number,
  centre: Complex | number,
): number {
  const data = numbersOf(a);
  const { isComplex, lanes } = a.type;
  const { nrows } = a;
  const step = a.rowStride * lanes;
  const centreRe = realPart(centre);
  const centreIm = a.conjugated ? -imagPart(centre) : imagPart(centre);
  let total = 0;
  let excess = 0;
  for (let j = from; j < to; j++) {
    for (let i = 0, at = a.indexOf(0, j) * lanes; i < nrows; i++, at += step) {
      const re = data[at] * scale - centreRe;
      const im = isComplex ? data[at + 1] * scale - centreIm : 0;
      const term = re * re + im * im - excess;
      const next = total + term;
      excess = next < Infinity ? next - total - term : 0;
      total = next;
    }
  }
  return total;
}

function reduceMagnitudes(kind: Reduction, a: Handle, from: number, to: number): number {
  const data = numbersOf(a);
  let total = kind === Reduction.AbsMin ? Infinity : 0;
  for (let j = from; j < to; j++) {
    for (let i = 0; i < a.nrows; i++) {
      const at = a.indexOf(i, j);
      const size = a.type.isComplex ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at]);
      if (kind === Reduction.AbsSum) total += size;
      else total = kind === Reduction.AbsMin ? Math.min(total, size) : Math.max(total, size);
    }
  }
  return total;
}

function reduceReals(kind: Reduction, a: Handle, from: number, to: number): number {
  const data = numbersOf(a);
  const { nrows, rowStride } = a;
  const isProduct = kind === Reduction.Product;
  const isMin = kind === Reduction.Min;
  let total = isProduct ? 1 : data[a.indexOf(0, from)];
  for (let j = from; j < to; j++) {
    for (let i = 0, at = a.indexOf(0, j); i < nrows; i++, at += rowStride) {
      const value = data[at];
      if (isProduct) total *= value;
      // The comparison spares most elements the care that Math.min takes over NaN and zeros.
      else if (isMin) total = value > total ? total : Math.min(total, value);
      else total = value < total ? total : Math.max(total, value);
    }
  }
  return total;
}

function accumulate(kind: Reduction, a: Handle, from: number, to: number): Scalar {
  const ring = ringOf(a.type);
  const combine = kind === Reduction.Sum ? ring.add : ring.multiply;
  let total = kind === Reduction.Sum ? ring.zero : ring.one;
  for (let j = from; j < to; j++) {
    for (let i = 0; i < a.nrows; i++) total = combine(total, readElement(a, i, j));
  }
  return typeof total === "object" ? { ...total } : total;
}

function extremeInteger(kind: Reduction, a: Handle, from: number, to: number): Scalar {
  const isMax = kind === Reduction.Max || kind === Reduction.AbsMax;
  let best: number | bigint | undefined;
  for (let j = from; j < to; j++) {
    for (let i = 0; i < a.nrows; i++) {
      const element = readElement(a, i, j) as number | bigint;
      const value = isOfMagnitudes(kind) && element < 0 ? -element : element;
      if (best === undefined || (isMax ? value > best : value < best)) best = value;
    }
  }
  // The magnitude of the lowest integer wraps.
  const ring = ringOf(a.type);
  return ring.add(best!, ring.zero);
}

/** Any reduction. An extremum needs at least one element. */
export function smallTotal(kind: Reduction, a: Handle, from: number, to: number): Scalar {
  const { isFloat, isComplex } = a.type;
  if (!isFloat) {
    const accumulates = kind === Reduction.Sum || kind === Reduction.Product;
    return (accumulates ? accumulate : extremeInteger)(kind, a, from, to);
  }
  if (kind === Reduction.Sum) {
    return isComplex ? sumOfComplexes(a, from, to) : sumOfLane(a, from, to, 0);
  }
  if (isOfMagnitudes(kind)) return reduceMagnitudes(kind, a, from, to);
  return isComplex ? accumulate(kind, a, from, to) : reduceReals(kind, a, from, to);
}

/** xᴴ y, for two columns. */
export function smallInnerProduct(x: Handle, y: Handle): Scalar {
  if (isRealFloat(x.type)) {
    const left = numbersOf(x);
    const right = numbersOf(y);
    const { nrows, rowStride: xStep } = x;
    const yStep = y.rowStride;
    let sum = 0;
    for (let i = 0, xAt = x.offset, yAt = y.offset; i < nrows; i++, xAt += xStep, yAt += yStep) {
      sum += left[xAt] * right[yAt];
    }
    return sum;
  }
  const ring = ringOf(x.type);
  let sum = ring.add(ring.zero, ring.zero);
  for (let i = 0; i < x.nrows; i++) {
    sum = ring.add(sum, ring.multiply(conjugated(readElement(x, i, 0)), readElement(y, i, 0)));
  }
  return sum;
}
