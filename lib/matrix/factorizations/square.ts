/** The objects behind `Lu`, `Cholesky` and `Ldl`. */
import { keysOf } from "../../core/calls.js";
import { checkSquare } from "../../core/checks.js";
import { oneOf, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { type Permutation, permutationOfSwaps } from "../../core/permutation.js";
import { choleskyFactor } from "../../linalg/cholesky.js";
import { changeCholesky } from "../../linalg/cholesky-update.js";
import { determinantOf } from "../../linalg/determinant.js";
import { blockDiagonalFactor } from "../../linalg/ldl.js";
import { type factorLu, swapCount, unitLowerFactor, upperFactor } from "../../linalg/lu.js";
import { Factorization, needsOriginal } from "../../linalg/square/factorization.js";
import type { Factors } from "../../linalg/square/factors.js";
import { invertSystem, rightSideOf, solveSystem } from "../../linalg/square/system.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Definitions } from "../define.js";
import { conformingInput, flagOf, INVERSE_OPTIONS } from "./inputs.js";
import { defineResult, type Wrap } from "./result.js";
import type { Cholesky, FactorizationSolveOptions, SquareFactorization } from "./square-types.js";

/** What these results keep. */
export interface SquareState {
  readonly factorization: Factorization;
  readonly wrap: Wrap;
}

/** Keeps A too if solving may have to factor it again. */
export function* squareState(factors: Factors, a: Handle, wrap: Wrap): Task<SquareState> {
  const original = needsOriginal(factors) ? yield* packed(a) : undefined;
  return { factorization: new Factorization(factors, original, uninitialized), wrap };
}

/** The state of a result whose factors came from a shortcut. Only its methods need it. */
export function deferredState(
  factorize: typeof factorLu,
  original: () => Handle,
  wrap: Wrap,
): () => SquareState {
  // Other algorithms might choose other pivots than those of the factors that were given out.
  const using = algorithms();
  return () => {
    const a = original();
    const factors = runSync(factorize("solve", a, uninitialized, using));
    return { factorization: new Factorization(factors, a, uninitialized), wrap };
  };
}

function square(
  operation: string,
  { factorization }: SquareState,
  instead?: string,
): Factorization {
  checkSquare(operation, factorization.factors.matrix, instead);
  return factorization;
}

/** What all these results can do. */
export const SQUARE_METHODS: Required<Definitions<SquareFactorization, SquareState>> = {
  solve: {
    options: keysOf<FactorizationSolveOptions>({ adjoint: true, checkCondition: true }),
    *task(rhs, options) {
      const adjoint = flagOf("solve", options, "adjoint");
      const check = flagOf("solve", options, "checkCondition", true);
      const factorization = square("solve", this, "lstsq");
      const b = conformingInput("solve", "b", rhs, factorization.factors.matrix);
      const rightSide = yield* rightSideOf("solve", b, uninitialized);
      const system = yield* factorization.nonsingular("solve", check);
      return this.wrap(yield* solveSystem("solve", system, rightSide, adjoint));
    },
  },
  solveAsync: { twinOf: "solve" },
  inverse: {
    options: INVERSE_OPTIONS,
    *task(options) {
      const check = flagOf("inverse", options, "checkCondition", true);
      const system = yield* square("inverse", this, "pinv").nonsingular("inverse", check);
      return this.wrap(yield* invertSystem("inverse", system, uninitialized));
    },
  },
  inverseAsync: { twinOf: "inverse" },
  determinant: {
    *task() {
      return (yield* determinantOf(square("determinant", this))).value();
    },
  },
  determinantAsync: { twinOf: "determinant" },
  slogdet: {
    *task() {
      return (yield* determinantOf(square("slogdet", this))).logarithm();
    },
  },
  slogdetAsync: { twinOf: "slogdet" },
  rcond: {
    *task() {
      return yield* square("rcond", this, "cond").rcond();
    },
  },
  rcondAsync: { twinOf: "rcond" },
};

function factor(form: (factors: Factors) => Task<Handle>): (state: SquareState) => unknown {
  return ({ factorization, wrap }) => wrap(runSync(form(factorization.factors)));
}

/** The order of the rows that the pivots give. */
export function permutation({ factorization: { factors } }: SquareState): Permutation {
  return permutationOfSwaps(factors.pivots, factors.matrix.nrows);
}

function permutationMatrix(state: SquareState): unknown {
  const { type, nrows } = state.factorization.factors.matrix;
  const p = zeros(type, nrows, nrows);
  permutation(state).indices.forEach((index, i) => writeElement(p, i, index, oneOf(type)));
  return state.wrap(p);
}

/** Makes an `Lu`. */
export const luResult = defineResult<SquareState>("Lu", {
  parts: {
    l: factor(unitLowerFactor),
    u: factor(upperFactor),
    p: permutationMatrix,
    permutation,
    numSwaps: ({ factorization }) => swapCount(factorization.factors.pivots),
  },
  large: ["p"],
  implied: ["p"],
  methods: SQUARE_METHODS,
});

function* changed(
  operation: "update" | "downdate",
  state: SquareState,
  operand: unknown,
): Task<object> {
  const { factors } = state.factorization;
  const x = conformingInput(operation, "x", operand, factors.matrix);
  const factorization = yield* changeCholesky(operation, factors, x);
  return choleskyResult({ factorization, wrap: state.wrap });
}

const choleskyMethods: Definitions<Cholesky, SquareState> = {
  ...SQUARE_METHODS,
  update: {
    task(x) {
      return changed("update", this, x);
    },
  },
  updateAsync: { twinOf: "update" },
  downdate: {
    task(x) {
      return changed("downdate", this, x);
    },
  },
  downdateAsync: { twinOf: "downdate" },
};

/** Makes a `Cholesky`. */
export const choleskyResult = defineResult<SquareState>("Cholesky", {
  parts: { l: factor(choleskyFactor) },
  methods: choleskyMethods,
});

/** Makes an `Ldl`. */
export const ldlResult = defineResult<SquareState>("Ldl", {
  parts: { l: factor(unitLowerFactor), d: factor(blockDiagonalFactor), permutation },
  methods: SQUARE_METHODS,
});
