import { COMPLEX, n } from "../common.js";
import { type Access, type Argument, type Family, scalar, vector } from "../declare.js";

const x = (access: Access): Argument => vector("x", "n", access);
const y = (access: Access): Argument => vector("y", "n", access);

/** Vector operations. */
export const families: Family[] = [
  { name: "axpy", doc: "y ← alpha x + y.", args: [n, scalar("alpha"), x("in"), y("inout")] },
  {
    name: "scal",
    doc: "x ← alpha x. Does nothing for a negative incx. An alpha of 0 may turn NaN into 0.",
    args: [n, scalar("alpha"), x("inout")],
  },
  {
    name: "scalByReal",
    names: { c: "csscal", z: "zdscal" },
    doc: "x ← alpha x, for a real alpha. Does nothing for a negative incx.",
    precisions: COMPLEX,
    args: [n, scalar("alpha", "real"), x("inout")],
  },
  { name: "copy", doc: "y ← x.", args: [n, x("in"), y("out")] },
  { name: "swap", doc: "Exchanges x and y.", args: [n, x("inout"), y("inout")] },
  {
    name: "dot",
    complexName: "dotc",
    doc: "The inner product xᴴ y.",
    returns: "scalar",
    args: [n, x("in"), y("in")],
  },
  {
    name: "dotu",
    doc: "The product xᵀ y, without conjugation.",
    precisions: COMPLEX,
    returns: "scalar",
    args: [n, x("in"), y("in")],
  },
  {
    name: "nrm2",
    names: { c: "scnrm2", z: "dznrm2" },
    doc: "The Euclidean norm of x.",
    returns: "real",
    // OpenBLAS predates the definition of a negative increment here, and the order cannot matter.
    args: [n, vector("x", "n", "in", { negative: "dropped" })],
  },
  {
    name: "asum",
    names: { c: "scasum", z: "dzasum" },
    doc: "The sum of |re| + |im| over x; 0 for a negative incx.",
    returns: "real",
    args: [n, x("in")],
  },
  {
    name: "iamax",
    names: { s: "isamax", d: "idamax", c: "icamax", z: "izamax" },
    doc: "The position, from 1, of the first largest |re| + |im|; 0 if n is 0 or incx is negative.",
    returns: "integer",
    args: [n, x("in")],
  },
  {
    name: "rot",
    names: { c: "csrot", z: "zdrot" },
    doc: "Applies a real plane rotation: (x, y) ← (c x + s y, c y − s x).",
    args: [n, x("inout"), y("inout"), scalar("c", "real"), scalar("s", "real")],
  },
  {
    name: "rot",
    step: "rotComplex",
    doc: "Applies a plane rotation with a complex sine: (x, y) ← (c x + s y, c y − conj(s) x).",
    precisions: COMPLEX,
    args: [n, x("inout"), y("inout"), scalar("c", "real"), scalar("s")],
  },
];
