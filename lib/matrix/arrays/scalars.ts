/** Arithmetic on single elements, for code that is generic in its dtype. */
import { checkCall } from "../../core/calls.js";
import { isComplex } from "../../core/complex.js";
import {
  type ElementType,
  type Field,
  type RealOf,
  realTypeOf,
  type Scalar,
  type ScalarInput,
  typeNamed,
} from "../../core/dtype.js";
import { oneOf, readElement, toScalar, zeroOf } from "../../core/elements.js";
import { Op, type Operation } from "../../ops/elementwise/operations.js";
import { applySmall } from "../../ops/elementwise/small.js";
import { cellOf, conjugated, rounded } from "../../ops/scalars.js";

/** The arithmetic of dtype T. It rounds, wraps and throws as that of a matrix does. */
export interface Scalars<T extends Field = "float64"> {
  /** 0. */
  readonly zero: Scalar<T>;
  /** 1. */
  readonly one: Scalar<T>;
  /** a + b. */
  add(a: ScalarInput<T>, b: ScalarInput<T>): Scalar<T>;
  /** a − b. */
  sub(a: ScalarInput<T>, b: ScalarInput<T>): Scalar<T>;
  /** a b. */
  mul(a: ScalarInput<T>, b: ScalarInput<T>): Scalar<T>;
  /** a / b. Integers truncate, and a zero divisor throws. */
  div(a: ScalarInput<T>, b: ScalarInput<T>): Scalar<T>;
  /** −a. */
  neg(a: ScalarInput<T>): Scalar<T>;
  /** The complex conjugate; a real number or an integer as it is. */
  conj(a: ScalarInput<T>): Scalar<T>;
  /** The magnitude, which is real. That of the lowest integer wraps to itself. */
  abs(a: ScalarInput<T>): Scalar<RealOf<T>>;
}

function arithmeticOf(type: ElementType): Scalars<Field> {
  function computed(name: string, operation: Operation, a: unknown, b: unknown): Scalar {
    const result = cellOf(type, 2);
    applySmall(operation, result, toScalar(name, type, a), toScalar(name, type, b));
    return readElement(result, 0, 0);
  }
  const binary = (name: string, operation: Operation, byNumber = operation) =>
    function (a: unknown, b: unknown): Scalar {
      checkCall(name, arguments, 2);
      return computed(name, type.isComplex && typeof b === "number" ? byNumber : operation, a, b);
    };
  const unary = <Result>(name: string, body: (a: Scalar) => Result) =>
    function (a: unknown): Result {
      checkCall(name, arguments, 1);
      return body(computed(name, Op.copy, a, 0));
    };
  function magnitude(a: Scalar): number | bigint {
    if (isComplex(a)) return rounded(realTypeOf(type), Math.hypot(a.re, a.im));
    if (type.isFloat) return Math.abs(a as number);
    return a < 0 ? (computed("abs", Op.neg, a, 0) as number | bigint) : a;
  }
  return Object.freeze({
    zero: Object.freeze(zeroOf(type)),
    one: Object.freeze(oneOf(type)),
    add: binary("add", Op.add),
    sub: binary("sub", Op.sub),
    mul: binary("mul", Op.mul, Op.mulReal),
    div: binary("div", Op.div, Op.divReal),
    neg: unary("neg", (a) => computed("neg", Op.neg, a, 0)),
    conj: unary("conj", conjugated),
    abs: unary("abs", magnitude),
  });
}

const made: Scalars<Field>[] = [];

/** The arithmetic of a dtype's scalars, which are numbers, bigints or complex numbers. */
export function scalars<T extends Field>(dtype: T): Scalars<T> {
  checkCall("scalars", arguments, 1);
  const type = typeNamed("scalars", dtype);
  return (made[type.code] ??= arithmeticOf(type)) as Scalars<T>;
}
