/**
 * Estimates condition numbers from solves, by the method of Hager and Higham as on one machine.
 * ScaLAPACK's own p?gecon will not do: its pdlacon forgets the estimate between iterations.
 */
import { type Handle, numbersOf } from "../../core/handle.js";
import { readFunction } from "../../matrix/construct/values.js";
import { temporary } from "../../native/memory.js";
import { normNow } from "../../ops/norm.js";
import { trsv } from "../generated/routines.js";
import type { Part } from "../part.js";
import { gather, takePart } from "../whole.js";
import { magnitudeAt } from "./measures.js";

/** Overwrites a column x with A⁻¹ x or A⁻ᴴ x. */
export type Inverse = (x: Part, adjoint: boolean) => void;

/** A triangle of some factors, and how it enters their product. */
export type Triangle = [uplo: "L" | "U", op: "N" | "C", diagonal: "N" | "U"];

const MOST_ITERATIONS = 4;

/** The inverse of a product of triangles of a square matrix. */
export function inverseOfTriangles(a: Part, ...triangles: Triangle[]): Inverse {
  return (x, adjoint) => {
    for (const [uplo, op, diagonal] of adjoint ? [...triangles].reverse() : triangles) {
      trsv(uplo, adjoint === (op === "C") ? "N" : "C", diagonal, a.nrows, a, x);
    }
  };
}

function keepSigns(y: Handle): Handle {
  const [data, { lanes }] = [numbersOf(y), y.type];
  for (let i = 0; i < y.nrows; i++) {
    const size = magnitudeAt(y, i, 0);
    if (size === 0) data[i * lanes] = 1;
    else for (let at = i * lanes; at < (i + 1) * lanes; at++) data[at] /= size;
  }
  return y;
}

function placeOfLargest(z: Handle): number {
  let place = 0;
  for (let i = 1; i < z.nrows; i++) if (magnitudeAt(z, i, 0) > magnitudeAt(z, place, 0)) place = i;
  return place;
}

/** 1 / (‖A‖₁ ‖A⁻¹‖₁) for a square A of that norm, on the grid of `a`; 0 if a solve overflows. */
export function reciprocalCondition(a: Part, norm: number, inverse: Inverse): number {
  const n = a.nrows;
  const x = a.another(n, 1);
  const column = (element: (i: number) => number): Handle => {
    const whole = temporary(a.type, n, 1);
    readFunction("solve", element, whole);
    return whole;
  };
  const solved = (whole: Handle, adjoint = false): Handle => {
    takePart(whole, x, x.local);
    inverse(x, adjoint);
    return gather(x, temporary);
  };

  let y = solved(column(() => 1 / n));
  let estimate = normNow(y, "one");
  for (let iteration = 0, last = -1; iteration < MOST_ITERATIONS && n > 1; iteration++) {
    const z = solved(keepSigns(y), true);
    if (!Number.isFinite(normNow(z, "max"))) return 0;
    const place = placeOfLargest(z);
    if (place === last) break;
    last = place;
    y = solved(column((i) => (i === place ? 1 : 0)));
    const previous = estimate;
    estimate = Math.max(previous, normNow(y, "one"));
    if (!(estimate > previous)) break;
  }
  const alternating = column((i) => (i % 2 ? -1 : 1) * (1 + i / Math.max(1, n - 1)));
  estimate = Math.max(estimate, (2 * normNow(solved(alternating), "one")) / (3 * n));
  return Number.isFinite(estimate) ? 1 / estimate / norm : 0;
}
