/** The polar form of floating elements, as terms over their real and imaginary parts. */
import { realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { laneView } from "../structure/convert.js";
import { evaluated } from "./evaluate.js";
import { Op } from "./operations.js";
import { Term } from "./term.js";

function magnitude(a: Handle): Term {
  return a.type.isComplex
    ? new Term(Op.hypot, laneView(a, 0), laneView(a, 1))
    : new Term(Op.abs, a);
}

function phase(a: Handle): Term {
  if (!a.type.isComplex) return new Term(Op.atan2, 0, a);
  return new Term(
    Op.atan2,
    a.conjugated ? new Term(Op.neg, laneView(a, 1)) : laneView(a, 1),
    laneView(a, 0),
  );
}

/** The magnitudes or phases of a floating matrix, as a new real one. */
export function polarPart(part: "magnitude" | "phase", a: Handle): Handle {
  const term = part === "magnitude" ? magnitude(a) : phase(a);
  return evaluated(term, realTypeOf(a.type), a.nrows, a.ncols);
}
