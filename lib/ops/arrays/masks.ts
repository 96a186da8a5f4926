/** Masks, which are int8 matrices. The addon does this work at every size. */
import { type ElementType, type Scalar, TYPES } from "../../core/dtype.js";
import { zeroOf } from "../../core/elements.js";
import { Handle, isSameView, numbersOf } from "../../core/handle.js";
import { mayOverlap } from "../../core/overlap.js";
import {
  chooseElementsNow,
  countNonzeroNow,
  listMarkedNow,
  type MarkElementsArgs,
  markElementsNow,
} from "../../native/kernels.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { copyNow, packedNow } from "../copy.js";
import { cellOf } from "../scalars.js";
import { fillNow } from "../structure/fill.js";
import { linesOf, stretched } from "./lines.js";

/** A handle, of which a single row or column is repeated, or a scalar of the dtype's own kind. */
export type Source = Handle | Scalar;

/** What may hold between two elements. */
export type Relation = MarkElementsArgs["relation"];

/** The shape of a result. */
export interface Shape {
  readonly nrows: number;
  readonly ncols: number;
}

/** As the kernels take it: in the result's shape, and not conjugated. */
function plain(source: Source, type: ElementType, position: 0 | 1, to: Shape): Handle {
  const a = source instanceof Handle ? source : cellOf(type, position, source);
  return stretched(a.conjugated ? packedNow(a) : a, to.nrows, to.ncols);
}

/** The mask of where a relation holds. "both" and "either" take masks. */
export function marked(
  relation: Relation,
  type: ElementType,
  a: Source,
  b: Source,
  { nrows, ncols }: Shape,
): Handle {
  const mask = uninitialized(TYPES.int8, nrows, ncols);
  if (mask.size === 0) return mask;
  markElementsNow({ a: plain(a, type, 0, mask), b: plain(b, type, 1, mask), relation, mask });
  return mask;
}

/** The mask of where the elements are, or are not, zero. */
export function comparedWithZero(relation: "equal" | "unequal", a: Handle): Handle {
  return marked(relation, a.type, a, zeroOf(a.type), a);
}

/** The mask of the elements that have no part that is NaN or infinite. */
export function finiteMask(a: Handle): Handle {
  if (a.type.isFloat) return marked("finite", a.type, a, a, a);
  const mask = uninitialized(TYPES.int8, a.nrows, a.ncols);
  fillNow(mask, 1);
  return mask;
}

/** Writes `a` where the mask is not zero and `b` elsewhere, to an `out` with contiguous columns. */
export function chooseInto(mask: Handle, a: Source, b: Source, out: Handle): Handle {
  if (out.size === 0) return out;
  chooseElementsNow({
    a: plain(a, out.type, 0, out),
    b: plain(b, out.type, 1, out),
    mask: stretched(mask, out.nrows, out.ncols),
    out,
  });
  return out;
}

/** Overwrites the elements that the mask marks. Both operands may overlap `target`. */
export function overwriteWhere(target: Handle, mask: Handle, value: Source): void {
  const conflicts = (source: Source): boolean =>
    source instanceof Handle && !isSameView(source, target) && mayOverlap(source, target);
  const isSafe = !conflicts(mask) && !conflicts(value);
  if (isSafe && target.rowStride === 1) {
    chooseInto(mask, value, target, target);
  } else if (isSafe && target.colStride === 1) {
    const turned = value instanceof Handle ? value.transposed() : value;
    overwriteWhere(target.transposed(), mask.transposed(), turned);
  } else {
    const result = uninitialized(target.type, target.nrows, target.ncols);
    copyNow(chooseInto(mask, value, target, result), target);
  }
}

/** How many elements are not zero, in each column or in the whole, as a float64 row. */
export function nonzeroCounts(a: Handle, isWhole: boolean): Handle {
  const counts = zeros(TYPES.float64, 1, isWhole ? 1 : a.ncols);
  if (a.size > 0) countNonzeroNow({ a, isWhole, counts });
  return counts;
}

/** The column-major indices of the elements that are not zero, as an int32 column. */
export function nonzeroPositions(a: Handle): Handle {
  // A private mask cannot change between the count and the listing.
  const marks = linesOf(comparedWithZero("unequal", a), "all");
  const positions = uninitialized(TYPES.int32, numbersOf(nonzeroCounts(marks, true))[0], 1);
  if (positions.size > 0) listMarkedNow({ a: marks.relaid(a.size, 1, 1, a.size, 0), positions });
  return positions;
}
