import type { Complex } from "./complex.js";
import { DTypeError } from "./errors.js";
import { describe, expected } from "./wording.js";

/** The real floating dtypes. */
export type RealFloat = "float32" | "float64";
/** The complex dtypes. */
export type ComplexFloat = "complex64" | "complex128";
/** The dtypes that decompositions and solvers take. */
export type Float = RealFloat | ComplexFloat;
/** The integer dtypes. */
export type Integer = "int8" | "int16" | "int32" | "int64" | "int128";
/** The dtypes whose values can be compared. */
export type Ordered = RealFloat | Integer;
/** Any dtype. */
export type Field = Float | Integer;

/** The types that go with each dtype. A table, unlike a conditional type, keeps T covariant. */
interface Traits {
  float32: { scalar: number; array: Float32Array; real: "float32"; complex: "complex64" };
  float64: { scalar: number; array: Float64Array; real: "float64"; complex: "complex128" };
  complex64: { scalar: Complex; array: Float32Array; real: "float32"; complex: "complex64" };
  complex128: { scalar: Complex; array: Float64Array; real: "float64"; complex: "complex128" };
  int8: { scalar: number; array: Int8Array; real: "int8"; complex: never };
  int16: { scalar: number; array: Int16Array; real: "int16"; complex: never };
  int32: { scalar: number; array: Int32Array; real: "int32"; complex: never };
  int64: { scalar: bigint; array: BigInt64Array; real: "int64"; complex: never };
  int128: { scalar: bigint; array: BigInt64Array; real: "int128"; complex: never };
}

/** An element of a matrix of dtype T. */
export type Scalar<T extends Field = Field> = Traits[T]["scalar"];
/** What may be given for an element: a `number` serves wherever the dtype can hold it. */
export type ScalarInput<T extends Field = Field> = Scalar<T> | number;
/** The typed array that stores dtype T. Complex and int128 elements take two entries each. */
export type TypedArrayOf<T extends Field = Field> = Traits[T]["array"];
/** The dtype of the real part of T. */
export type RealOf<T extends Field> = Traits[T]["real"];
/** The complex dtype of T's precision. */
export type ComplexOf<T extends Field> = Traits[T]["complex"];

/** The constructor of a dtype's typed array. */
export interface StorageClass {
  new (length: number): TypedArrayOf;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArrayOf;
  readonly name: string;
}

/** What the library knows of a dtype at run time. */
export interface ElementType {
  readonly name: Field;
  /** The addon's number for it. The floating dtypes come first, as s, d, c, z. */
  readonly code: number;
  readonly Storage: StorageClass;
  /** Entries of the typed array for each element. */
  readonly lanes: 1 | 2;
  readonly bytes: number;
  readonly isFloat: boolean;
  readonly isComplex: boolean;
  /** The gap between 1 and the next value, which is twice the unit roundoff; 0 for integers. */
  readonly epsilon: number;
}

function elementType(
  name: Field,
  code: number,
  Storage: { BYTES_PER_ELEMENT: number },
  lanes: 1 | 2,
  epsilon = 0,
): ElementType {
  const isFloat = epsilon > 0;
  return {
    name,
    code,
    Storage: Storage as unknown as StorageClass,
    lanes,
    bytes: lanes * Storage.BYTES_PER_ELEMENT,
    isFloat,
    isComplex: isFloat && lanes === 2,
    epsilon,
  };
}

/** Every dtype, by name. */
export const TYPES: Readonly<Record<Field, ElementType>> = {
  float32: elementType("float32", 0, Float32Array, 1, 2 ** -23),
  float64: elementType("float64", 1, Float64Array, 1, 2 ** -52),
  complex64: elementType("complex64", 2, Float32Array, 2, 2 ** -23),
  complex128: elementType("complex128", 3, Float64Array, 2, 2 ** -52),
  int8: elementType("int8", 4, Int8Array, 1),
  int16: elementType("int16", 5, Int16Array, 1),
  int32: elementType("int32", 6, Int32Array, 1),
  int64: elementType("int64", 7, BigInt64Array, 1),
  int128: elementType("int128", 8, BigInt64Array, 2),
};

/** The type that a caller's `dtype` names; float64 for undefined. */
export function typeNamed(operation: string, dtype: unknown = "float64"): ElementType {
  if (typeof dtype === "string" && Object.hasOwn(TYPES, dtype)) return TYPES[dtype as Field];
  const wanted = `a dtype (${Object.keys(TYPES).join(", ")})`;
  throw new DTypeError(expected(operation, wanted, describe(dtype)));
}

/** The type of the real part. */
export function realTypeOf(type: ElementType): ElementType {
  if (!type.isComplex) return type;
  return type === TYPES.complex64 ? TYPES.float32 : TYPES.float64;
}

/** The complex type of a floating type's precision. */
export function complexTypeOf(type: ElementType): ElementType {
  return realTypeOf(type) === TYPES.float32 ? TYPES.complex64 : TYPES.complex128;
}
