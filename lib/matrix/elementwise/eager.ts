/** Elementwise arithmetic and transforms that compute at once. */
import { checkFloat } from "../../core/checks.js";
import type { Field, Float, RealOf, Scalar, ScalarInput } from "../../core/dtype.js";
import { readElement, toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { uninitialized } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { ARITHMETIC, fill, FUNCTIONS } from "../../ops/elementwise/formulas.js";
import { polarPart } from "../../ops/elementwise/polar.js";
import { HANDLE, Matrix, MatrixView, MatrixViewMut, type Operand } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";
import { checkUnchanged, moveOut } from "../ownership.js";
import { consuming, copying, inPlace } from "./flavours.js";
import type {
  ConsumingTransforms,
  CopyingTransforms,
  InPlaceTransforms,
} from "./generated/flavours.js";
import { BROADCAST_OPTIONS } from "./operands.js";
import type { Assignments, FurtherInPlace, Operators } from "./operators.js";
import type { Inverses } from "./signatures.js";

type Other<T extends Field, R extends number, C extends number> = ScalarInput<T> | Operand<T, R, C>;

type InPlace<T extends Field, R extends number, C extends number> = InPlaceTransforms<
  Scalar<T>,
  ScalarInput<T>,
  Other<T, R, C>,
  "this"
>;

type Copies<T extends Field, R extends number, C extends number> = CopyingTransforms<
  Scalar<T>,
  ScalarInput<T>,
  Other<T, R, C>,
  Matrix<T, R, C>
>;

type Consumes<T extends Field, R extends number, C extends number> = ConsumingTransforms<
  Scalar<T>,
  ScalarInput<T>,
  Other<T, R, C>,
  Matrix<T, R, C>
>;

type Member<Table, Name> = Table[Name & keyof Table];

// Mapped from the tables of bodies below, so that an editor goes from a call to its body.
type Assigning<Table, More> = { [Name in keyof typeof ASSIGNING]: Member<Table, Name> & More };
type Copying<Table> = { [Name in keyof typeof COPYING]: Member<Table, Name> };
type Consuming<Table> = { [Name in keyof typeof CONSUMING]: Member<Table, Name> };

/**
 * Stands on a read-only view for a method that writes, and cannot be called. Without it the compiler
 * would suggest the matrix function with the nearest name, which is other mathematics.
 */
export interface OnAReadOnlyViewUse<Name extends string> {
  /** Every function has one, so the method of a writable view is of this type too. */
  readonly name: string;
  /** The method that copies. */
  readonly instead?: Name;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number>
    extends
      Operators<T, R, C, "eager">,
      Inverses<Other<T, R, C>, Matrix<T, R, C>>,
      Copying<Copies<T, R, C>> {
    /** A read-only view cannot be overwritten: use `exped`, which copies. */
    exp: OnAReadOnlyViewUse<"exped">;
    /** A read-only view cannot be overwritten: use `sqrted`, which copies. */
    sqrt: OnAReadOnlyViewUse<"sqrted">;
    /** A read-only view cannot be overwritten: use `loged` or `lned`, which copy. */
    log: OnAReadOnlyViewUse<"loged">;
    /** A copy with what `f` makes of each element and its place, called in column-major order. */
    map(f: (value: Scalar<T>, i: number, j: number) => ScalarInput<T>): Matrix<T, R, C>;
    /** The absolute value of each element, as a real matrix. */
    magnitude(this: Operand<Float>): Matrix<RealOf<T>, R, C>;
    /** The angle of each element, in radians from -π to π, as a real matrix. */
    phase(this: Operand<Float>): Matrix<RealOf<T>, R, C>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number>
    extends
      Assigning<Assignments<Other<T, R, C>>, FurtherInPlace<T, R, C>["call"]>,
      InPlace<T, R, C> {
    /** e to the power of each element, in place. */
    exp: InPlace<T, R, C>["exp"];
    /** The square root, in place. */
    sqrt: InPlace<T, R, C>["sqrt"];
    /** The logarithm to a base, in place. */
    log: InPlace<T, R, C>["log"];
  }
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It merges into the class.
  interface Matrix<T extends Field, R extends number, C extends number> extends Consuming<
    Consumes<T, R, C>
  > {}
}

function mapped(operation: string, matrix: AnyView, f: unknown, tellsPlace = false): Handle {
  const a = handleOf(operation, matrix);
  if (typeof f !== "function") throw argumentError(operation, "f", "a function", f);
  const result = uninitialized(a.type, a.nrows, a.ncols);
  for (let j = 0; a.nrows > 0 && j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      const value = readElement(a, i, j);
      writeElement(
        result,
        i,
        j,
        toScalar(operation, a.type, tellsPlace ? f(value, i, j) : f(value)),
      );
      checkUnchanged(operation, matrix, a);
    }
  }
  return result;
}

/** Goes through a copy, so that the matrix is as it was if `f` throws or returns a wrong value. */
function mapInPlace(operation: string, matrix: AnyView, f: unknown): void {
  copyNow(mapped(operation, matrix, f), matrix[HANDLE]);
}

function polar(part: "magnitude" | "phase", matrix: AnyView): AnyView {
  const a = handleOf(part, matrix);
  checkFloat(part, a);
  return resultLike(matrix, polarPart(part, a));
}

defineMethods(MatrixView, {
  add: copying(ARITHMETIC.add, 2, BROADCAST_OPTIONS),
  sub: copying(ARITHMETIC.sub, 2, BROADCAST_OPTIONS),
  mul: copying(ARITHMETIC.mul, 2, BROADCAST_OPTIONS),
  div: copying(ARITHMETIC.div, 2, BROADCAST_OPTIONS),
  minimum: copying(ARITHMETIC.minimum, 2, BROADCAST_OPTIONS),
  maximum: copying(ARITHMETIC.maximum, 2, BROADCAST_OPTIONS),
  rsub: copying(ARITHMETIC.rsub, 1),
  rdiv: copying(ARITHMETIC.rdiv, 1),
  neg: copying(ARITHMETIC.neg),
  map(f: unknown) {
    return resultLike(this, mapped("map", this, f, true));
  },
  magnitude() {
    return polar("magnitude", this);
  },
  phase() {
    return polar("phase", this);
  },
});

defineMethods(MatrixViewMut, {
  shift: inPlace(FUNCTIONS.shift, 1),
  scale: inPlace(FUNCTIONS.scale, 1),
  abs: inPlace(FUNCTIONS.abs),
  acos: inPlace(FUNCTIONS.acos),
  acosh: inPlace(FUNCTIONS.acosh),
  asin: inPlace(FUNCTIONS.asin),
  asinh: inPlace(FUNCTIONS.asinh),
  atan: inPlace(FUNCTIONS.atan),
  atan2: inPlace(FUNCTIONS.atan2, 1),
  atanh: inPlace(FUNCTIONS.atanh),
  cbrt: inPlace(FUNCTIONS.cbrt),
  ceil: inPlace(FUNCTIONS.ceil),
  clamp: inPlace(FUNCTIONS.clamp, 2),
  copysign: inPlace(FUNCTIONS.copysign, 1),
  cos: inPlace(FUNCTIONS.cos),
  cosh: inPlace(FUNCTIONS.cosh),
  divEuclid: inPlace(FUNCTIONS.divEuclid, 1),
  exp: inPlace(FUNCTIONS.exp),
  exp2: inPlace(FUNCTIONS.exp2),
  expM1: inPlace(FUNCTIONS.expM1),
  floor: inPlace(FUNCTIONS.floor),
  fract: inPlace(FUNCTIONS.fract),
  gamma: inPlace(FUNCTIONS.gamma),
  hypot: inPlace(FUNCTIONS.hypot, 1),
  ln: inPlace(FUNCTIONS.ln),
  ln1p: inPlace(FUNCTIONS.ln1p),
  log: inPlace(FUNCTIONS.log, 1),
  log10: inPlace(FUNCTIONS.log10),
  log2: inPlace(FUNCTIONS.log2),
  mulAdd: inPlace(FUNCTIONS.mulAdd, 2),
  nextDown: inPlace(FUNCTIONS.nextDown),
  nextUp: inPlace(FUNCTIONS.nextUp),
  powf: inPlace(FUNCTIONS.powf, 1),
  powi: inPlace(FUNCTIONS.powi, 1),
  recip: inPlace(FUNCTIONS.recip),
  remEuclid: inPlace(FUNCTIONS.remEuclid, 1),
  round: inPlace(FUNCTIONS.round),
  roundTiesEven: inPlace(FUNCTIONS.roundTiesEven),
  signum: inPlace(FUNCTIONS.signum),
  sin: inPlace(FUNCTIONS.sin),
  sinh: inPlace(FUNCTIONS.sinh),
  sqrt: inPlace(FUNCTIONS.sqrt),
  tan: inPlace(FUNCTIONS.tan),
  tanh: inPlace(FUNCTIONS.tanh),
  toDegrees: inPlace(FUNCTIONS.toDegrees),
  toRadians: inPlace(FUNCTIONS.toRadians),
  trunc: inPlace(FUNCTIONS.trunc),
  fill: inPlace(fill, 1),
  transform(f) {
    mapInPlace("transform", this, f);
    return this;
  },
});

const ASSIGNING = {
  addAssign: inPlace(ARITHMETIC.add, 2, BROADCAST_OPTIONS),
  subAssign: inPlace(ARITHMETIC.sub, 2, BROADCAST_OPTIONS),
  mulAssign: inPlace(ARITHMETIC.mul, 2, BROADCAST_OPTIONS),
  divAssign: inPlace(ARITHMETIC.div, 2, BROADCAST_OPTIONS),
};

const COPYING = {
  shifted: copying(FUNCTIONS.shift, 1),
  scaled: copying(FUNCTIONS.scale, 1),
  absed: copying(FUNCTIONS.abs),
  acosed: copying(FUNCTIONS.acos),
  acoshed: copying(FUNCTIONS.acosh),
  asined: copying(FUNCTIONS.asin),
  asinhed: copying(FUNCTIONS.asinh),
  ataned: copying(FUNCTIONS.atan),
  atan2ed: copying(FUNCTIONS.atan2, 1),
  atanhed: copying(FUNCTIONS.atanh),
  cbrted: copying(FUNCTIONS.cbrt),
  ceiled: copying(FUNCTIONS.ceil),
  clamped: copying(FUNCTIONS.clamp, 2),
  copysigned: copying(FUNCTIONS.copysign, 1),
  cosed: copying(FUNCTIONS.cos),
  coshed: copying(FUNCTIONS.cosh),
  divEuclided: copying(FUNCTIONS.divEuclid, 1),
  exped: copying(FUNCTIONS.exp),
  exp2ed: copying(FUNCTIONS.exp2),
  expM1ed: copying(FUNCTIONS.expM1),
  floored: copying(FUNCTIONS.floor),
  fracted: copying(FUNCTIONS.fract),
  gammaed: copying(FUNCTIONS.gamma),
  hypoted: copying(FUNCTIONS.hypot, 1),
  lned: copying(FUNCTIONS.ln),
  ln1ped: copying(FUNCTIONS.ln1p),
  loged: copying(FUNCTIONS.log, 1),
  log10ed: copying(FUNCTIONS.log10),
  log2ed: copying(FUNCTIONS.log2),
  mulAdded: copying(FUNCTIONS.mulAdd, 2),
  nextDowned: copying(FUNCTIONS.nextDown),
  nextUped: copying(FUNCTIONS.nextUp),
  powfed: copying(FUNCTIONS.powf, 1),
  powied: copying(FUNCTIONS.powi, 1),
  reciped: copying(FUNCTIONS.recip),
  remEuclided: copying(FUNCTIONS.remEuclid, 1),
  rounded: copying(FUNCTIONS.round),
  roundTiesEvened: copying(FUNCTIONS.roundTiesEven),
  signumed: copying(FUNCTIONS.signum),
  sined: copying(FUNCTIONS.sin),
  sinhed: copying(FUNCTIONS.sinh),
  sqrted: copying(FUNCTIONS.sqrt),
  taned: copying(FUNCTIONS.tan),
  tanhed: copying(FUNCTIONS.tanh),
  toDegreesed: copying(FUNCTIONS.toDegrees),
  toRadiansed: copying(FUNCTIONS.toRadians),
  trunced: copying(FUNCTIONS.trunc),
  filled: copying(fill, 1),
  transformed(this: AnyView, f: unknown): unknown {
    return resultLike(this, mapped("transformed", this, f));
  },
};

const CONSUMING = {
  intoShifted: consuming(FUNCTIONS.shift, 1),
  intoScaled: consuming(FUNCTIONS.scale, 1),
  intoAbsed: consuming(FUNCTIONS.abs),
  intoAcosed: consuming(FUNCTIONS.acos),
  intoAcoshed: consuming(FUNCTIONS.acosh),
  intoAsined: consuming(FUNCTIONS.asin),
  intoAsinhed: consuming(FUNCTIONS.asinh),
  intoAtaned: consuming(FUNCTIONS.atan),
  intoAtan2ed: consuming(FUNCTIONS.atan2, 1),
  intoAtanhed: consuming(FUNCTIONS.atanh),
  intoCbrted: consuming(FUNCTIONS.cbrt),
  intoCeiled: consuming(FUNCTIONS.ceil),
  intoClamped: consuming(FUNCTIONS.clamp, 2),
  intoCopysigned: consuming(FUNCTIONS.copysign, 1),
  intoCosed: consuming(FUNCTIONS.cos),
  intoCoshed: consuming(FUNCTIONS.cosh),
  intoDivEuclided: consuming(FUNCTIONS.divEuclid, 1),
  intoExped: consuming(FUNCTIONS.exp),
  intoExp2ed: consuming(FUNCTIONS.exp2),
  intoExpM1ed: consuming(FUNCTIONS.expM1),
  intoFloored: consuming(FUNCTIONS.floor),
  intoFracted: consuming(FUNCTIONS.fract),
  intoGammaed: consuming(FUNCTIONS.gamma),
  intoHypoted: consuming(FUNCTIONS.hypot, 1),
  intoLned: consuming(FUNCTIONS.ln),
  intoLn1ped: consuming(FUNCTIONS.ln1p),
  intoLoged: consuming(FUNCTIONS.log, 1),
  intoLog10ed: consuming(FUNCTIONS.log10),
  intoLog2ed: consuming(FUNCTIONS.log2),
  intoMulAdded: consuming(FUNCTIONS.mulAdd, 2),
  intoNextDowned: consuming(FUNCTIONS.nextDown),
  intoNextUped: consuming(FUNCTIONS.nextUp),
  intoPowfed: consuming(FUNCTIONS.powf, 1),
  intoPowied: consuming(FUNCTIONS.powi, 1),
  intoReciped: consuming(FUNCTIONS.recip),
  intoRemEuclided: consuming(FUNCTIONS.remEuclid, 1),
  intoRounded: consuming(FUNCTIONS.round),
  intoRoundTiesEvened: consuming(FUNCTIONS.roundTiesEven),
  intoSignumed: consuming(FUNCTIONS.signum),
  intoSined: consuming(FUNCTIONS.sin),
  intoSinhed: consuming(FUNCTIONS.sinh),
  intoSqrted: consuming(FUNCTIONS.sqrt),
  intoTaned: consuming(FUNCTIONS.tan),
  intoTanhed: consuming(FUNCTIONS.tanh),
  intoToDegreesed: consuming(FUNCTIONS.toDegrees),
  intoToRadiansed: consuming(FUNCTIONS.toRadians),
  intoTrunced: consuming(FUNCTIONS.trunc),
  intoFilled: consuming(fill, 1),
  intoTransformed(this: Matrix<Field>, f: unknown): unknown {
    mapInPlace("intoTransformed", this, f);
    return moveOut("intoTransformed", this);
  },
};

defineMethods(MatrixViewMut, ASSIGNING);
defineMethods(MatrixView, COPYING);
defineMethods(Matrix, CONSUMING);
