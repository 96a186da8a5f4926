/**
 * The three flavours of an elementwise method: in place, copying and consuming. Each takes the
 * formula and the number of its arguments; with `options`, the second is BroadcastOptions.
 */
import type { OptionKeys } from "../../core/calls.js";
import type { ElementType, Field } from "../../core/dtype.js";
import { toScalar } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { stretched } from "../../ops/arrays/lines.js";
import { evaluated, evaluateNow } from "../../ops/elementwise/evaluate.js";
import type { Formula, Site } from "../../ops/elementwise/formulas.js";
import type { Value } from "../../ops/elementwise/term.js";
import { type Matrix, MatrixView } from "../classes.js";
import type { Shared } from "../define.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";
import { moveOut } from "../ownership.js";
import { broadcastOption, checkConforms, jointLayout } from "./operands.js";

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

/** The receiver, repeated to the shape that it has jointly with a caller's operand. */
function stretchedFor(operation: string, a: Handle, operand: unknown): Handle {
  if ((a.nrows !== 1 && a.ncols !== 1) || !(operand instanceof MatrixView)) return a;
  const { nrows, ncols } = jointLayout(operation, a, handleOf(operation, operand), true);
  return nrows === a.nrows && ncols === a.ncols ? a : stretched(a, nrows, ncols);
}

/** A method that leaves its receiver alone and returns a matrix of the same class. */
export function copying(formula: Formula, count = 0, options?: OptionKeys): Shared<AnyView> {
  // As a function of its own, V8 inlines the whole of it: a 4×4 `add` takes a tenth less.
  function computed(operation: string, receiver: Handle, p: unknown, q: unknown): Handle {
    const broadcast = options !== undefined && broadcastOption(operation, q);
    const a = broadcast ? stretchedFor(operation, receiver, p) : receiver;
    const term = formula(new EagerSite(operation, a, broadcast), a, p, q);
    return evaluated(term, a.type, a.nrows, a.ncols);
  }
  return {
    count,
    options,
    bodyFor: (operation) =>
      function (p, q) {
        return resultLike(this, computed(operation, handleOf(operation, this), p, q));
      },
  };
}

/** A method that writes to its receiver and returns it. */
export function inPlace(formula: Formula, count = 0, options?: OptionKeys): Shared<AnyView> {
  return {
    count,
    options,
    bodyFor: (operation) =>
      function (p, q) {
        const a = handleOf(operation, this);
        const broadcast = options !== undefined && broadcastOption(operation, q);
        evaluateNow(formula(new EagerSite(operation, a, broadcast), a, p, q), a);
        return this;
      },
  };
}

/** A method that writes to its receiver's storage, and moves that to its result. */
export function consuming(formula: Formula, count = 0): Shared<Matrix<Field>> {
  return {
    count,
    bodyFor(operation) {
      const write = inPlace(formula).bodyFor(operation);
      return function (p, q) {
        write.call(this, p, q);
        return moveOut(operation, this);
      };
    },
  };
}
