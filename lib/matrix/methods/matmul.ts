/** The matrix product. */
import { checkOptions, checkSurplus, keysOf } from "../../core/calls.js";
import { checkLapackSize, checkSameType, shapeError } from "../../core/checks.js";
import type { Field, ScalarInput } from "../../core/dtype.js";
import { toScalar } from "../../core/elements.js";
import { type Handle, isSameView } from "../../core/handle.js";
import { argumentError, type Options, optionsOf } from "../../core/options.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { captured, copyNow } from "../../ops/copy.js";
import { multiplyInto, multiplyNow } from "../../ops/product.js";
import { type Factor, isExactly } from "../../ops/products/factors.js";
import { algorithms } from "../../seam/algorithms.js";
import { HANDLE, MatrixView, MatrixViewMut } from "../classes.js";
import { type Columns, isList, operandOf } from "../construct/values.js";
import { ASYNC_OPTIONS, type AsyncOptions, defineMethods, runWithSignal } from "../define.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";

/** Options of `matmul`. */
export interface MatmulOptions<T extends Field> {
  /** Multiplies the product. 1 by default. If it is 0, the operands are not read. */
  alpha?: ScalarInput<T>;
}

/** Options of `matmul` with a destination. */
export interface MatmulIntoOptions<T extends Field, Out> extends MatmulOptions<T> {
  /** Receives alpha·A·B + beta·out. It may overlap an operand. */
  out: Out;
  /** Multiplies what `out` holds. 0 by default, and then `out` is not read. */
  beta?: ScalarInput<T>;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** Writes the matrix product into `out`, and returns `out`. */
    matmul<K extends number, Out extends MatrixViewMut<Field>>(
      b: Columns<T, C, K>,
      options: MatmulIntoOptions<T, Out & Operand<T, R, NoInfer<K>>>,
    ): Out;
    /**
     * The matrix product. Integer products are exact, modulo the dtype's width. Floating ones run in
     * TypeScript if tiny, and else in a register-tiled kernel on AVX-512. Elsewhere, and always in
     * "lapack" mode, they are BLAS's `gemm`, `gemv` for a vector, or `syrk` or `herk` for A Aᴴ.
     */
    matmul<K extends number>(b: Columns<T, C, K>, options?: MatmulOptions<T>): Matrix<T, R, K>;
    /** {@link matmul} into `out`, off the JavaScript thread. `out` is written at the end. */
    matmulAsync<K extends number, Out extends MatrixViewMut<Field>>(
      b: Columns<T, C, K>,
      options: MatmulIntoOptions<T, Out & Operand<T, R, NoInfer<K>>> & AsyncOptions,
    ): Promise<Out>;
    /** {@link matmul} off the JavaScript thread. */
    matmulAsync<K extends number>(
      b: Columns<T, C, K>,
      options?: MatmulOptions<T> & AsyncOptions,
    ): Promise<Matrix<T, R, K>>;
  }
}

const MATMUL_OPTIONS = keysOf<MatmulIntoOptions<Field, unknown>>({
  out: true,
  alpha: true,
  beta: true,
});

/** Captures both operands, so that a matrix and its own adjoint still share their storage. */
function capturedPair(a: Handle, b: Handle): [Handle, Handle] {
  const left = captured("matmul", a);
  if (isSameView(b, a.transposed())) return [left, left.transposed()];
  return [left, isSameView(b, a.adjoint()) ? left.adjoint() : captured("matmul", b)];
}

function checkFactors(a: Handle, b: Handle): void {
  checkSameType("matmul", a, b);
  if (a.ncols !== b.nrows) throw shapeError("matmul", "shapes m×k and k×n", a, b);
  checkLapackSize("matmul", a);
  checkLapackSize("matmul", b);
}

function destination(out: unknown, a: Handle, b: Handle): Handle {
  if (!(out instanceof MatrixViewMut)) {
    throw argumentError("matmul", "out", "a writable matrix", out);
  }
  const c = handleOf("matmul", out);
  checkSameType("matmul", a, c);
  if (c.nrows === a.nrows && c.ncols === b.ncols) return c;
  throw shapeError("matmul", `out to be ${a.nrows}×${b.ncols}`, c);
}

function alphaOf(a: Handle, alpha: unknown): Factor {
  return alpha === undefined ? 1 : toScalar("matmul", a.type, alpha);
}

function betaOf(a: Handle, beta: unknown, out: unknown): Factor {
  const factor = beta === undefined ? 0 : toScalar("matmul", a.type, beta);
  if (out !== undefined || isExactly(factor, 0)) return factor;
  throw argumentError("matmul", "beta", "given only with out", beta);
}

function generalProduct(
  self: AnyView,
  other: unknown,
  out: unknown,
  alpha: unknown,
  beta: unknown,
): unknown {
  const scale = alphaOf(handleOf("matmul", self), alpha);
  const keep = betaOf(self[HANDLE], beta, out);
  // The getters of a complex factor may have run, so the handles are read only now.
  const a = handleOf("matmul", self);
  const b = operandOf("matmul", other, a);
  checkFactors(a, b);
  const c = out === undefined ? uninitialized(a.type, a.nrows, b.ncols) : destination(out, a, b);
  multiplyNow(a, b, c, scale, keep, out === undefined);
  return out ?? resultLike(self, c);
}

function* matmulTask(self: AnyView, other: unknown, options: unknown): Task<unknown> {
  const { out, alpha, beta } = optionsOf("matmul", options);
  const scale = alphaOf(handleOf("matmul", self), alpha);
  const keep = betaOf(self[HANDLE], beta, out);
  const left = handleOf("matmul", self);
  const right = operandOf("matmul", other, left);
  checkFactors(left, right);
  const [a, b] = isList(other) ? [captured("matmul", left), right] : capturedPair(left, right);
  const c = out === undefined ? undefined : destination(out, a, b);

  const product = (c === undefined ? uninitialized : temporary)(a.type, a.nrows, b.ncols);
  if (c !== undefined && !isExactly(keep, 0)) copyNow(c, product);
  yield* multiplyInto(a, b, product, scale, keep);
  if (c === undefined) return resultLike(self, product);
  // `out` may have been resized or detached meanwhile.
  copyNow(product, destination(out, a, b));
  return out;
}

function checkMatmul(options: Options | undefined, surplus: unknown): void {
  if (surplus !== undefined) checkSurplus("matmul", 2, surplus);
  // The general check would take half as long as a 4×4 product.
  if (options?.out !== undefined && hasOnlyOut(options)) return;
  checkOptions("matmul", options, MATMUL_OPTIONS);
}

function hasOnlyOut(options: Options): boolean {
  for (const key in options) if (key !== "out") return false;
  return true;
}

defineMethods(MatrixView, {
  matmul: {
    // Kept short, so that V8 inlines it.
    selfChecking: function matmul(other: unknown, options?: Options, surplus?: unknown) {
      if (options !== undefined || surplus !== undefined) checkMatmul(options, surplus);
      const { out, alpha, beta } = optionsOf("matmul", options);
      // Once it has read a property of an object, V8 knows its class without walking the prototypes.
      const a = this[HANDLE];
      const b = (other as AnyView | undefined)?.[HANDLE];
      const isPlain = alpha === undefined && beta === undefined;
      if (isPlain && a !== undefined && b !== undefined) {
        if (out === undefined) {
          const product = algorithms().productAtOnce(a, b);
          if (product !== undefined) return resultLike(this, product);
        } else {
          const c = (out as AnyView | null)?.[HANDLE];
          const isWritable = c !== undefined && out instanceof MatrixViewMut;
          if (isWritable && algorithms().productAtOnce(a, b, c) !== undefined) return out;
        }
      }
      return generalProduct(this, other, out, alpha, beta);
    },
  },
  matmulAsync: {
    options: [...MATMUL_OPTIONS, ...ASYNC_OPTIONS],
    async body(other: unknown, options?: unknown) {
      return await runWithSignal("matmul", matmulTask(this, other, options), [options]);
    },
  },
});
