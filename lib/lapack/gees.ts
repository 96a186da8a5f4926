/** The Schur form with chosen eigenvalues first. */
import { checkCall } from "../core/calls.js";
import type { Complex } from "../core/complex.js";
import type { Letter } from "../native/letter.js";
import * as raw from "./generated/internal.js";
import { ctrsen, dtrsen, strsen, ztrsen } from "./generated/routines.js";
import { decomposeAndSort, type Sorted } from "./sorting.js";

type Gees<Eigenvalue extends unknown[], Arrays extends unknown[]> = (
  jobvs: Letter<"N" | "V">,
  sort: Letter<"N" | "S">,
  select: ((...eigenvalue: Eigenvalue) => boolean) | null,
  n: number,
  ...arrays: Arrays
) => Sorted;

type RealArrays<A> = [a: A, lda: number, wr: A, wi: A, vs: A | null, ldvs: number];
type ComplexArrays<A> = [a: A, lda: number, w: A, vs: A | null, ldvs: number];
type RealGees<A> = Gees<[wr: number, wi: number], RealArrays<A>>;
type ComplexGees<A> = Gees<[w: Complex], ComplexArrays<A>>;

type Floats = Float32Array | Float64Array;
type Decompose<Arrays extends unknown[]> = (
  jobvs: Letter<"N" | "V">,
  n: number,
  ...arrays: Arrays
) => { info: number };
type Reorder<Arrays extends unknown[]> = (
  compq: Letter<"N" | "V">,
  select: Int32Array,
  n: number,
  ...arrays: Arrays
) => { info: number; m: number };
type Trsen<Arrays extends unknown[]> = (
  job: "N",
  ...rest: Parameters<Reorder<Arrays>>
) => ReturnType<Reorder<Arrays>>;

/**
 * The routine, which takes `count` arguments. `blockAt` gives the eigenvalue in row i, and its
 * conjugate if the two share a block.
 */
function sorting<Eigenvalue extends unknown[], Arrays extends unknown[]>(
  name: string,
  count: number,
  decompose: Decompose<Arrays>,
  reorder: Reorder<Arrays>,
  blockAt: (i: number, ...arrays: Arrays) => Eigenvalue[],
): Gees<Eigenvalue, Arrays> {
  return function (jobvs, sort, select, n, ...rest) {
    checkCall(name, arguments, count);
    const arrays = rest.slice(0, count - 4) as Arrays;
    return decomposeAndSort(name, sort, ["select", select], n, {
      decompose: () => decompose(jobvs, n, ...arrays),
      isSelected: (i) => blockAt(i, ...arrays).some((w) => select!(...w)),
      reorder: (selection) => reorder(jobvs, selection, n, ...arrays),
      infoIfTooClose: n + 1,
    });
  };
}

function realGees<A extends Floats>(
  name: string,
  gees: Decompose<RealArrays<A>>,
  trsen: Trsen<[t: A, ldt: number, q: A | null, ldq: number, wr: A, wi: A]>,
): RealGees<A> {
  return sorting(
    name,
    10,
    gees,
    (compq, select, n, a, lda, wr, wi, vs, ldvs) =>
      trsen("N", compq, select, n, a, lda, vs, ldvs, wr, wi),
    (i, ...[, , wr, wi]) =>
      (wi[i] === 0 ? [0] : [wi[i], -wi[i]]).map((im): [number, number] => [wr[i], im]),
  );
}

function complexGees<A extends Floats>(
  name: string,
  gees: Decompose<ComplexArrays<A>>,
  trsen: Trsen<[t: A, ldt: number, q: A | null, ldq: number, w: A]>,
): ComplexGees<A> {
  return sorting(
    name,
    9,
    gees,
    (compq, select, n, a, lda, w, vs, ldvs) => trsen("N", compq, select, n, a, lda, vs, ldvs, w),
    (i, ...[, , w]): [Complex][] => [[{ re: w[2 * i], im: w[2 * i + 1] }]],
  );
}

/** Overwrites A with its real Schur form T = VSᵀ A VS; sort S puts selected eigenvalues first. */
export const sgees: RealGees<Float32Array> = realGees("sgees", raw.sgees, strsen);
/** Overwrites A with its real Schur form T = VSᵀ A VS; sort S puts selected eigenvalues first. */
export const dgees: RealGees<Float64Array> = realGees("dgees", raw.dgees, dtrsen);
/** Overwrites A with its Schur form T = VSᴴ A VS; sort S puts selected eigenvalues first. */
export const cgees: ComplexGees<Float32Array> = complexGees("cgees", raw.cgees, ctrsen);
/** Overwrites A with its Schur form T = VSᴴ A VS; sort S puts selected eigenvalues first. */
export const zgees: ComplexGees<Float64Array> = complexGees("zgees", raw.zgees, ztrsen);
