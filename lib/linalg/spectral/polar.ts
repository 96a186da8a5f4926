/** The polar decomposition, from the SVD. */
import type { Handle } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { evaluate, Op, Term } from "../../ops/elementwise/index.js";
import { multiply } from "../../ops/product.js";
import { completeHermitian } from "../square/factors.js";
import { unscale } from "./scaling.js";
import { scaledSvd } from "./svd.js";

/** A = U P, or with `isLeft` A = P U, for a floating matrix. */
export function* polar(a: Handle, isLeft: boolean): Task<{ u: Handle; p: Handle }> {
  const { u, s, v, exponent } = yield* scaledSvd("polar", a, "thin", "thin", temporary);
  const basis = isLeft ? u : v;
  const weighted = temporary(a.type, basis.nrows, basis.ncols);
  if (basis.size > 0) yield* evaluate(new Term(Op.mulReal, basis, s.transposed()), weighted);
  const p = yield* multiply(weighted, basis.adjoint());
  yield* completeHermitian(p);
  yield* unscale("polar", p, exponent);
  return { u: yield* multiply(u, v.adjoint()), p };
}
