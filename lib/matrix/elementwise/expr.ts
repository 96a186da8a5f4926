/** Lazy elementwise expressions. */
import { inspect } from "node:util";
import { checkCall, type OptionKeys } from "../../core/calls.js";
import { checkAlive, checkFloat } from "../../core/checks.js";
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import {
  type ElementType,
  type Field,
  type RealOf,
  realTypeOf,
  type ScalarInput,
} from "../../core/dtype.js";
import { toScalar } from "../../core/elements.js";
import { ArgumentError, ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { describeInstances, expected, shapeText } from "../../core/wording.js";
import { lineSumsOf } from "../../ops/arrays/statistics.js";
import { evaluated, evaluateNow, sumOf } from "../../ops/elementwise/evaluate.js";
import { ARITHMETIC, type Formula, FUNCTIONS, type Site } from "../../ops/elementwise/formulas.js";
import { Op } from "../../ops/elementwise/operations.js";
import { polarPart } from "../../ops/elementwise/polar.js";
import { Term, type Value } from "../../ops/elementwise/term.js";
import { formulaText } from "../../ops/elementwise/text.js";
import { lineResult, type Reduced } from "../arrays/lines.js";
import {
  dynamicResult,
  FIXED,
  fixedResult,
  HANDLE,
  type Matrix,
  MatrixView,
  MatrixViewMut,
  type Operand,
} from "../classes.js";
import { defineMethods, type Shared } from "../define.js";
import { type AnyView, handleOf } from "../handles.js";
import {
  BROADCAST_OPTIONS,
  broadcastOption,
  checkConforms,
  jointLayout,
  type Layout,
} from "./operands.js";
import type { Operators } from "./operators.js";
import type { Functions, Inverses, OfFloat } from "./signatures.js";

const STATE = Symbol("state");
/** `structuredClone` refuses a symbol, and quotes it. */
const UNCLONEABLE = Symbol("an Expr: send expr.eval().toRawParts({ copy: true })");
declare const EXPR_SHAPE: unique symbol;

/** What an expression stands for. */
class State implements Layout {
  constructor(
    /** A term, or the function that gives a matrix's current handle. */
    readonly value: Term | (() => Handle),
    readonly type: ElementType,
    readonly nrows: number,
    readonly ncols: number,
    /** Whether its value is an SMatrix. */
    readonly fixed: boolean,
  ) {}

  get term(): Term {
    return this.value instanceof Term ? this.value : new Term(Op.copy, this.value);
  }

  /** The value of this shape that follows from it. */
  followedBy(value: State["value"], type = this.type): State {
    return new State(value, type, this.nrows, this.ncols, this.fixed);
  }

  /** The matrix that owns a result. */
  owning(handle: Handle): Matrix<Field> {
    return this.fixed ? fixedResult(handle) : dynamicResult(handle);
  }

  evaluated(): Handle {
    return evaluated(this.term, this.type, this.nrows, this.ncols);
  }
}

/** An expression given as an R×C argument, by the rule of {@link Operand}. */
export interface ExprOperand<T extends Field, R extends number, C extends number> {
  /** The element type. */
  readonly dtype: T;
  /** Exists only in types. */
  [EXPR_SHAPE](nrows: R, ncols: C): void;
}

/** A matrix or an expression. */
export type ExprInput<T extends Field, R extends number, C extends number> =
  Operand<T, R, C> | ExprOperand<T, R, C>;

/**
 * An elementwise formula that is yet to be computed. It never changes, so it can be shared and
 * computed many times, each time from what its matrices hold then.
 */
export class Expr<
  out T extends Field = "float64",
  out R extends number = number,
  out C extends number = number,
> {
  /** @internal */
  declare readonly [STATE]: State;
  /** @internal */
  readonly uncloneable: symbol = UNCLONEABLE;

  /** Not for use outside the library: start an expression with `m.lazy()`. */
  constructor(state: unknown) {
    if (!(state instanceof State)) {
      throw new ArgumentError("an Expr cannot be made with new; start one with m.lazy()");
    }
    this[STATE] = state;
  }

  /** The element type. */
  get dtype(): T {
    return this[STATE].type.name as T;
  }

  /** The number of rows. */
  get nrows(): R {
    return this[STATE].nrows as R;
  }

  /** The number of columns. */
  get ncols(): C {
    return this[STATE].ncols as C;
  }

  /** Computes it in one pass, into a new matrix. */
  eval(): Matrix<T, R, C> {
    checkCall("eval", arguments, 0);
    return this[STATE].owning(this[STATE].evaluated()) as Matrix<T, R, C>;
  }

  /** Computes it in one pass into `out`, which may overlap its operands, and returns `out`. */
  evalInto<Out extends MatrixViewMut<Field>>(out: Out & Operand<T, R, C>): Out {
    checkCall("evalInto", arguments, 1);
    if (!((out as unknown) instanceof MatrixViewMut)) {
      throw argumentError("evalInto", "out", "a writable matrix", out);
    }
    const handle = handleOf("evalInto", out);
    checkConforms("evalInto", this[STATE], handle);
    evaluateNow(this[STATE].term, handle);
    return out;
  }

  /**
   * The pairwise sum of its elements, which are never stored. For that of each row or column they
   * are, until the call ends.
   */
  sum<D extends Dimension = "all">(dimension?: D): Reduced<T, R, C>[D];
  sum(along?: Dimension): unknown {
    checkCall("sum", arguments, 1);
    const dimension = dimensionOf("sum", along);
    const state = this[STATE];
    const { term, type, nrows, ncols } = state;
    if (dimension === "all") return sumOf(term, type, nrows, ncols);
    const sums = lineSumsOf(term, type, state, dimension === "rows");
    return state.owning(lineResult(sums, type, dimension));
  }

  /** The absolute value of each element. A complex formula is computed in a pass of its own. */
  magnitude(this: OfFloat): Expr<RealOf<T>, R, C> {
    checkCall("magnitude", arguments, 0);
    return new Expr(polar("magnitude", stateOf("magnitude", this)));
  }

  /** The angle of each element, in radians. A complex formula is computed in a pass of its own. */
  phase(this: OfFloat): Expr<RealOf<T>, R, C> {
    checkCall("phase", arguments, 0);
    return new Expr(polar("phase", stateOf("phase", this)));
  }
}

export interface Expr<T extends Field, R extends number, C extends number>
  extends
    Operators<T, R, C, "lazy">,
    Inverses<ScalarInput<T> | ExprInput<T, R, C>, Expr<T, R, C>>,
    Functions<ScalarInput<T>, ScalarInput<T> | ExprInput<T, R, C>, Expr<T, R, C>> {
  /** Exists only in types: see `ExprOperand`. */
  [EXPR_SHAPE](nrows: R, ncols: C): void;
}

declare module "./operators.js" {
  interface Kinds<T extends Field, R extends number, C extends number> {
    lazy: { takes: ExprInput<T, R, C>; gives: Expr<T, R, C> };
  }
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** Starts an expression, which computes nothing until `eval`, `evalInto` or `sum`. */
    lazy(): Expr<T, R, C>;
  }
}

describeInstances(Expr, "an Expr (compute it with .eval())");

/** A matrix is looked at again when it is read, since it may have been moved or resized by then. */
function readerOf(matrix: AnyView, original: Handle): () => Handle {
  return () => {
    const handle = matrix[HANDLE];
    checkAlive("eval", handle);
    if (handle.nrows === original.nrows && handle.ncols === original.ncols) return handle;
    const wanted = `an operand that is still ${shapeText(original)}`;
    throw new ShapeError(expected("eval", wanted, shapeText(handle)));
  };
}

function stateOfMatrix(operation: string, matrix: AnyView): State {
  const a = matrix[HANDLE];
  checkAlive(operation, a);
  return new State(readerOf(matrix, a), a.type, a.nrows, a.ncols, matrix[FIXED]);
}

function stateOf(operation: string, value: unknown): State {
  if (value instanceof Expr) return value[STATE];
  if (value instanceof MatrixView) return stateOfMatrix(operation, value);
  throw argumentError(operation, "the operand", "a matrix or an Expr", value);
}

/** A caller's matrix or expression, as an expression. */
export function lazy(operation: string, value: unknown): Expr<Field> {
  return new Expr(stateOf(operation, value));
}

/** A program has one dtype, so the real parts of a complex one enter the next as an input. */
function polar(part: "magnitude" | "phase", state: State): State {
  const { value, type } = state;
  checkFloat(part, { type } as Handle);
  if (!type.isComplex) {
    return state.followedBy(
      part === "magnitude" ? new Term(Op.abs, value) : new Term(Op.atan2, 0, value),
    );
  }
  const input = (): Handle => polarPart(part, value instanceof Term ? state.evaluated() : value());
  return state.followedBy(new Term(Op.copy, input), realTypeOf(type));
}

class LazySite implements Site {
  readonly type: ElementType;

  constructor(
    readonly operation: string,
    /** The result's layout, which an operand may stretch. */
    public layout: Layout,
    private readonly broadcast: boolean,
  ) {
    this.type = layout.type;
  }

  operand(value: unknown): Value {
    if (typeof value === "object") {
      if (value instanceof Expr) return this.conforming(value[STATE]).value;
      if (value instanceof MatrixView) {
        checkAlive(this.operation, value[HANDLE]);
        return readerOf(value, this.conforming(value[HANDLE]));
      }
    }
    return toScalar(this.operation, this.type, value);
  }

  private conforming<Other extends Layout>(other: Other): Other {
    this.layout = jointLayout(this.operation, this.layout, other, this.broadcast);
    return other;
  }
}

/** The method that adds a formula to an expression, with arguments as in flavours.ts. */
function deferred(formula: Formula, count = 0, options?: OptionKeys): Shared<unknown> {
  return {
    count,
    options,
    bodyFor: (operation) =>
      function (p, q) {
        const state = stateOf(operation, this);
        const broadcast = options !== undefined && broadcastOption(operation, q);
        const site = new LazySite(operation, state, broadcast);
        const term = formula(site, state.value, p, q);
        const { nrows, ncols } = site.layout;
        return new Expr(new State(term, state.type, nrows, ncols, state.fixed));
      },
  };
}

defineMethods(Expr, {
  add: deferred(ARITHMETIC.add, 2, BROADCAST_OPTIONS),
  sub: deferred(ARITHMETIC.sub, 2, BROADCAST_OPTIONS),
  mul: deferred(ARITHMETIC.mul, 2, BROADCAST_OPTIONS),
  div: deferred(ARITHMETIC.div, 2, BROADCAST_OPTIONS),
  minimum: deferred(ARITHMETIC.minimum, 2, BROADCAST_OPTIONS),
  maximum: deferred(ARITHMETIC.maximum, 2, BROADCAST_OPTIONS),
  rsub: deferred(ARITHMETIC.rsub, 1),
  rdiv: deferred(ARITHMETIC.rdiv, 1),
  neg: deferred(ARITHMETIC.neg),
  shift: deferred(FUNCTIONS.shift, 1),
  scale: deferred(FUNCTIONS.scale, 1),
  abs: deferred(FUNCTIONS.abs),
  acos: deferred(FUNCTIONS.acos),
  acosh: deferred(FUNCTIONS.acosh),
  asin: deferred(FUNCTIONS.asin),
  asinh: deferred(FUNCTIONS.asinh),
  atan: deferred(FUNCTIONS.atan),
  atan2: deferred(FUNCTIONS.atan2, 1),
  atanh: deferred(FUNCTIONS.atanh),
  cbrt: deferred(FUNCTIONS.cbrt),
  ceil: deferred(FUNCTIONS.ceil),
  clamp: deferred(FUNCTIONS.clamp, 2),
  copysign: deferred(FUNCTIONS.copysign, 1),
  cos: deferred(FUNCTIONS.cos),
  cosh: deferred(FUNCTIONS.cosh),
  divEuclid: deferred(FUNCTIONS.divEuclid, 1),
  exp: deferred(FUNCTIONS.exp),
  exp2: deferred(FUNCTIONS.exp2),
  expM1: deferred(FUNCTIONS.expM1),
  floor: deferred(FUNCTIONS.floor),
  fract: deferred(FUNCTIONS.fract),
  gamma: deferred(FUNCTIONS.gamma),
  hypot: deferred(FUNCTIONS.hypot, 1),
  ln: deferred(FUNCTIONS.ln),
  ln1p: deferred(FUNCTIONS.ln1p),
  log: deferred(FUNCTIONS.log, 1),
  log10: deferred(FUNCTIONS.log10),
  log2: deferred(FUNCTIONS.log2),
  mulAdd: deferred(FUNCTIONS.mulAdd, 2),
  nextDown: deferred(FUNCTIONS.nextDown),
  nextUp: deferred(FUNCTIONS.nextUp),
  powf: deferred(FUNCTIONS.powf, 1),
  powi: deferred(FUNCTIONS.powi, 1),
  recip: deferred(FUNCTIONS.recip),
  remEuclid: deferred(FUNCTIONS.remEuclid, 1),
  round: deferred(FUNCTIONS.round),
  roundTiesEven: deferred(FUNCTIONS.roundTiesEven),
  signum: deferred(FUNCTIONS.signum),
  sin: deferred(FUNCTIONS.sin),
  sinh: deferred(FUNCTIONS.sinh),
  sqrt: deferred(FUNCTIONS.sqrt),
  tan: deferred(FUNCTIONS.tan),
  tanh: deferred(FUNCTIONS.tanh),
  toDegrees: deferred(FUNCTIONS.toDegrees),
  toRadians: deferred(FUNCTIONS.toRadians),
  trunc: deferred(FUNCTIONS.trunc),
  [inspect.custom](depth: number | null) {
    const state = this[STATE];
    const heading = `Expr ${shapeText(state)} ${state.type.name}`;
    return depth !== null && depth < 0 ? `[${heading}]` : `${heading}: ${formulaText(state.value)}`;
  },
});

defineMethods(MatrixView, {
  lazy() {
    return lazy("lazy", this);
  },
});
