/** Products and transposes, through PBLAS. */
import { type Allocator, temporary } from "../../native/memory.js";
import { fillNow } from "../../ops/structure/fill.js";
import { zeroOf } from "../../core/elements.js";
import { geadd, gemm } from "../generated/routines.js";
import type { Part } from "../part.js";

/** A matrix of zeros on A's grid. */
export function zerosLike(a: Part, nrows: number, ncols: number, allocate?: Allocator): Part {
  const zeros = a.another(nrows, ncols, allocate);
  fillNow(zeros.local, zeroOf(a.type));
  return zeros;
}

/** Aᵀ or Aᴴ. */
export function transposeOf(a: Part, op: "T" | "C", allocate: Allocator = temporary): Part {
  const result = zerosLike(a, a.ncols, a.nrows, allocate);
  if (!a.isEmpty) geadd(op, result.nrows, result.ncols, 1, a, 0, result);
  return result;
}

/** A B or Aᴴ B. */
export function productOf(a: Part, op: "N" | "C", b: Part, allocate: Allocator = temporary): Part {
  const c = zerosLike(a, op === "N" ? a.nrows : a.ncols, b.ncols, allocate);
  if (!a.isEmpty && !b.isEmpty) gemm(op, "N", c.nrows, c.ncols, b.nrows, 1, a, b, 1, c);
  return c;
}
