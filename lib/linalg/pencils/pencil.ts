/** What the decompositions of a pencil A − λ B share: its scaling, eigenvalues and regularity. */
import type { Complex } from "../../core/complex.js";
import { complexTypeOf, realTypeOf } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { temporary, zeros } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { modulus, rounded } from "../../ops/scalars.js";
import { laneView } from "../../ops/structure/convert.js";
import { columnExponents, exponentOf, rescale, timesPowerOfTwo } from "../exponents.js";
import { combine } from "../functions/combine.js";
import { factorLu } from "../lu.js";
import { type ScaledCopy, scaledCopy, unscale } from "../spectral/scaling.js";
import { reciprocalCondition } from "../square/factors.js";

/** Finite copies of A and B, each scaled on its own if it is extreme. */
export interface Pencil {
  readonly a: ScaledCopy;
  readonly b: ScaledCopy;
}

/** Copies two square floating matrices of one shape and dtype. */
export function* pencilOf(operation: string, a: Handle, b: Handle): Task<Pencil> {
  return {
    a: yield* scaledCopy(operation, a, temporary),
    b: yield* scaledCopy(`${operation} (b)`, b, temporary),
  };
}

/** The eigenvalues α / β, as two complex columns. */
export interface Quotients {
  readonly alpha: Handle;
  readonly beta: Handle;
}

/**
 * Room for the eigenvalues of a pencil with this A. LAPACK's blocked drivers can take shifts from
 * places that they have not written, and a NaN there stalls them: so all such room holds zeros.
 */
export function roomForQuotients({ type, nrows }: Handle): Quotients {
  const complex = complexTypeOf(type);
  return { alpha: zeros(complex, nrows, 1), beta: zeros(complex, nrows, 1) };
}

/** Runs a real routine that gives eigenvalues as three arrays, and returns what it does. */
export function* withSplitQuotients<Outcome>(
  { alpha, beta }: Quotients,
  routine: (alphar: Handle, alphai: Handle, beta: Handle) => Task<Outcome>,
): Task<Outcome> {
  const [re, im, reals] = [0, 1, 2].map(() => zeros(realTypeOf(beta.type), beta.nrows, 1));
  const outcome = yield* routine(re, im, reals);
  yield* copy(re, laneView(alpha, 0));
  yield* copy(im, laneView(alpha, 1));
  yield* copy(reals, laneView(beta, 0));
  return outcome;
}

const elementOf = (column: Handle, i: number): Complex => readElement(column, i, 0) as Complex;

/** The eigenvalues of the caller's pencil, from the quotients of its copies. LAPACK's β is real. */
export function eigenvaluesOf({ a, b }: Pencil, { alpha, beta }: Quotients): Complex[] {
  const values: Complex[] = [];
  for (let i = 0; i < alpha.nrows; i++) {
    const [{ re, im }, divisor] = [elementOf(alpha, i), elementOf(beta, i).re];
    const shift = exponentOf(Math.abs(divisor));
    const over = (part: number): number =>
      timesPowerOfTwo(part / timesPowerOfTwo(divisor, -shift), b.exponent - a.exponent - shift) + 0;
    // The two quotients of a real pencil's pair are rounded apart.
    const isSecond = !a.matrix.type.isComplex && im < 0 && i > 0;
    if (isSecond) values.push({ re: values[i - 1].re, im: 0 - values[i - 1].im });
    else if (divisor === 0) values.push({ re: Infinity, im: 0 });
    else values.push(rounded(alpha.type, { re: over(re), im: over(im) }));
  }
  return values;
}

/** Takes the quotients of the copies back to the scale of the caller's pencil. */
export function* unscaleQuotients(operation: string, pencil: Pencil, of: Quotients): Task<void> {
  yield* unscale(operation, of.alpha, pencil.a.exponent);
  yield* unscale(operation, of.beta, pencil.b.exponent);
}

/** Weights of A and B. The mixed ones are arbitrary, so that they meet no eigenvalue. */
const PROBES = [
  [0, 1],
  [1, 0],
  [0.6180339887, 0.7853981634],
  [-0.9159655942, 0.5772156649],
];

/** The best reciprocal condition of some combinations of A and B, equilibrated together. */
function* bestCondition(a: Handle, b: Handle, enough: number): Task<number> {
  const { type, nrows: n } = a;
  const [wide, tall] = [temporary(type, n, 2 * n), temporary(type, 2 * n, n)];
  const halves = [0, n].map((left) => wide.block(0, left, n, n));
  for (const [i, source] of [a, b].entries()) {
    yield* copy(source, halves[i]);
    yield* rescale(halves[i], -exponentOf(yield* norm(source, "max")));
  }
  yield* rescale(wide, 0, yield* columnExponents(wide.transposed()));
  for (const [i, half] of halves.entries()) yield* copy(half, tall.block(i * n, 0, n, n));
  const cols = yield* columnExponents(tall);
  for (const half of halves) yield* rescale(half, 0, undefined, cols);

  const mixture = temporary(type, n, n);
  let best = 0;
  for (const weights of PROBES) {
    yield* combine(halves, [mixture, 0, ...weights]);
    best = Math.max(best, yield* reciprocalCondition(yield* factorLu("eig", mixture, temporary)));
    if (best > enough) break;
  }
  return best;
}

/**
 * Throws if det(A − λ B) is 0 for every λ, to working precision. Rounding seldom leaves such a
 * pencil an α and a β of 0, and a graded one has tiny pairs of its own. So a small pair only
 * raises the question, which the condition of A − λ B at a few λ decides.
 */
export function* checkRegular(operation: string, pencil: Pencil, of: Quotients): Task<void> {
  const [a, b] = [pencil.a.matrix, pencil.b.matrix];
  const { epsilon } = a.type;
  const [ofA, ofB] = [yield* norm(a), yield* norm(b)];
  const share = (column: Handle, i: number, whole: number): number => {
    const { re, im } = elementOf(column, i);
    return modulus(re, im) / whole || 0;
  };
  let least = 1;
  for (let i = 0; i < a.nrows; i++) {
    least = Math.min(least, Math.max(share(of.alpha, i, ofA), share(of.beta, i, ofB)));
  }
  if (least > Math.cbrt(epsilon)) return;
  const rcond = least === 0 ? 0 : yield* bestCondition(a, b, 4 * epsilon);
  if (rcond > 4 * epsilon) return;
  const finding = `A − λ B is singular to working precision for every λ (rcond ${rcond})`;
  const remedy = "remove the null space that A and B share";
  throw new SingularMatrixError(`${operation}: a singular pencil: ${finding}; ${remedy}`, rcond);
}
