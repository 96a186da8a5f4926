/** The generalised Schur form with chosen eigenvalues first. */
import { checkCall } from "../core/calls.js";
import type { Complex } from "../core/complex.js";
import type { Letter } from "../native/letter.js";
import * as raw from "./generated/internal.js";
import { ctgsen, dtgsen, stgsen, ztgsen } from "./generated/routines.js";
import { decomposeAndSort, type Sorted } from "./sorting.js";

type Job = Letter<"N" | "V">;
type Floats = Float32Array | Float64Array;

type Pencil<A> = [a: A, lda: number, b: A, ldb: number];
type Vectors<A> = [vsl: A | null, ldvsl: number, vsr: A | null, ldvsr: number];
type RealArrays<A> = [...Pencil<A>, alphar: A, alphai: A, beta: A, ...Vectors<A>];
type ComplexArrays<A> = [...Pencil<A>, alpha: A, beta: A, ...Vectors<A>];
type RealEigenvalue = [alphar: number, alphai: number, beta: number];
type ComplexEigenvalue = [alpha: Complex, beta: Complex];

type Gges<Eigenvalue extends unknown[], Arrays extends unknown[]> = (
  jobvsl: Job,
  jobvsr: Job,
  sort: Letter<"N" | "S">,
  selctg: ((...eigenvalue: Eigenvalue) => boolean) | null,
  n: number,
  ...arrays: Arrays
) => Sorted;
type RealGges<A> = Gges<RealEigenvalue, RealArrays<A>>;
type ComplexGges<A> = Gges<ComplexEigenvalue, ComplexArrays<A>>;

/** How a precision's routine takes its eigenvalues. */
interface Form<Eigenvalue, Arrays extends unknown[]> {
  readonly arrayCount: number;
  /** The eigenvalue in row i, and its conjugate if the two share a block. */
  blockAt(i: number, ...arrays: Arrays): Eigenvalue[];
}

const REAL: Form<RealEigenvalue, RealArrays<Floats>> = {
  arrayCount: 11,
  blockAt(i, ...[, , , , alphar, alphai, beta]) {
    const rows = alphai[i] === 0 ? [i] : [i, i + Math.sign(alphai[i])];
    return rows.map((row) => [alphar[row], alphai[row], beta[row]]);
  },
};

const COMPLEX: Form<ComplexEigenvalue, ComplexArrays<Floats>> = {
  arrayCount: 10,
  blockAt(i, ...[, , , , alpha, beta]) {
    const at = (parts: Floats): Complex => ({ re: parts[2 * i], im: parts[2 * i + 1] });
    return [[at(alpha), at(beta)]];
  },
};

function sorting<Eigenvalue extends unknown[], Arrays extends unknown[]>(
  name: string,
  form: Form<Eigenvalue, NoInfer<Arrays>>,
  gges: (jobvsl: Job, jobvsr: Job, n: number, ...arrays: Arrays) => { info: number },
  tgsen: (
    ...args: [0, number, number, Int32Array, number, ...Arrays, null]
  ) => Record<"info" | "m", number>,
): Gges<Eigenvalue, Arrays> {
  const wants = (job: Job): number => +(job.toUpperCase() === "V");
  return function (jobvsl, jobvsr, sort, selctg, n, ...rest) {
    checkCall(name, arguments, 5 + form.arrayCount);
    const arrays = rest.slice(0, form.arrayCount) as Arrays;
    return decomposeAndSort(name, sort, ["selctg", selctg], n, {
      decompose: () => gges(jobvsl, jobvsr, n, ...arrays),
      isSelected: (i) => form.blockAt(i, ...arrays).some((value) => selctg!(...value)),
      reorder: (selection) => tgsen(0, wants(jobvsl), wants(jobvsr), selection, n, ...arrays, null),
      infoIfTooClose: n + 3,
    });
  };
}

/** Overwrites A and B with their real QZ form; sort S puts selected eigenvalues first. */
export const sgges: RealGges<Float32Array> = sorting("sgges", REAL, raw.sgges, stgsen);
/** Overwrites A and B with their real QZ form; sort S puts selected eigenvalues first. */
export const dgges: RealGges<Float64Array> = sorting("dgges", REAL, raw.dgges, dtgsen);
/** Overwrites A and B with their QZ form; sort S puts selected eigenvalues first. */
export const cgges: ComplexGges<Float32Array> = sorting("cgges", COMPLEX, raw.cgges, ctgsen);
/** Overwrites A and B with their QZ form; sort S puts selected eigenvalues first. */
export const zgges: ComplexGges<Float64Array> = sorting("zgges", COMPLEX, raw.zgges, ztgsen);
