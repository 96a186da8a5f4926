/**
 * The vocabulary in which the addon's own kernels are declared, in routines/kernels/. For a kernel
 * `factorLu`, scripts/generate writes:
 *
 * - the step `factorLu` and the plain call `factorLuNow`, which lib/native/kernels.ts exports. Both
 *   take one object of arguments, and give one of results;
 * - cpp/generated/kernels/factor_lu.h, which reads and checks the arguments. Exactly one source
 *   file includes it, and defines `FactorLuResult factorLu(const FactorLuArgs<T>& args)` for all T.
 *   That may run on any thread. Without results it returns void, and without dtypes it has no T.
 */

/** C++ over the names of the kernel's arguments, such as "a.rows - 1". */
export type Expression = string;

/** The kernel's own type T, that type's real part, or the complex type of its precision. */
export type KernelElement = "scalar" | "real" | "complex";

interface Stored {
  /** "scalar" by default. The first such argument that is not optional gives the dtype. */
  element?: KernelElement;
  /** The caller may leave it out. A matrix is then an empty std::optional, and a vector null. */
  optional?: boolean;
}

interface MatrixExtras extends Stored {
  rows?: Expression;
  cols?: Expression;
  /** The kernel is also told, in `<name>IsConjugated`, whether the handle is. */
  conjugable?: boolean;
}

/** For what the other kinds cannot say, such as a checked copy of indices. */
interface CustomForm {
  /** The TypeScript type, and the values that go to the addon. */
  type: string;
  values: string;
  /** The one of those values that is a typed array, if any is. */
  array?: string;
  /** The C++ type, and what reads it from `call`. */
  cppType: string;
  read: Expression;
}

/** One argument of a kernel. */
export type KernelArgument = { name: string } & (
  | (MatrixExtras & { kind: "view" | "columnMajor" })
  | (Stored & { kind: "contiguous"; length: Expression })
  | { kind: "int32s"; length: Expression; optional?: boolean }
  | { kind: "integer"; least: Expression; most?: Expression }
  | { kind: "flag" | "number" }
  | { kind: "choice"; cppType: string; choices: string[] }
  | (CustomForm & { kind: "custom" })
);

/** One of the addon's own routines. */
export interface Kernel {
  name: string;
  doc: string;
  /** What T may be. */
  dtypes?: "all" | "float" | "realFloat";
  args: KernelArgument[];
  /** Conditions on the arguments, each with the message for a call that breaks it. */
  rules?: { holds: Expression; otherwise: string }[];
  results?: Record<string, "number" | "boolean">;
  /** About how many elements it touches. Light calls stay on their thread. */
  weight: Expression;
  /** Within `householder`. */
  namespace?: string;
  /** The headers in cpp/ that its arguments need. */
  headers?: string[];
}

/** A matrix with any strides. */
export function view(name: string, extras: MatrixExtras = {}): KernelArgument {
  return { kind: "view", name, ...extras };
}

/** A matrix that BLAS can take: column-major, with sizes that fit 32 bits. It is a Dense<T>. */
export function columnMajor(name: string, extras: MatrixExtras = {}): KernelArgument {
  return { kind: "columnMajor", name, ...extras };
}

/** At least `length` elements from the start of a handle, as a pointer. */
export function contiguous(name: string, length: Expression, extras: Stored = {}): KernelArgument {
  return { kind: "contiguous", name, length, ...extras };
}

/** An Int32Array of at least `length`, as a pointer. Its values are not checked. */
export function int32s(
  name: string,
  length: Expression,
  extras: Pick<Stored, "optional"> = {},
): KernelArgument {
  return { kind: "int32s", name, length, ...extras };
}

/** An integer within bounds, by default at most 2³¹ − 1. */
export function integer(name: string, least: Expression, most?: Expression): KernelArgument {
  return { kind: "integer", name, least, most };
}

/** A boolean. */
export function flag(name: string): KernelArgument {
  return { kind: "flag", name };
}

/** A double. */
export function number(name: string): KernelArgument {
  return { kind: "number", name };
}

/** One of some words. Each, with a capital, is an enumerator of `cppType`, in the same order. */
export function choice(name: string, cppType: string, choices: string[]): KernelArgument {
  return { kind: "choice", name, cppType, choices };
}

/** An argument that says for itself how it is passed and read. */
export function custom(name: string, form: CustomForm): KernelArgument {
  return { kind: "custom", name, ...form };
}
