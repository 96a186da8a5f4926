/** What a declaration can say. routines/declare.ts has the functions that build these. */

/**
 * A formula over the letters and numbers of a call, valid in both C++ and JavaScript. It may use
 * `min`, `max`, `ceilDiv` and `isComplex`.
 */
export type Formula = string;

/** The letter that starts a routine's name. */
export type Precision = "s" | "d" | "c" | "z";

/** "scalar" is the routine's own type, "real" that type's real part. */
export type Element = "scalar" | "real" | "integer";

/** What a routine does to an array. A "restored" one is changed meanwhile, and then put back. */
export type Access = "in" | "out" | "inout" | "restored";

/** The elements of an array that must be finite. */
export interface FinitePart {
  /** Gives 'U' or 'L' for a triangle, 'H' for upper Hessenberg; all of the array by default. */
  part?: Formula;
  /** Whether the diagonal is left out. */
  unitDiagonal?: Formula;
  /** How many rows are read, where not all are. */
  rows?: Formula;
  /** For a routine that does not scale: also refuses what is within 1/ε of overflowing. */
  withHeadroom?: boolean;
}

interface Named {
  name: string;
  /** Present only in the real or only in the complex routines. */
  only?: "real" | "complex";
  /** A condition on a letter or number that its bounds cannot express. */
  rule?: { holds: Formula; must: string };
}

interface Stored extends Named {
  access: Access;
  element: Element;
  /** The routine uses the array only if this holds. Otherwise it may be null. */
  when?: Formula;
  /** Refuses NaN and Infinity, on which the routine may hang or leave its arrays. */
  finite?: FinitePart;
  /** How many elements past the end the routine may touch. It then gets a longer copy. */
  overrun?: Formula;
  /** When the routine writes between the columns. It then gets a copy. */
  fillsGaps?: Formula;
}

interface IntegerArgument extends Named {
  least: Formula;
  most?: Formula;
  /** The routine changes it, and the new value is returned. */
  updated?: boolean;
  /** It only bounds other arguments: the underlying routine does not take it. */
  boundOnly?: boolean;
}

interface ScalarArgument extends Named {
  element: Element;
  /** Refuses NaN and Infinity. For real scalars. */
  finite?: boolean;
  /** The routine changes it, and the new value is returned. */
  updated?: boolean;
}

interface VectorArgument extends Stored {
  length: Formula;
  /** A negative increment is passed on, unless it is "refused" or its sign is "dropped". */
  negative?: "refused" | "dropped";
}

interface ArrayArgument extends Stored {
  length: Formula;
  /** A call to cpp/binding/contents.h, whose checked copy the routine reads instead. */
  checkedCopy?: string;
  /** Callers do not give it: it is allocated for them, and returned. `length` may be any C++. */
  returned?: boolean;
}

interface WorkspaceArgument extends Named {
  element: Element;
  length: Formula;
  queried: boolean;
  /** A query reports its length, but no argument takes it. */
  withoutLength?: boolean;
}

/** One argument of the Fortran routine, with its leading dimension, increment or length. */
export type Argument =
  | (Named & { kind: "letter"; real: string; complex: string })
  | (IntegerArgument & { kind: "integer" })
  | (ScalarArgument & { kind: "scalar" })
  | (Stored & { kind: "matrix"; rows: Formula; cols: Formula })
  | (VectorArgument & { kind: "vector" })
  | (ArrayArgument & { kind: "array" })
  | (Named & { kind: "output"; element: Element })
  | (Named & { kind: "fixed"; type: "letter" | "integer" | "pointer"; value: string })
  | (WorkspaceArgument & { kind: "workspace" });

/** The arguments of the given kinds. */
export type ArgumentOf<Kind extends Argument["kind"]> = Extract<Argument, { kind: Kind }>;

/** One routine in up to four precisions. */
export interface Family {
  /** Without the precision letter. */
  name: string;
  /** The name of the complex routines, where it differs: "ungqr" for "orgqr". */
  complexName?: string;
  /** The whole names of the routines that follow no pattern, such as "dznrm2". */
  names?: Partial<Record<Precision, string>>;
  /** The name of the step, where another family has the same `name`. */
  step?: string;
  doc: string;
  /** All four by default. */
  precisions?: Precision[];
  /** Only the library calls it: the entry point does not export it. */
  internal?: boolean;
  /** A function in lib/ exports it, with these further [name, type] where its fixed ones start. */
  wrapped?: { parameters: [string, string][]; outputs: string[] };
  /** LAPACK families go through LAPACKE unless this says that it has no wrapper. */
  fortranOnly?: boolean;
  /** A header in cpp/ whose template `drivers::<name>` is called in place of LAPACK's routine. */
  driver?: string;
  /** For a LAPACK subroutine that has no `info`. */
  withoutInfo?: boolean;
  /** For a Fortran function: the type of its value, which is returned bare. */
  returns?: Element;
  /** When the call is skipped, since the routine mishandles having nothing to do. */
  skipWhen?: Formula;
  /** The largest number that the routine computes in 32 bits, where no workspace shows it. */
  largestIndex?: Formula;
  /** In Fortran's order, without `info`. */
  args: Argument[];
}
