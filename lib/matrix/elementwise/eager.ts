/** Elementwise arithmetic and transforms that compute at once. */
import { checkFloat } from "../../core/checks.js";
import type { ElementType, Field, Float, RealOf, Scalar, ScalarInput } from "../../core/dtype.js";
import { readElement, toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { uninitialized } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { evaluated, evaluateNow } from "../../ops/elementwise/evaluate.js";
import {
  ARITHMETIC,
  fill,
  type Formula,
  FUNCTIONS,
  type Site,
} from "../../ops/elementwise/formulas.js";
import { polarPart } from "../../ops/elementwise/polar.js";
import type { Term, Value } from "../../ops/elementwise/term.js";
import { MatrixView, type Operand } from "../classes.js";
import { type AnyView, handleOf } from "../define.js";
import { checkUnchanged } from "../ownership.js";
import { defineCopying, defineFlavours, defineInPlace, type Transform } from "./flavours.js";
import { broadcastOption, checkConforms } from "./operands.js";
import type {
  Assigning,
  Consuming,
  Copying,
  Inverses,
  Operators,
  Transforms,
} from "./signatures.js";

type Other<T extends Field, R extends number, C extends number> = ScalarInput<T> | Operand<T, R, C>;

type OperatorsOf<T extends Field, R extends number, C extends number, Result> = Operators<
  Other<T, R, C>,
  Operand<T, R | 1, C | 1>,
  Result
>;

type TransformsOf<T extends Field, R extends number, C extends number, Result> = Transforms<
  Scalar<T>,
  ScalarInput<T>,
  Other<T, R, C>,
  Result
>;

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number>
    extends
      OperatorsOf<T, R, C, Matrix<T, R, C>>,
      Inverses<Other<T, R, C>, Matrix<T, R, C>>,
      Copying<TransformsOf<T, R, C, Matrix<T, R, C>>> {
    /** The absolute value of each element, as a real matrix. */
    magnitude(this: Operand<Float>): Matrix<RealOf<T>, R, C>;
    /** The angle of each element, in radians from -π to π, as a real matrix. */
    phase(this: Operand<Float>): Matrix<RealOf<T>, R, C>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number>
    extends Assigning<OperatorsOf<T, R, C, "this">>, TransformsOf<T, R, C, "this"> {}
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It merges into the class.
  interface Matrix<T extends Field, R extends number, C extends number> extends Consuming<
    TransformsOf<T, R, C, Matrix<T, R, C>>
  > {}
}

class EagerSite implements Site {
  readonly type: ElementType;

  constructor(
    readonly operation: string,
    private readonly receiver: Handle,
    private readonly broadcast: boolean,
  ) {
    this.type = receiver.type;
  }

  operand(value: unknown): Value {
    if (!(value instanceof MatrixView)) return toScalar(this.operation, this.type, value);
    const handle = handleOf(this.operation, value);
    checkConforms(this.operation, this.receiver, handle, this.broadcast);
    return handle;
  }
}

/** With `takesOptions`, the second argument is BroadcastOptions. */
function transformOf(formula: Formula, takesOptions = false): Transform {
  const build = (operation: string, a: Handle, p: unknown, q: unknown): Term => {
    const broadcast = takesOptions && broadcastOption(operation, q);
    return formula(new EagerSite(operation, a, broadcast), a, p, q);
  };
  return {
    inPlace: (operation, a, p, q) => evaluateNow(build(operation, a, p, q), a),
    copying: (operation, a, p, q) => evaluated(build(operation, a, p, q), a.type, a.nrows, a.ncols),
  };
}

function mapped(operation: string, a: Handle, f: unknown, _: unknown, matrix: AnyView): Handle {
  if (typeof f !== "function") throw argumentError(operation, "f", "a function", f);
  const result = uninitialized(a.type, a.nrows, a.ncols);
  for (let j = 0; a.nrows > 0 && j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      writeElement(result, i, j, toScalar(operation, a.type, f(readElement(a, i, j))));
      checkUnchanged(operation, matrix, a);
    }
  }
  return result;
}

for (const name of ["add", "sub", "mul", "div"] as const) {
  const { copying, inPlace } = transformOf(ARITHMETIC[name], true);
  defineCopying(name, copying);
  defineInPlace(`${name}Assign`, inPlace);
}

for (const name of ["rsub", "rdiv", "neg"] as const) {
  defineCopying(name, transformOf(ARITHMETIC[name]).copying);
}

for (const [name, formula] of Object.entries({ ...FUNCTIONS, fill })) {
  defineFlavours(name, transformOf(formula));
}

defineFlavours("transform", {
  // Through a copy, so that the matrix is as it was if `f` throws or returns a wrong value.
  inPlace: (operation, a, f, _, matrix) => copyNow(mapped(operation, a, f, _, matrix), a),
  copying: mapped,
});

for (const part of ["magnitude", "phase"] as const) {
  defineCopying(part, (operation, a) => {
    checkFloat(operation, a);
    return polarPart(part, a);
  });
}
