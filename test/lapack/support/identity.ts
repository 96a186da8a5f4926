// Runs a routine's defining identity in each precision, on arrays with guard values around them and
// between their columns.
import * as blas from "householder/blas";
import * as lapack from "householder/lapack";
import { expect, test } from "vitest";
import { PRECISIONS, stepName } from "../../../routines/catalog.js";
import {
  Dense,
  FLOATS,
  orthogonalityRatio,
  residualRatio,
  roundoff,
  seeded,
} from "../../support/dense.js";
import { FUNCTIONS, ROUTINES } from "./declared-calls.js";

/** LAPACK's own bound on its scaled residuals. */
export const THRESHOLD = 30;
const GUARD = -7777;
const MARGIN = 16;

/** A matrix, vector or array as a routine takes it. */
export class Stored {
  private readonly whole;
  readonly data;

  /** Element (i, j) is number `at(i, j)`; `stride` holds the argument that follows the array. */
  constructor(
    Storage,
    private readonly lanes: number,
    private readonly source: Dense,
    private readonly at: (i: number, j: number) => number,
    readonly stride: number[],
  ) {
    const { nrows, ncols } = source;
    const length = nrows * ncols === 0 ? 0 : Math.max(at(0, 0), at(nrows - 1, ncols - 1)) + 1;
    this.whole = new Storage(length * lanes + 2 * MARGIN).fill(GUARD);
    this.data = this.whole.subarray(MARGIN, -MARGIN);
    this.forEachLane((lane, i, j, part) => (this.data[lane] = source[part][i + j * nrows]));
  }

  private forEachLane(visit) {
    for (let j = 0; j < this.source.ncols; j++) {
      for (let i = 0; i < this.source.nrows; i++) {
        visit(this.at(i, j) * this.lanes, i, j, "re");
        if (this.lanes === 2) visit(this.at(i, j) * 2 + 1, i, j, "im");
      }
    }
  }

  get dense() {
    const result = new Dense(this.source.nrows, this.source.ncols);
    this.forEachLane((lane, i, j, part) => (result[part][i + j * result.nrows] = this.data[lane]));
    return result;
  }

  hasIntactGuards() {
    const rest = this.whole.slice();
    this.forEachLane((lane) => (rest[MARGIN + lane] = GUARD));
    return rest.every((value) => value === GUARD);
  }
}

const unwritten = (nrows: number, ncols = 1) => new Dense(Math.max(0, nrows), ncols, () => NaN);
const column = (values: Dense | number) =>
  typeof values === "number" ? unwritten(values) : values;

/** The tools of a test in one precision. */
export class Bench {
  readonly dtype;
  readonly isComplex: boolean;
  /** The letter for the adjoint, where a real routine refuses C. */
  readonly H: "T" | "C";
  readonly called = new Set<string>();
  private readonly Floats;
  private readonly uniform = seeded(7);

  constructor(readonly precision) {
    this.dtype = FLOATS[PRECISIONS.indexOf(precision)];
    this.isComplex = "cz".includes(precision);
    this.H = this.isComplex ? "C" : "T";
    this.Floats = "sc".includes(precision) ? Float32Array : Float64Array;
  }

  /** Calls a family by its step's name. A Stored gives its array and its stride. */
  attempt(step: string, ...args) {
    const { name } = routineOf(step, this.precision);
    const spread = args.flatMap((arg) =>
      arg instanceof Stored ? [arg.data, ...arg.stride] : [arg],
    );
    const result = (blas[name] ?? lapack[name] ?? FUNCTIONS[name])(...spread);
    const intact = args.every((arg) => !(arg instanceof Stored) || arg.hasIntactGuards());
    expect(intact, `the guards around the arrays of ${name}`).toBe(true);
    this.called.add(step);
    return result;
  }

  /** As `attempt`, and `info` must be 0. */
  run(step: string, ...args) {
    const result = this.attempt(step, ...args);
    expect(result?.info ?? 0, `info from ${step}`).toBe(0);
    return result;
  }

  /** Entries that single precision holds exactly. */
  random(nrows: number, ncols = 1, isComplex = this.isComplex) {
    const next = () => Math.fround(2 * this.uniform() - 1);
    return new Dense(nrows, ncols, () => ({ re: next(), im: isComplex ? next() : 0 }));
  }

  /** A scalar that is complex where the precision is. */
  scalar(re: number, im: number) {
    return this.isComplex ? { re, im } : re;
  }

  /** A copy with a leading dimension larger than needed; given a shape, a matrix of NaN. */
  matrix(source: Dense | number, ncols?: number) {
    const dense = typeof source === "number" ? unwritten(source, ncols) : source;
    const leading = dense.nrows + 3;
    return new Stored(this.Floats, this.isComplex ? 2 : 1, dense, (i, j) => i + j * leading, [
      leading,
    ]);
  }

  vector(dense: Dense, increment: number) {
    const first = increment < 0 ? (1 - dense.nrows) * increment : 0;
    return new Stored(this.Floats, this.isComplex ? 2 : 1, dense, (i) => first + i * increment, [
      increment,
    ]);
  }

  array(values: Dense | number) {
    return new Stored(this.Floats, this.isComplex ? 2 : 1, column(values), (i) => i, []);
  }

  reals(values: Dense | number) {
    return new Stored(this.Floats, 1, column(values), (i) => i, []);
  }

  integers(values: number[] | number) {
    const list = typeof values === "number" ? new Array(values).fill(0) : values;
    return new Stored(Int32Array, 1, new Dense(list.length, 1, (i) => list[i]), (i) => i, []);
  }

  expectClose(actual: Dense, expected: Dense) {
    expect(residualRatio(expected, actual, this.dtype)).toBeLessThan(THRESHOLD);
  }

  /** For the result of about `terms` operations on numbers as large as `scale`. */
  expectNear(actual: number, expected: number, terms = 1, scale = Math.abs(expected)) {
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(
      THRESHOLD * terms * scale * roundoff(this.dtype),
    );
  }

  /** LAPACK's ratio ‖A X − B‖ / (n ‖A‖ ‖X‖ ε). */
  expectSolves(a: Dense, x: Dense, b: Dense) {
    this.expectNear(a.times(x).minus(b).norm(), 0, a.ncols, a.norm() * x.norm());
  }

  expectOrthonormal(q: Dense) {
    expect(orthogonalityRatio(q, this.dtype)).toBeLessThan(THRESHOLD);
  }

  /** An estimate is a lower bound on the norm of the inverse, and seldom far below it. */
  expectCondition(rcond: number, a: Dense, inverse: Dense) {
    const ratio = rcond * a.norm() * inverse.norm();
    expect(ratio).toBeGreaterThan(0.99);
    expect(ratio).toBeLessThan(THRESHOLD);
  }

  /** Checks `multiply(side, trans, m, n, c)` against `q`, for both sides and both transposes. */
  expectMultiplies(q: Dense, multiply, breadths = [3, q.nrows + 2]) {
    for (const breadth of breadths) {
      for (const [trans, factor] of [
        ["N", q],
        [this.H, q.adjoint()],
      ] as const) {
        const [left, right] = [this.random(q.nrows, breadth), this.random(breadth, q.nrows)];
        const [c, d] = [this.matrix(left), this.matrix(right)];
        multiply("L", trans, q.nrows, breadth, c);
        multiply("R", trans, breadth, q.nrows, d);
        this.expectClose(c.dense, factor.times(left));
        this.expectClose(d.dense, right.times(factor));
      }
    }
  }
}

function routineOf(step: string, precision: string) {
  return ROUTINES.find(
    (routine) => stepName(routine.family) === step && routine.precision === precision,
  );
}

/**
 * Tests the families named in `steps`, in each precision that the first has. `body` must call each
 * that exists in that precision; coverage.test.ts checks that every family is named somewhere.
 */
export function identity(steps: string, claim: string, body: (bench: Bench) => void) {
  const names = steps.split(" ");
  for (const precision of PRECISIONS.filter((letter) => routineOf(names[0], letter))) {
    test(`${precision} ${steps}: ${claim}`, () => {
      const bench = new Bench(precision);
      body(bench);
      expect(names.filter((name) => routineOf(name, precision) && !bench.called.has(name))).toEqual(
        [],
      );
    });
  }
}

/** Every choice of one item from each list. */
export function combinations(...lists: Iterable<unknown>[]) {
  return lists.reduce<unknown[][]>(
    (rows, list) => rows.flatMap((row) => [...list].map((item) => [...row, item])),
    [[]],
  );
}
