/** Copies of a whole matrix, in another class, dtype, shape or orientation. */
import { shapeError } from "../../core/checks.js";
import { type Field, type RealOf, typeNamed } from "../../core/dtype.js";
import { argumentError } from "../../core/options.js";
import { checkExtent } from "../../core/raw-parts.js";
import { runSync } from "../../native/task.js";
import { packedNow } from "../../ops/copy.js";
import { convertedNow, imaginaryPart, realView } from "../../ops/structure/convert.js";
import { keepTriangleNow, type Triangle } from "../../ops/structure/fill.js";
import { fixedResult, MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, dynamicResult, handleOf, resultLike } from "../handles.js";
import type { LiteralLike } from "../shapes.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** A copy that owns its storage. */
    clone(): Matrix<T, R, C>;
    /** A copy that is sized at run time. */
    toDMatrix(): Matrix<T>;
    /** A copy whose shape is in its type. Throws unless that is the shape that it has. */
    toSMatrix<M extends number, N extends number>(
      this: Operand<Field, NoInfer<M>, NoInfer<N>>,
      nrows: M,
      ncols: N,
    ): Matrix<T, M, N>;
    /**
     * A copy in another dtype. Floats become integers by truncation, and narrower integers wrap.
     * Throws DTypeError for a non-zero imaginary part that would be lost, and for NaN or a float
     * beyond the range of an integer dtype.
     */
    astype<U extends Field>(dtype: U): Matrix<U, R, C>;
    /** The transpose, as a copy. `t()` gives a view. */
    transpose(): Matrix<T, C, R>;
    /** The complex conjugate, as a copy. `conj()` gives a view. */
    conjugate(): Matrix<T, R, C>;
    /** The conjugate transpose, as a copy. `h()` gives a view. */
    adjoint(): Matrix<T, C, R>;
    /** The real parts. */
    real(): Matrix<RealOf<T>, R, C>;
    /** The imaginary parts; zeros unless the dtype is complex. */
    imag(): Matrix<RealOf<T>, R, C>;
    /** A copy in another shape, with the elements in the same column-major order. */
    reshape<M extends number, N extends number, Rows extends number, Cols extends number>(
      this: { nrows: Rows; ncols: Cols },
      nrows: M,
      ncols: N,
    ): Matrix<T, LiteralLike<Rows | Cols, M>, LiteralLike<Rows | Cols, N>>;
    /** A copy with zeros above diagonal k, which is the main one by default. */
    tril(k?: number): Matrix<T, R, C>;
    /** A copy with zeros below diagonal k, which is the main one by default. */
    triu(k?: number): Matrix<T, R, C>;
  }
}

function triangleOf(
  operation: string,
  matrix: AnyView,
  triangle: Triangle,
  k: unknown = 0,
): AnyView {
  if (!Number.isInteger(k)) throw argumentError(operation, "k", "an integer", k);
  const copy = packedNow(handleOf(operation, matrix));
  keepTriangleNow(copy, triangle, k as number);
  return resultLike(matrix, copy);
}

defineMethods(MatrixView, {
  clone() {
    return resultLike(this, packedNow(handleOf("clone", this)));
  },
  toDMatrix() {
    return dynamicResult(packedNow(handleOf("toDMatrix", this)));
  },
  toSMatrix(nrows: unknown, ncols: unknown) {
    const a = handleOf("toSMatrix", this);
    const rows = checkExtent("toSMatrix", "nrows", nrows);
    const cols = checkExtent("toSMatrix", "ncols", ncols);
    if (a.nrows === rows && a.ncols === cols) return fixedResult(packedNow(a));
    throw shapeError("toSMatrix", `a ${rows}×${cols} matrix`, a);
  },
  astype(dtype: unknown) {
    const a = handleOf("astype", this);
    const type = typeNamed("astype", dtype ?? null);
    return resultLike(this, type === a.type ? packedNow(a) : convertedNow(a, type));
  },
  transpose() {
    return resultLike(this, packedNow(handleOf("transpose", this).transposed()));
  },
  conjugate() {
    return resultLike(this, packedNow(handleOf("conjugate", this).conjugate()));
  },
  adjoint() {
    return resultLike(this, packedNow(handleOf("adjoint", this).adjoint()));
  },
  real() {
    return resultLike(this, packedNow(realView(handleOf("real", this))));
  },
  imag() {
    return resultLike(this, runSync(imaginaryPart(handleOf("imag", this))));
  },
  reshape(nrows: unknown, ncols: unknown) {
    const a = handleOf("reshape", this);
    const rows = checkExtent("reshape", "nrows", nrows);
    const cols = checkExtent("reshape", "ncols", ncols);
    if (rows * cols !== a.size)
      throw shapeError("reshape", `as many elements as ${rows}×${cols}`, a);
    return resultLike(this, packedNow(a).relaid(rows, cols, 1, rows, 0));
  },
  tril(k: unknown) {
    return triangleOf("tril", this, "L", k);
  },
  triu(k: unknown) {
    return triangleOf("triu", this, "U", k);
  },
});
