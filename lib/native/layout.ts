/** How a handle is described to BLAS, LAPACK and the addon's own kernels. */
import type { TypedArrayOf } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { partOf } from "../core/storage.js";

/** Whether BLAS can take the handle as a matrix, with no transpose flag. */
export function isColumnMajor({ nrows, ncols, rowStride, colStride, conjugated }: Handle): boolean {
  if (nrows === 0 || ncols === 0) return true;
  return !conjugated && (rowStride === 1 || nrows === 1) && (colStride >= nrows || ncols === 1);
}

/** A column-major matrix, and the operation on it that gives the matrix that was asked for. */
export interface BlasOperand {
  readonly stored: Handle;
  readonly trans: "N" | "T" | "C";
}

/** How BLAS can read a handle where it lies; undefined if it must be packed first. */
export function asBlasOperand(handle: Handle): BlasOperand | undefined {
  if (isColumnMajor(handle)) return { stored: handle, trans: "N" };
  const stored = handle.conjugated ? handle.adjoint() : handle.transposed();
  return isColumnMajor(stored) ? { stored, trans: handle.conjugated ? "C" : "T" } : undefined;
}

/** The typed array that begins at the handle's first element. */
export function startOf({ data, offset, type }: Handle): TypedArrayOf {
  return offset === 0 ? data : partOf(data, data.subarray(offset * type.lanes));
}

/** The leading dimension of a column-major handle. Any other gets 0, which the addon refuses. */
export function leadingDimension(handle: Handle): number {
  if (!isColumnMajor(handle)) return 0;
  return handle.ncols <= 1 || handle.nrows === 0 ? Math.max(1, handle.nrows) : handle.colStride;
}

/** The increment of a row or column that runs forwards. Any other gets 0, as above. */
export function increment(handle: Handle): number {
  if (handle.conjugated) return 0;
  if (handle.size <= 1) return 1;
  return Math.max(0, handle.ncols === 1 ? handle.rowStride : handle.colStride);
}
