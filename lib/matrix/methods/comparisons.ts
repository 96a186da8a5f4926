/** Tests on a whole matrix. */
import { keysOf } from "../../core/calls.js";
import { checkSameType } from "../../core/checks.js";
import { type ElementType, type Field, realTypeOf, TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { optionsOf, toleranceOption } from "../../core/options.js";
import { allClose, hasNaN, isAllFinite, isDiagonal } from "../../ops/structure/compare.js";
import { MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import { handleOf } from "../handles.js";

/** Options of `approxEquals`. Both are 0 by default for integers. */
export interface ApproxOptions {
  /** The relative tolerance: by default 1e-9, or 1e-5 in single precision. */
  rtol?: number;
  /** The absolute tolerance: by default 1e-12, or 1e-6 in single precision. */
  atol?: number;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** Whether the shapes and all elements are equal. As with `===`, NaN equals nothing. */
    equals(other: Operand<T>): boolean;
    /** Like `equals`, but finite elements may differ by atol + rtol · max(|x|, |y|). */
    approxEquals(other: Operand<T>, options?: ApproxOptions): boolean;
    /** Whether an element, or a part of one, is NaN. */
    hasNaN(): boolean;
    /** Whether no element has a part that is NaN or infinite. */
    isAllFinite(): boolean;
    /** Whether every element off the main diagonal is zero. The matrix need not be square. */
    isDiagonal(): boolean;
    /** Whether it is square and no element is further than `tol` (0) from that of its adjoint. */
    isHermitian(options?: { tol?: number }): boolean;
  }
}

function areAlike(operation: string, a: Handle, other: unknown, rtol = 0, atol = 0): boolean {
  const b = handleOf(operation, other);
  checkSameType(operation, a, b);
  return a.nrows === b.nrows && a.ncols === b.ncols && allClose(a, b, rtol, atol);
}

function defaultTolerances(type: ElementType): Required<ApproxOptions> {
  if (!type.isFloat) return { rtol: 0, atol: 0 };
  return realTypeOf(type) === TYPES.float32
    ? { rtol: 1e-5, atol: 1e-6 }
    : { rtol: 1e-9, atol: 1e-12 };
}

defineMethods(MatrixView, {
  equals(other: unknown) {
    return areAlike("equals", handleOf("equals", this), other);
  },
  approxEquals: {
    options: keysOf<ApproxOptions>({ rtol: true, atol: true }),
    body(other: unknown, options: unknown) {
      const { rtol, atol } = optionsOf("approxEquals", options);
      const a = handleOf("approxEquals", this);
      const defaults = defaultTolerances(a.type);
      const relative = toleranceOption("approxEquals", "rtol", rtol) ?? defaults.rtol;
      const absolute = toleranceOption("approxEquals", "atol", atol) ?? defaults.atol;
      return areAlike("approxEquals", a, other, relative, absolute);
    },
  },
  hasNaN() {
    return hasNaN(handleOf("hasNaN", this));
  },
  isAllFinite() {
    return isAllFinite(handleOf("isAllFinite", this));
  },
  isDiagonal() {
    return isDiagonal(handleOf("isDiagonal", this));
  },
  isHermitian: {
    options: keysOf<{ tol?: number }>({ tol: true }),
    body(options: unknown) {
      const tol = toleranceOption("isHermitian", "tol", optionsOf("isHermitian", options).tol);
      const a = handleOf("isHermitian", this);
      return a.nrows === a.ncols && allClose(a, a.adjoint(), 0, tol);
    },
  },
});
