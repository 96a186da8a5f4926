/** The matrix product. */
import { checkFloat, checkSameType, shapeError } from "../../core/checks.js";
import type { Complex } from "../../core/complex.js";
import type { Field, ScalarInput } from "../../core/dtype.js";
import { toScalar } from "../../core/elements.js";
import { type Handle, isSameView } from "../../core/handle.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { temporary, uninitialized } from "../../native/memory.js";
import { isAsync } from "../../native/scope.js";
import { captured, copyNow, packedNow } from "../../ops/copy.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { MatrixViewMut } from "../classes.js";
import { type AsyncOptions, defineTwins, handleOf, resultLike } from "../define.js";

/** Options of `matmul`. */
export interface MatmulOptions<T extends Field> {
  /** Multiplies the product. 1 by default. */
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
      b: Operand<T, C, K>,
      options: MatmulIntoOptions<T, Out & Operand<T, R, NoInfer<K>>>,
    ): Out;
    /** The matrix product. */
    matmul<K extends number>(b: Operand<T, C, K>, options?: MatmulOptions<T>): Matrix<T, R, K>;
    /** {@link matmul} into `out`, off the JavaScript thread. `out` is written at the end. */
    matmulAsync<K extends number, Out extends MatrixViewMut<Field>>(
      b: Operand<T, C, K>,
      options: MatmulIntoOptions<T, Out & Operand<T, R, NoInfer<K>>> & AsyncOptions,
    ): Promise<Out>;
    /** {@link matmul} off the JavaScript thread. */
    matmulAsync<K extends number>(
      b: Operand<T, C, K>,
      options?: MatmulOptions<T> & AsyncOptions,
    ): Promise<Matrix<T, R, K>>;
  }
}

/** Captures both operands, so that a matrix and its own adjoint still share their storage. */
function capturedPair(a: Handle, b: Handle): [Handle, Handle] {
  if (!isAsync()) return [a, b];
  const left = captured(a);
  if (isSameView(b, a.transposed())) return [left, left.transposed()];
  return [left, isSameView(b, a.adjoint()) ? left.adjoint() : captured(b)];
}

function destination(out: unknown, a: Handle, b: Handle): Handle {
  if (!(out instanceof MatrixViewMut))
    throw argumentError("matmul", "out", "a writable matrix", out);
  const c = handleOf("matmul", out);
  checkSameType("matmul", a, c);
  if (c.nrows === a.nrows && c.ncols === b.ncols) return c;
  throw shapeError("matmul", `out to be ${a.nrows}×${b.ncols}`, c);
}

defineTwins({
  *matmul(other, options) {
    const { out, alpha = 1, beta = 0 } = optionsOf("matmul", options);
    const [a, b] = capturedPair(handleOf("matmul", this), handleOf("matmul", other));
    checkSameType("matmul", a, b);
    checkFloat("matmul", a);
    if (a.ncols !== b.nrows) throw shapeError("matmul", "shapes m×k and k×n", a, b);
    if (options === undefined) return resultLike(this, yield* multiply(a, b));

    const scale = toScalar("matmul", a.type, alpha) as Complex | number;
    const keep = toScalar("matmul", a.type, beta) as Complex | number;
    if (out === undefined) {
      if (beta !== 0) throw argumentError("matmul", "beta", "given only with out", beta);
      const product = uninitialized(a.type, a.nrows, b.ncols);
      yield* multiplyInto(a, b, product, scale);
      return resultLike(this, product);
    }
    const c = destination(out, a, b);
    const target = isAsync() ? packedNow(c, temporary) : c;
    yield* multiplyInto(a, b, target, scale, keep);
    if (target !== c) copyNow(target, destination(out, a, b));
    return out;
  },
});
