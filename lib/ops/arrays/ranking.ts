/** Where the first elements of each line are in a stable order. The addon does it at every size. */
import type { Dimension } from "../../core/dimension.js";
import { type ElementType, TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { rankColumnsNow } from "../../native/kernels.js";
import { uninitialized } from "../../native/memory.js";
import { fillNow } from "../structure/fill.js";

/** An order of real or integer values. By default NaN is last, and -0 equals 0. */
export interface Order {
  readonly isDescending: boolean;
  readonly putsNaNFirst?: boolean;
  readonly partsZeros?: boolean;
}

/** k results for each of the columns of `lines`, which for "rows" lie as the rows of a matrix. */
export function resultFor(type: ElementType, lines: Handle, k: number, along: Dimension): Handle {
  return along === "rows"
    ? uninitialized(type, lines.ncols, k)
    : uninitialized(type, k, lines.ncols);
}

/** The positions of the first k elements of each line; -1 where it is empty. Fills `values` too. */
export function ranked(
  lines: Handle,
  k: number,
  along: Dimension,
  { isDescending, putsNaNFirst = false, partsZeros = false }: Order,
  values?: Handle,
): Handle {
  const indices = resultFor(TYPES.int32, lines, k, along);
  if (lines.nrows === 0 || indices.size === 0) {
    fillNow(indices, -1);
    return indices;
  }
  rankColumnsNow({
    a: lines,
    indices: along === "rows" ? indices.transposed() : indices,
    values: along === "rows" ? values?.transposed() : values,
    isDescending,
    putsNaNFirst,
    partsZeros,
  });
  return indices;
}
