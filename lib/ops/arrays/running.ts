/** Running totals and differences along lines. */
import type { Dimension } from "../../core/dimension.js";
import type { Handle } from "../../core/handle.js";
import { accumulateColumnsNow } from "../../native/kernels.js";
import { uninitialized } from "../../native/memory.js";
import { packedNow } from "../copy.js";
import { evaluated, Op, Term } from "../elementwise/index.js";
import { linesOf } from "./lines.js";

/** Writes the running sums or products down each column to `out`, which does not overlap `a`. */
export function accumulateInto(a: Handle, out: Handle, multiplies: boolean): void {
  if (a.size > 0) accumulateColumnsNow({ a: a.conjugated ? packedNow(a) : a, out, multiplies });
}

/** The running sums or products along each line, in the shape of `a`. */
export function accumulated(a: Handle, dimension: Dimension, multiplies: boolean): Handle {
  const out = uninitialized(a.type, a.nrows, a.ncols);
  accumulateInto(linesOf(a, dimension), linesOf(out, dimension), multiplies);
  return out;
}

/** Each element less the one before it in its line. "all" gives a column, or of a row a row. */
export function differences(a: Handle, dimension: Dimension): Handle {
  const isAcross = dimension === "rows" || (dimension === "all" && a.nrows === 1 && a.ncols !== 1);
  const x = isAcross ? a : linesOf(a, dimension);
  const [down, across] = isAcross ? [0, 1] : [1, 0];
  const [nrows, ncols] = [Math.max(0, x.nrows - down), Math.max(0, x.ncols - across)];
  const term = new Term(Op.sub, x.block(down, across, nrows, ncols), x.block(0, 0, nrows, ncols));
  return evaluated(term, a.type, nrows, ncols);
}
