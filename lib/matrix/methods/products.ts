/** Products other than `matmul`, and the geometry of vectors. */
import { checkFloat, checkSameType, checkSquare, shapeError } from "../../core/checks.js";
import type { Field, Float, Scalar, ScalarInput } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import { kron } from "../../ops/products/kron.js";
import { angle, crossInto, dot, normalizeInto } from "../../ops/products/vectors.js";
import { trace } from "../../ops/reduce/totals.js";
import { MatrixView, type Operand } from "../classes.js";
import { operandOf } from "../construct/values.js";
import { defineMethods } from "../define.js";
import { floated } from "../floated.js";
import { dynamicResult, handleOf, resultLike } from "../handles.js";
import type { Asked, Product, Sized } from "../shapes.js";

/** The length of an R×C vector. */
type Length<R extends number, C extends number> = [C] extends [1]
  ? R
  : [R] extends [1]
    ? C
    : number;

/** A row or a column of length N. */
type VectorOperand<T extends Field, N extends number> = Operand<T, N, 1> | Operand<T, 1, N>;

/** An array in place of a vector. */
type List<T extends Field> = ArrayLike<ScalarInput<T>>;

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The Kronecker product: a block matrix whose block (i, j) is element (i, j) times `b`. Its type
     * has the static shape where the context asks for that.
     */
    kron<A extends Sized, B extends Sized, P extends number = number, Q extends number = number>(
      this: A,
      b: B & Operand<T>,
    ): Matrix<
      T,
      Asked<P, Product<A["nrows"], B["nrows"]>>,
      Asked<Q, Product<A["ncols"], B["ncols"]>>
    >;
    /** The Kronecker product, with an operand whose type has no shape. */
    kron(b: Operand<T>): Matrix<T>;
    /** The sum of the diagonal of a square matrix. */
    trace(this: Operand<Field, C, R>): Scalar<T>;
    /**
     * The inner product of two vectors, each a row or a column. It conjugates this one. The sum is
     * pairwise and in double precision; in "lapack" mode it is BLAS's `dot` or `dotc`.
     */
    dot(
      this: VectorOperand<Field, number>,
      b: Operand<T, R, C> | Operand<T, C, R> | List<T>,
    ): Scalar<T>;
    /** The cross product of two vectors of length 3, shaped like this one. */
    cross(this: VectorOperand<Field, 3>, b: VectorOperand<T, 3> | List<T>): Matrix<T, R, C>;
    /** The matrix whose element (i, j) is element i of this vector times `b[j]`. */
    outer(this: VectorOperand<Field, number>, b: List<T>): Matrix<T>;
    /** The matrix whose element (i, j) is element i of this vector times element j of `b`. */
    outer<Rows extends number, Cols extends number, M extends number, N extends number>(
      this: { nrows: Rows; ncols: Cols } & VectorOperand<Field, number>,
      b: { nrows: M; ncols: N } & VectorOperand<T, number>,
    ): Matrix<T, Length<Rows, Cols>, Length<M, N>>;
    /** The angle between two vectors, from 0 to π. Throws ArgumentError if either is zero. */
    angle(
      this: VectorOperand<Field, number>,
      b: Operand<T, R, C> | Operand<T, C, R> | List<T>,
    ): number;
    /** A copy of this vector with length 1. Throws ArgumentError if it is zero. */
    normalize(this: VectorOperand<Float, number>): Matrix<T, R, C>;
  }
}

function isVector({ nrows, ncols }: Handle): boolean {
  return ncols === 1 || nrows === 1;
}

function asColumn(vector: Handle): Handle {
  return vector.ncols === 1 ? vector : vector.transposed();
}

/** The second operand, which like the first must be a vector, and has its dtype and length. */
function matchingVector(operation: string, a: Handle, other: unknown): Handle {
  const b = operandOf(operation, other, a);
  checkSameType(operation, a, b);
  if (isVector(a) && isVector(b) && a.size === b.size) return asColumn(b);
  throw shapeError(operation, "two vectors of one length", a, b);
}

defineMethods(MatrixView, {
  kron(other: unknown) {
    const a = handleOf("kron", this);
    const b = handleOf("kron", other);
    checkSameType("kron", a, b);
    return dynamicResult(kron(a, b));
  },
  trace() {
    const a = handleOf("trace", this);
    checkSquare("trace", a, "diagonal().sum()");
    return trace(a);
  },
  dot(other: unknown) {
    const a = handleOf("dot", this);
    return dot(asColumn(a), matchingVector("dot", a, other));
  },
  cross(other: unknown) {
    const a = handleOf("cross", this);
    const y = matchingVector("cross", a, other);
    if (a.size !== 3)
      throw shapeError("cross", "vectors of length 3", a, operandOf("cross", other, a));
    const result = uninitialized(a.type, a.nrows, a.ncols);
    crossInto(asColumn(a), y, asColumn(result));
    return resultLike(this, result);
  },
  outer(other: unknown) {
    const a = handleOf("outer", this);
    const b = operandOf("outer", other, a);
    checkSameType("outer", a, b);
    if (!isVector(a) || !isVector(b)) throw shapeError("outer", "two vectors", a, b);
    return resultLike(this, kron(asColumn(b).transposed(), asColumn(a)));
  },
  angle(other: unknown) {
    const a = handleOf("angle", this);
    const y = matchingVector("angle", a, other);
    return angle(floated(asColumn(a)), floated(y));
  },
  normalize() {
    const a = handleOf("normalize", this);
    checkFloat("normalize", a);
    if (!isVector(a)) throw shapeError("normalize", "a vector", a);
    const result = uninitialized(a.type, a.nrows, a.ncols);
    normalizeInto("normalize", asColumn(a), result);
    return resultLike(this, result);
  },
});
