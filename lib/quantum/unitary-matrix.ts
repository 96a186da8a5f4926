import { inspect } from "node:util";
import { checkCall, keysOf } from "../core/calls.js";
import { checkFloat, checkSameType, checkSquare, shapeError } from "../core/checks.js";
import {
  type ComplexFloat,
  type ComplexOf,
  complexTypeOf,
  type Float,
  realTypeOf,
  TYPES,
} from "../core/dtype.js";
import { ArgumentError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { argumentError, optionsOf, toleranceOption } from "../core/options.js";
import { RANDOM_OPTIONS, type RandomOptions } from "../core/random.js";
import { expected } from "../core/wording.js";
import { checkFinite } from "../linalg/working-copy.js";
import type { Operand } from "../matrix/classes.js";
import { dynamicResult, handleOf } from "../matrix/handles.js";
import { DMatrix, type MatrixView } from "../matrix/index.js";
import { TEXT_OPTIONS } from "../matrix/methods/text.js";
import { runSync } from "../native/task.js";
import { packedNow } from "../ops/copy.js";
import { multiply } from "../ops/product.js";
import { converted } from "../ops/structure/convert.js";
import { selectedNow } from "../ops/structure/gather.js";
import {
  complexTypeNamed,
  departureFromUnitary,
  distanceUpToPhase,
  PRECISION_OPTIONS,
  type UnitaryOptions,
} from "./entries.js";
import { haarUnitary } from "./haar.js";
import { readUnitaryJSON, type UnitaryJSON } from "./json.js";
import { permutationOf, type QuditPermutation, sourceIndices } from "./qudit-permutation.js";
import {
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

/** A stored complex128 unitary may have come from complex64, and from a long product. */
const STORED_TOLERANCE = 1e-3;

function toleranceFor(operation: string, m: Handle, options: unknown, fallback?: number): number {
  const tol = toleranceOption(operation, "tol", optionsOf(operation, options).tol);
  return tol ?? fallback ?? (realTypeOf(m.type) === TYPES.float32 ? 1e-4 : 1e-10);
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
  static isUnitary(matrix: Operand<Float>, options?: UnitarityOptions): boolean {
    checkCall("isUnitary", arguments, 2, UNITARITY_OPTIONS);
    const tol = toleranceFor("isUnitary", handleOf("isUnitary", matrix), options);
    const m = handleOf("isUnitary", matrix);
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

  /** The matrix product, which applies `other` to a state first. */
  dot(other: UnitaryMatrix<T>): UnitaryMatrix<T> {
    checkCall("dot", arguments, 1);
    return new UnitaryMatrix(this.radices, runSync(multiply(...matchingPair("dot", this, other))));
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
  distanceFrom(other: UnitaryMatrix<T>): number {
    checkCall("distanceFrom", arguments, 1);
    return distanceUpToPhase(...matchingPair("distanceFrom", this, other));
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

type AnyUnitary = UnitaryMatrix<ComplexFloat>;

function entriesOf(operation: string, value: unknown): Handle {
  if (value instanceof UnitaryMatrix) return handleOf(operation, value.matrix);
  throw argumentError(operation, "the operand", "a UnitaryMatrix", value);
}

/** The entries of two unitaries over the same qudits, in one dtype. */
function matchingPair(operation: string, a: AnyUnitary, b: AnyUnitary): [Handle, Handle] {
  const pair: [Handle, Handle] = [entriesOf(operation, a), entriesOf(operation, b)];
  checkSameRadices(operation, a.radices, b.radices);
  checkSameType(operation, ...pair);
  return pair;
}
