/** The objects behind `Qr` and `Lq`. The factors of LQ are the adjoints of the QR factors of Aᴴ. */
import { keysOf } from "../../core/calls.js";
import type { Handle } from "../../core/handle.js";
import { choiceOption, optionsOf } from "../../core/options.js";
import { solveWithQr, timesQ } from "../../linalg/orthogonal/with-factors.js";
import { factorQr, formQ, formR, type QrFactors, withExponent } from "../../linalg/qr.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Definitions } from "../define.js";
import { type AnyView, handleOf } from "../handles.js";
import { conformingInput, flagOf, floatInput } from "./inputs.js";
import type { ApplyQOptions, OrthogonalFactorization, QrMode } from "./orthogonal-types.js";
import { defineResult, type Wrap, wrapperLike } from "./result.js";

const MODES = ["thin", "full", "implicit"] as const;
const SIDES = ["left", "right"] as const;

interface State {
  readonly factors: QrFactors;
  readonly isLq: boolean;
  /** The size that the two factors share. */
  readonly inner: number;
  readonly wrap: Wrap;
}

type Form = (factors: QrFactors, allocate: Allocator, inner: number) => Task<Handle>;

function* formed({ factors, isLq, inner, wrap }: State, form: Form): Task<AnyView> {
  const factor = yield* form(factors, isLq ? temporary : uninitialized, inner);
  return wrap(isLq ? yield* packed(factor.adjoint()) : factor);
}

const methods: Required<Definitions<OrthogonalFactorization, State>> = {
  applyQ: {
    options: keysOf<ApplyQOptions>({ side: true, adjoint: true }),
    *task(operand, options) {
      const { factors, isLq, wrap } = this;
      const side = choiceOption("applyQ", "side", optionsOf("applyQ", options).side, SIDES);
      const adjoint = flagOf("applyQ", options, "adjoint");
      const { upper, nrows } = factors;
      const onRight = side === "right";
      const c = conformingInput("applyQ", "c", operand, upper, nrows, onRight ? "columns" : "rows");
      return wrap(yield* timesQ(factors, c, onRight, adjoint !== isLq));
    },
  },
  applyQAsync: { twinOf: "applyQ" },
  solve: {
    *task(rhs) {
      const { factors, isLq, wrap } = this;
      const { upper, nrows } = factors;
      const b = conformingInput("solve", "b", rhs, upper, isLq ? upper.ncols : nrows);
      return wrap(yield* solveWithQr(factors, b, isLq));
    },
  },
  solveAsync: { twinOf: "solve" },
};

const q = (state: State): AnyView => runSync(formed(state, formQ));
const triangle = (state: State): AnyView => runSync(formed(state, formR));

const RESULTS = {
  qr: defineResult<State>("Qr", { parts: { q, r: triangle }, large: ["q"], methods }),
  lq: defineResult<State>("Lq", { parts: { l: triangle, q }, large: ["q"], methods }),
};

/** The thin QR of a small matrix, or undefined. Only its methods need the addon's form. */
export function smallQrResult(matrix: AnyView): object | undefined {
  const small = algorithms().qrAtOnce(handleOf("qr", matrix));
  if (small === undefined) return undefined;
  const { factors } = small;
  const inner = small.r.nrows;
  const wrap = wrapperLike(matrix);
  const state = (): State => ({ factors: withExponent(factors(), 0), isLq: false, inner, wrap });
  return RESULTS.qr(state, { q: wrap(small.q), r: wrap(small.r) });
}

/** The `mode` of a caller's options. */
export function qrModeOf(operation: string, options: unknown): QrMode {
  if (options === undefined) return "thin";
  return choiceOption(operation, "mode", optionsOf(operation, options).mode, MODES);
}

/** The body of `qr` and of `lq`. */
export function* factorOrthogonally(
  operation: "qr" | "lq",
  matrix: AnyView,
  options: unknown,
): Task<object> {
  const mode = qrModeOf(operation, options);
  const isLq = operation === "lq";
  const factors = yield* factorQr(operation, floatInput(operation, matrix), uninitialized, isLq);
  const inner = mode === "full" ? factors.nrows : factors.upper.nrows;
  const state = { factors, isLq, inner, wrap: wrapperLike(matrix) };
  return RESULTS[operation](state, mode === "implicit" ? {} : { q: yield* formed(state, formQ) });
}
