/** Weighted least squares, as ordinary least squares on rows times the roots of their weights. */
import { ArgumentError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { evaluate, Op, Term } from "../../ops/elementwise/index.js";
import { exponentOf } from "../exponents.js";
import type { LeastSquares } from "../lstsq.js";
import { checkFinite } from "../working-copy.js";
import { fitRows, type Fitting } from "./ridge.js";
import { plainRows, type Side, stacked } from "./rows.js";

/** 2^exponent times the roots of some weights, of which the largest is near 1. */
interface Roots extends Side {
  /** The least weight other than 0, over the largest. */
  readonly spread: number;
}

function rootsOf(weights: Handle): Roots {
  const { type, nrows } = weights;
  const given = numbersOf(weights);
  let [least, largest] = [Infinity, 0];
  for (let i = 0; i < nrows; i++) {
    const weight = given[weights.indexOf(i, 0)];
    if (!(weight >= 0 && weight < Infinity)) {
      checkFinite("lstsq", weights);
      const got = `${weight} for row ${i}`;
      throw new ArgumentError(expected("lstsq", "weights that are not negative", got));
    }
    if (weight > largest) largest = weight;
    if (weight > 0 && weight < least) least = weight;
  }
  const exponent = -exponentOf(Math.sqrt(largest));
  const scale = 2 ** exponent;
  const matrix = temporary(type, nrows, 1);
  const roots = numbersOf(matrix);
  for (let i = 0; i < nrows; i++) roots[i] = scale * Math.sqrt(given[weights.indexOf(i, 0)]);
  return { matrix, exponent, spread: least / largest };
}

/** Overwrites the side's matrix. */
function* weighed({ matrix, exponent }: Side, roots: Roots): Task<Side> {
  if (matrix.size > 0) yield* evaluate(new Term(Op.mul, matrix, roots.matrix), matrix);
  return { matrix, exponent: exponent + roots.exponent };
}

/** Minimizes Σ wᵢ |A X − B|ᵢ² + ridge ‖X‖², for a real column of weights. */
export function* fitWeighted(
  left: Handle,
  right: Handle,
  weights: Handle,
  fitting: Fitting,
): Task<LeastSquares> {
  const roots = rootsOf(weights);
  const { a, b } = yield* stacked("lstsq", [plainRows(left, right)]);
  const rows = { a: yield* weighed(a, roots), b: yield* weighed(b, roots) };
  const found = yield* fitRows("lstsq", rows, fitting);
  // Where a few heavy rows are what spoils the condition, their rounding errors swamp the light
  // ones, on which the solution depends all the same. Refinement recovers those digits.
  const risk = Math.sqrt(left.type.epsilon);
  const isStiff = roots.spread < risk && found.rcond ** 2 < risk;
  if (!isStiff || fitting.refine !== undefined) return found;
  return yield* fitRows("lstsq", rows, { ...fitting, refine: true });
}
