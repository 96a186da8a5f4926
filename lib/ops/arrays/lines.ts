/** Views that turn work on each row, each column or the whole into work on columns. */
import type { Dimension } from "../../core/dimension.js";
import type { Handle } from "../../core/handle.js";
import { packedNow } from "../copy.js";

/** The elements in column-major order as one column, if they are evenly spaced. */
export function asOneColumn(a: Handle): Handle | undefined {
  if (a.nrows === 1) return a.transposed();
  if (a.ncols > 1 && a.colStride !== a.nrows * a.rowStride) return undefined;
  return a.relaid(a.size, 1, a.rowStride, 0, a.offset);
}

/** The handle whose columns are the lines that a dimension names. For "all" it may be a copy. */
export function linesOf(a: Handle, dimension: Dimension): Handle {
  if (dimension === "all") return asOneColumn(a) ?? asOneColumn(packedNow(a))!;
  return dimension === "rows" ? a.transposed() : a;
}

/** `linesOf` for work to which the order of a line's elements does not matter. */
export function unorderedLinesOf(a: Handle, dimension: Dimension): Handle {
  return (dimension === "all" && asOneColumn(a.transposed())) || linesOf(a, dimension);
}

/** A single row, column or element, repeated to a shape without a copy. */
export function stretched(a: Handle, nrows: number, ncols: number): Handle {
  const [down, across] = [a.nrows === 1 ? 0 : a.rowStride, a.ncols === 1 ? 0 : a.colStride];
  return a.relaid(nrows, ncols, down, across, a.offset);
}
