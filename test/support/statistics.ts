// Means, variances and covariances in exact arithmetic, and the checks of the library's against them.
import { roundoff } from "./dense.js";
import { elementsOf, linesOf } from "./exact.js";

/** Every float64 is a whole number of units of 2 to the minus this. */
const UNIT_BITS = 1074n;
const bits = new DataView(new ArrayBuffer(8));

function inUnits(x: number | bigint): bigint {
  if (typeof x === "bigint") return x << UNIT_BITS;
  bits.setFloat64(0, Math.abs(x));
  const [field, fraction] = [bits.getBigInt64(0) >> 52n, BigInt.asUintN(52, bits.getBigInt64(0))];
  const size = field === 0n ? fraction : (fraction + (1n << 52n)) << (field - 1n);
  return x < 0 ? -size : size;
}

const partsOf = (x) => (typeof x === "object" ? [x.re, x.im] : [x, 0]);
const total = (values: bigint[]) => values.reduce((sum, value) => sum + value, 0n);
const abs = (x: bigint) => (x < 0n ? -x : x);

/** The real parts and the imaginary parts of a line, in units. */
const exactParts = (line) => [0, 1].map((lane) => line.map((x) => inUnits(partsOf(x)[lane])));

function squareRoot(n: bigint): bigint {
  if (n === 0n) return 0n;
  for (let root = 1n << BigInt(2 * n.toString(16).length); ;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

/** Σ (x − μ)(y − ν) times the count, in units squared. */
function centredProduct(x: bigint[], y: bigint[]) {
  return BigInt(x.length) * total(x.map((value, i) => value * y[i])) - total(x) * total(y);
}

/** The parts of the covariance of two lines, in units squared. */
function exactCovariance([xRe, xIm], [yRe, yIm], ddof: number) {
  const divisor = BigInt(xRe.length * (xRe.length - ddof));
  return [
    (centredProduct(xRe, yRe) + centredProduct(xIm, yIm)) / divisor,
    (centredProduct(xIm, yRe) - centredProduct(xRe, yIm)) / divisor,
  ];
}

/**
 * Throws unless `actual` is `wanted`, to within one rounding in its dtype and `bound` roundings of
 * `scale` in double precision. It may be infinite only if that reaches beyond the dtype's range.
 */
function checkNear(
  what: string,
  dtype: string,
  actual: number,
  wanted: bigint,
  scale: bigint,
  bound: number,
) {
  const isSingle = roundoff(dtype) > 1e-10;
  const [digits, tiniest, top] = isSingle ? [24n, 2 ** -149, 128n] : [53n, Number.MIN_VALUE, 1024n];
  const slack = scale === 0n ? 0n : 2n * inUnits(tiniest);
  const allowed = (abs(wanted) >> digits) + ((BigInt(bound) * scale) >> 53n) + slack;
  const isNear = Number.isFinite(actual)
    ? abs(inUnits(actual) - wanted) <= allowed
    : BigInt(Math.sign(actual) || 0) * wanted + allowed >= 1n << (top + UNIT_BITS) &&
      !Number.isNaN(actual);
  if (isNear) return;
  const shift = BigInt(Math.max(0, 4 * abs(wanted).toString(16).length - 60));
  throw new Error(`${what} is ${actual}, not ${wanted >> shift} · 2^${shift - UNIT_BITS}`);
}

/** Roundings allowed. A sum is pairwise above runs of 16, and a variance adds those of its terms. */
const [MEAN_BOUND, SPREAD_BOUND] = [20, 30];

const resultsOf = (result) => (result.nrows === undefined ? [result] : elementsOf(result));

/** The error is measured against the mean magnitude, and for integers against the mean itself. */
export function checkMean(a, dimension: string) {
  const means = resultsOf(a.mean(dimension));
  linesOf(a, dimension).forEach((line, k) => {
    exactParts(line).forEach((values, lane) => {
      const count = BigInt(values.length);
      const wanted = total(values) / count;
      const isConstant = values.every((value) => value === values[0]);
      const isInteger = a.dtype.startsWith("int");
      const scale = isInteger ? abs(wanted) : isConstant ? 0n : total(values.map(abs)) / count + 1n;
      checkNear(
        `mean ${k}`,
        a.dtype,
        partsOf(means[k])[lane],
        wanted,
        scale,
        isInteger ? 2 : MEAN_BOUND,
      );
    });
  });
}

/** The error is relative, so that constant data must give exactly 0. */
export function checkSpread(a, dimension: string, ddof: number) {
  const variances = resultsOf(a.variance(dimension, { ddof }));
  const deviations = resultsOf(a.std(dimension, { ddof }));
  linesOf(a, dimension).forEach((line, k) => {
    const parts = exactParts(line);
    const [square] = exactCovariance(parts, parts, ddof);
    const isConstant = parts.every((values) => values.every((value) => value === values[0]));
    const check = (what: string, actual: number, wanted: bigint) =>
      checkNear(
        `${what} ${k}`,
        a.dtype,
        actual,
        wanted,
        isConstant ? 0n : wanted + 1n,
        SPREAD_BOUND,
      );
    check("variance", variances[k], square >> UNIT_BITS);
    check("std", deviations[k], squareRoot(square));
  });
}

/** The error is measured against the product of the two standard deviations. */
export function checkCovariance(a, ddof: number) {
  const result = a.covariance({ ddof });
  const columns = linesOf(a, "cols").map(exactParts);
  const varies = columns.map((parts) => parts.some((part) => part.some((x) => x !== part[0])));
  const deviations = columns.map(
    (parts) => squareRoot(exactCovariance(parts, parts, ddof)[0]) + 1n,
  );
  // A matrix product sums its terms in a row.
  const bound = SPREAD_BOUND + a.nrows;
  columns.forEach((x, i) => {
    columns.forEach((y, j) => {
      const scale =
        varies[i] && varies[j] ? ((deviations[i] * deviations[j]) >> UNIT_BITS) + 1n : 0n;
      exactCovariance(x, y, ddof).forEach((wanted, lane) => {
        const actual = partsOf(result.get(i, j))[lane];
        checkNear(`covariance (${i}, ${j})`, a.dtype, actual, wanted >> UNIT_BITS, scale, bound);
      });
    });
  });
}
