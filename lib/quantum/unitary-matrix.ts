import { inspect } from "node:util";
import { checkCall, keysOf } from "../core/calls.js";
import {
  checkFloat,
  checkSameShape,
  checkSameType,
  checkSquare,
  shapeError,
} from "../core/checks.js";
import {
  type ComplexFloat,
  type ComplexOf,
  complexTypeOf,
  type Float,
  type RealOf,
  realTypeOf,
  TYPES,
} from "../core/dtype.js";
import { ArgumentError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { argumentError, optionsOf, toleranceOption } from "../core/options.js";
import { RANDOM_OPTIONS, type RandomOptions } from "../core/random.js";
import { describeInstances, expected } from "../core/wording.js";
import { checkFinite } from "../linalg/working-copy.js";
import type { Operand } from "../matrix/classes.js";
import { dynamicResult, handleOf } from "../matrix/handles.js";
import { DMatrix, MatrixView } from "../matrix/index.js";
import { TEXT_OPTIONS } from "../matrix/methods/text.js";
import { runSync } from "../native/task.js";
import { packedNow } from "../ops/copy.js";
import { normNow } from "../ops/norm.js";
import { multiply } from "../ops/product.js";
import { converted } from "../ops/structure/convert.js";
import { selectedNow } from "../ops/structure/gather.js";
import {
  complexTypeNamed,
  departureFromUnitary,
  distanceByTrace,
  distanceUpToPhase,
  PRECISION_OPTIONS,
  type UnitaryOptions,
} from "./entries.js";
import { haarUnitary } from "./haar.js";
import { readUnitaryJSON, type UnitaryJSON } from "./json.js";
import { permutationOf, type QuditPermutation, sourceIndices } from "./qudit-permutation.js";
import {
  checkSameBasis,
  checkSameRadices,
  dimensionOf,
  isSameList,
  listText,
  type Radices,
  radicesOf,
} from "./radices.js";

/** How closely a matrix must be unitary. */
export interface UnitarityOptions {
  /** The largest magnitude allowed in MᴴM − I: 1e-10 in double precision, 1e-4 in single. */
  tol?: number;
}

const UNITARITY_OPTIONS = keysOf<UnitarityOptions>({ tol: true });
const SAMPLE_OPTIONS = [...PRECISION_OPTIONS, ...RANDOM_OPTIONS];

/** `structuredClone` refuses a symbol, and quotes it. */
const UNCLONEABLE = Symbol("a UnitaryMatrix: send u.toJSON(), which fromJSON restores");

/** A stored complex128 unitary may have come from complex64, and from a long product. */
const STORED_TOLERANCE = 1e-3;

function toleranceFor(operation: string, m: Handle, options: unknown, fallback?: number): number {
  const tol = toleranceOption(operation, "tol", optionsOf(operation, options).tol);
  return tol ?? fallback ?? (realTypeOf(m.type) === TYPES.float32 ? 1e-4 : 1e-10);
}

/** The handle of a caller's matrix or unitary. */
function operandOf(operation: string, value: unknown): Handle {
  return handleOf(operation, value instanceof UnitaryMatrix ? value.matrix : value);
}

/** A private complex copy of a caller's matrix. */
function entriesFor(operation: string, radices: Radices, matrix: unknown): Handle {
  const m = handleOf(operation, matrix, "the matrix");
  checkFloat(operation, m);
  checkSquare(operation, m);
  const dimension = dimensionOf(radices);
  if (m.nrows !== dimension) {
    const wanted = `dimension ${dimension}, the product of the radices ${listText(radices)}`;
    throw shapeError(operation, wanted, m);
  }
  return runSync(converted(m, complexTypeOf(m.type)));
}

function checkUnitary(operation: string, m: Handle, tol: number): Handle {
  const departure = runSync(departureFromUnitary(m));
  if (departure <= tol) return m;
  checkFinite(operation, m);
  const got = `one whose MᴴM differs from I by ${departure} (tol ${tol})`;
  throw new ArgumentError(expected(operation, "a unitary matrix", got));
}

/** An immutable unitary over qudits. Qudit 0 is the most significant digit of an index. */
export class UnitaryMatrix<T extends ComplexFloat = "complex128"> {
  /** @internal */
  readonly uncloneable: symbol = UNCLONEABLE;
  /** The number of levels of each qudit. */
  readonly radices: Radices;
  /** The entries, as a read-only view. */
  readonly matrix: MatrixView<T>;

  private constructor(radices: Radices, entries: Handle) {
    this.radices = radices;
    this.matrix = dynamicResult(entries).view() as MatrixView<T>;
    Object.freeze(this);
  }

  /** A copy of a unitary matrix. A real one becomes complex, in the same precision. */
  static from<F extends Float>(
    radices: ArrayLike<number>,
    matrix: Operand<F>,
    options?: UnitarityOptions,
  ): UnitaryMatrix<ComplexOf<F>> {
    const operation = "UnitaryMatrix.from";
    checkCall(operation, arguments, 3, UNITARITY_OPTIONS);
    const own = radicesOf(operation, radices);
    const m = entriesFor(operation, own, matrix);
    return new UnitaryMatrix(own, checkUnitary(operation, m, toleranceFor(operation, m, options)));
  }

  /** {@link from} without the O(dimension³) test of unitarity. The shape is still checked. */
  static fromUnchecked<F extends Float>(
    radices: ArrayLike<number>,
    matrix: Operand<F>,
  ): UnitaryMatrix<ComplexOf<F>> {
    checkCall("UnitaryMatrix.fromUnchecked", arguments, 2);
    const own = radicesOf("UnitaryMatrix.fromUnchecked", radices);
    return new UnitaryMatrix(own, entriesFor("UnitaryMatrix.fromUnchecked", own, matrix));
  }

  /** Reads what `JSON.stringify` wrote, as text or parsed. Here `tol` is 1e-3 by default. */
  static fromJSON(
    json: string | UnitaryJSON,
    options?: UnitarityOptions,
  ): UnitaryMatrix<ComplexFloat> {
    const operation = "UnitaryMatrix.fromJSON";
    checkCall(operation, arguments, 2, UNITARITY_OPTIONS);
    const { radices, matrix } = readUnitaryJSON(operation, json);
    const m = entriesFor(operation, radices, matrix);
    const tol = toleranceFor(operation, m, options, STORED_TOLERANCE);
    return new UnitaryMatrix(radices, checkUnitary(operation, m, tol));
  }

  /** The unitary that changes nothing. */
  static identity<T extends ComplexFloat = "complex128">(
    radices: ArrayLike<number>,
    options?: UnitaryOptions<T>,
  ): UnitaryMatrix<T> {
    const operation = "UnitaryMatrix.identity";
    checkCall(operation, arguments, 2, PRECISION_OPTIONS);
    const own = radicesOf(operation, radices);
    const dtype = complexTypeNamed(operation, optionsOf(operation, options).dtype).name;
    const n = dimensionOf(own);
    return new UnitaryMatrix(own, handleOf(operation, DMatrix.identity(n, n, { dtype })));
  }

  /** A sample of the Haar measure. A seed gives the same unitary, to rounding, in both dtypes. */
  static random<T extends ComplexFloat = "complex128">(
    radices: ArrayLike<number>,
    options?: UnitaryOptions<T> & RandomOptions,
  ): UnitaryMatrix<T> {
    const operation = "UnitaryMatrix.random";
    checkCall(operation, arguments, 2, SAMPLE_OPTIONS);
    const own = radicesOf(operation, radices);
    const { dtype, seed } = optionsOf(operation, options);
    const type = complexTypeNamed(operation, dtype);
    const sample = haarUnitary(dimensionOf(own), seed as number | undefined);
    return new UnitaryMatrix(own, runSync(converted(handleOf(operation, sample), type)));
  }

  /** Whether a floating matrix is square, finite and unitary. */
  static isUnitary(matrix: Operand<Float>, options?: UnitarityOptions): boolean;
  /** Whether a unitary, which may be unchecked or a long product, is one within the tolerance. */
  static isUnitary(
    matrix: Operand<Float> | UnitaryMatrix<ComplexFloat>,
    options?: UnitarityOptions,
  ): boolean;
  static isUnitary(matrix: unknown, options?: UnitarityOptions): boolean {
    checkCall("isUnitary", arguments, 2, UNITARITY_OPTIONS);
    const tol = toleranceFor("isUnitary", operandOf("isUnitary", matrix), options);
    const m = operandOf("isUnitary", matrix);
    checkFloat("isUnitary", m);
    return m.nrows === m.ncols && runSync(departureFromUnitary(m)) <= tol;
  }

  /** The product of the radices, which is the order of the matrix. */
  get dimension(): number {
    return this.matrix.nrows;
  }

  /** The element type. */
  get dtype(): T {
    return this.matrix.dtype;
  }

  /** The complex conjugate. */
  conjugate(): UnitaryMatrix<T> {
    checkCall("conjugate", arguments, 0);
    return new UnitaryMatrix(this.radices, packedNow(entriesOf("conjugate", this).conjugate()));
  }

  /** The transpose. */
  transpose(): UnitaryMatrix<T> {
    checkCall("transpose", arguments, 0);
    return new UnitaryMatrix(this.radices, packedNow(entriesOf("transpose", this).transposed()));
  }

  /** The conjugate transpose, which is the inverse. */
  adjoint(): UnitaryMatrix<T> {
    checkCall("adjoint", arguments, 0);
    return new UnitaryMatrix(this.radices, packedNow(entriesOf("adjoint", this).adjoint()));
  }

  /** The same as {@link adjoint}. */
  dagger(): UnitaryMatrix<T> {
    checkCall("dagger", arguments, 0);
    return this.adjoint();
  }

  /** The product with a matrix or state vector, as a plain matrix. A real one becomes complex. */
  dot(other: Operand<T | RealOf<T>>): DMatrix<T>;
  /** The matrix product, which applies `other` to a state first. It has this one's radices. */
  dot(other: UnitaryMatrix<T>): UnitaryMatrix<T>;
  dot(other: unknown): unknown {
    checkCall("dot", arguments, 1);
    if (!(other instanceof MatrixView)) {
      return new UnitaryMatrix(
        this.radices,
        runSync(multiply(...matchingPair("dot", this, other))),
      );
    }
    const [a, b] = plainPair("dot", this, other);
    if (b.nrows !== a.ncols) throw shapeError("dot", `a matrix of ${a.ncols} rows`, b);
    return dynamicResult(runSync(multiply(a, b)));
  }

  /** The tensor product, over this one's qudits followed by those of `other`. */
  kron(other: UnitaryMatrix<T>): UnitaryMatrix<T> {
    checkCall("kron", arguments, 1);
    checkSameType("kron", entriesOf("kron", this), entriesOf("kron", other));
    const radices = radicesOf("kron", [...this.radices, ...other.radices]);
    return new UnitaryMatrix(radices, handleOf("kron", this.matrix.kron(other.matrix)));
  }

  /** The same operation with its qudits reordered, in O(dimension²). */
  permute(permutation: QuditPermutation): UnitaryMatrix<T> {
    checkCall("permute", arguments, 1);
    checkSameRadices("permute", this.radices, permutationOf("permute", permutation).radices);
    const indices = sourceIndices(permutation);
    const entries = selectedNow(entriesOf("permute", this), indices, indices);
    return new UnitaryMatrix(permutation.permutedRadices, entries);
  }

  /** A copy in the given precision. Widening adds no accuracy. */
  astype<U extends ComplexFloat>(dtype: U): UnitaryMatrix<U> {
    checkCall("astype", arguments, 1);
    const type = complexTypeNamed("astype", dtype ?? null);
    return new UnitaryMatrix(this.radices, runSync(converted(entriesOf("astype", this), type)));
  }

  /** Whether the radices, the dtype and every entry are equal. See also {@link distanceFrom}. */
  equals(other: UnitaryMatrix<ComplexFloat>): boolean {
    checkCall("equals", arguments, 1);
    if (!(other instanceof UnitaryMatrix) || other.dtype !== this.dtype) return false;
    const matrix = other.matrix as MatrixView<T>;
    return isSameList(this.radices, other.radices) && this.matrix.equals(matrix);
  }

  /**
   * √(1 − (|tr(A Bᴴ)| / dimension)²), which lies in [0, 1] and ignores a global phase. It takes
   * O(dimension²), and resolves distances down to the rounding of the entries.
   */
  distanceFrom(other: UnitaryMatrix<T>): number;
  /** The same for a plain matrix, which need not be unitary; 0 where the root is not real. */
  distanceFrom(other: UnitaryMatrix<T> | Operand<T | RealOf<T>>): number;
  distanceFrom(other: unknown): number {
    checkCall("distanceFrom", arguments, 1);
    if (!(other instanceof MatrixView)) {
      return distanceUpToPhase(...matchingPair("distanceFrom", this, other));
    }
    const [a, b] = plainPair("distanceFrom", this, other);
    checkSameShape("distanceFrom", a, b);
    checkFinite("distanceFrom", b);
    // The form that does not cancel needs only that B has a unitary's norm.
    const excess = Math.abs(normNow(b, "fro") ** 2 / b.nrows - 1);
    return excess <= 16 * b.nrows * b.type.epsilon
      ? distanceUpToPhase(a, b)
      : distanceByTrace(a, b);
  }

  /** The stored form, which {@link fromJSON} reads. */
  toJSON(): UnitaryJSON {
    // JSON.stringify passes the key.
    checkCall("toJSON", arguments, 1);
    return { radices: [...this.radices], matrix: this.matrix.toJSON() };
  }

  /** The radices, and the entries as a grid. */
  toString(options?: { precision?: number }): string {
    checkCall("toString", arguments, 1, TEXT_OPTIONS);
    return `UnitaryMatrix ${listText(this.radices)}\n${this.matrix.toString(options)}`;
  }

  /** @internal */
  [inspect.custom](): string {
    return this.toString();
  }
}

describeInstances(UnitaryMatrix, "a UnitaryMatrix (its entries are .matrix)");

type AnyUnitary = UnitaryMatrix<ComplexFloat>;

function entriesOf(operation: string, value: unknown): Handle {
  if (value instanceof UnitaryMatrix) return handleOf(operation, value.matrix);
  throw argumentError(operation, "the operand", "a UnitaryMatrix", value);
}

/** The entries of two unitaries over the same qudits, in one dtype. */
function matchingPair(operation: string, a: AnyUnitary, b: unknown): [Handle, Handle] {
  const pair: [Handle, Handle] = [entriesOf(operation, a), entriesOf(operation, b)];
  checkSameBasis(operation, a.radices, (b as AnyUnitary).radices);
  checkSameType(operation, ...pair);
  return pair;
}

/** The entries of a unitary, and a complex copy of a plain matrix of the same precision. */
function plainPair(operation: string, u: AnyUnitary, matrix: unknown): [Handle, Handle] {
  const [a, m] = [entriesOf(operation, u), handleOf(operation, matrix)];
  if (m.type !== realTypeOf(a.type)) checkSameType(operation, a, m);
  return [a, runSync(converted(m, a.type))];
}
