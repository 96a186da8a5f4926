/** Solvers and decompositions of every member of a batch. */
import { realTypeOf } from "../../core/dtype.js";
import { writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { factorMembers, type FactorMembersArgs, solveMembers } from "../../native/kernels.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { choleskyFactor, factorCholesky } from "../cholesky.js";
import { determinant } from "../determinant.js";
import { factorQr, formQ, formR } from "../qr.js";
import { type Assumption, inverse, solve } from "../solve.js";
import { singularValues, svd } from "../spectral/svd.js";
import { symeig, symeigvals } from "../spectral/symeig.js";
import { usesLapack } from "./arithmetic.js";
import { Members, uninitializedMembers } from "./members.js";
import { type OnError, settle } from "./settle.js";

/** How to solve. */
export interface SolveRequest {
  readonly assume: Assumption;
  readonly checksCondition: boolean;
  readonly onError: OnError;
}

function like(a: Members, nrows: number, ncols: number): Members {
  return uninitializedMembers(a.type, a.count, nrows, ncols);
}

function valuesOf(a: Members): Members {
  return uninitializedMembers(realTypeOf(a.type), a.count, Math.min(a.nrows, a.ncols), 1);
}

function* solveOne(a: Handle, b: Handle | undefined, request: SolveRequest): Task<Handle[]> {
  if (b === undefined) return [yield* inverse("inverse", a, request.checksCondition)];
  return [yield* solve("solve", a, b, request.assume, request.checksCondition)];
}

/** A⁻¹ B, or without B the inverses. */
export function* solutions(
  a: Members,
  b: Members | undefined,
  request: SolveRequest,
): Task<Members> {
  const { assume, checksCondition, onError } = request;
  const x = like(a, a.nrows, (b ?? a).ncols);
  const all = (verdicts: Int8Array): Task<void> =>
    solveMembers({
      n: a.nrows,
      k: x.ncols,
      a: a.storage,
      aIsRowMajor: a.isRowMajor,
      b: b?.storage,
      bIsRowMajor: b?.isRowMajor ?? false,
      x: x.storage,
      verdicts,
      assume: assume === "positive-definite" ? "definite" : assume,
      checksCondition,
      usesLapack: usesLapack(),
    });
  const one = (i: number): Task<Handle[]> => solveOne(a.at(i), b?.at(i), request);
  yield* settle({ operands: b ? [a, b] : [a], results: [x], all, one }, onError);
  return x;
}

/** Fills the results that `factorMembers` knows by these names. `one` gives them in their order. */
function* factored<Results extends { x?: Members; y?: Members; values?: Members }>(
  operation: FactorMembersArgs["operation"],
  a: Members,
  results: Results,
  onError: OnError,
  one: (member: Handle) => Task<Handle[]>,
): Task<Results> {
  const { x, y, values } = results;
  const thin = Math.min(a.nrows, a.ncols);
  const all = (verdicts: Int8Array): Task<void> =>
    factorMembers({
      operation,
      m: a.nrows,
      n: a.ncols,
      a: a.storage,
      aIsRowMajor: a.isRowMajor,
      isFull: (x?.ncols ?? 0) > thin || (operation === "svd" && (y?.ncols ?? 0) > thin),
      x: x?.storage,
      y: y?.storage,
      values: values?.storage,
      verdicts,
      usesLapack: usesLapack(),
    });
  const problem = { operands: [a], results: Object.values(results), all };
  yield* settle({ ...problem, one: (i) => one(a.at(i)) }, onError);
  return results;
}

function* determinantOfOne(member: Handle): Task<Handle[]> {
  const value = uninitialized(member.type, 1, 1);
  writeElement(value, 0, 0, (yield* determinant("determinant", member)).value());
  return [value];
}

/** The determinants, as a column. */
export function* determinants(a: Members, onError: OnError): Task<Handle> {
  const column = uninitialized(a.type, a.count, 1);
  const x = new Members(column.relaid(1, a.count, 1, 1, 0), 1, 1);
  yield* factored("determinant", a, { x }, onError, determinantOfOne);
  return column;
}

function* choleskyOfOne(member: Handle): Task<Handle[]> {
  return [yield* choleskyFactor(yield* factorCholesky("cholesky", member, temporary))];
}

/** The L of A = L Lᴴ. */
export function* choleskyFactors(a: Members, onError: OnError): Task<Members> {
  const x = like(a, a.nrows, a.nrows);
  yield* factored("cholesky", a, { x }, onError, choleskyOfOne);
  return x;
}

function* qrOfOne(member: Handle, inner: number): Task<Handle[]> {
  const factors = yield* factorQr("qr", member, temporary);
  return [yield* formQ(factors, uninitialized, inner), yield* formR(factors, uninitialized, inner)];
}

/** A = Q R. */
export function* qrFactors(
  a: Members,
  isFull: boolean,
  onError: OnError,
): Task<Record<"q" | "r", Members>> {
  const inner = isFull ? a.nrows : Math.min(a.nrows, a.ncols);
  const [q, r] = [like(a, a.nrows, inner), like(a, inner, a.ncols)];
  yield* factored("qr", a, { x: q, y: r }, onError, (member) => qrOfOne(member, inner));
  return { q, r };
}

function* eigensystemOfOne(member: Handle): Task<Handle[]> {
  const { values, vectors } = yield* symeig(member, undefined);
  return [values, vectors];
}

/** A V = V Λ, from the lower triangles. */
export function* eigensystems(
  a: Members,
  onError: OnError,
): Task<Record<"eigvals" | "eigvecs", Members>> {
  const [eigvals, eigvecs] = [valuesOf(a), like(a, a.nrows, a.nrows)];
  yield* factored("symeig", a, { values: eigvals, x: eigvecs }, onError, eigensystemOfOne);
  return { eigvals, eigvecs };
}

function* eigenvaluesOfOne(member: Handle): Task<Handle[]> {
  return [yield* symeigvals(member, undefined)];
}

/** The eigenvalues alone. */
export function* eigenvalues(a: Members, onError: OnError): Task<Members> {
  const values = valuesOf(a);
  yield* factored("symeig", a, { values }, onError, eigenvaluesOfOne);
  return values;
}

function* svdOfOne(member: Handle, isFull: boolean): Task<Handle[]> {
  const factors = yield* svd(member, isFull ? "full" : "thin");
  return [factors.u, factors.s, factors.v];
}

/** A = U diag(s) Vᴴ. */
export function* svdFactors(
  a: Members,
  isFull: boolean,
  onError: OnError,
): Task<Record<"u" | "s" | "v", Members>> {
  const s = valuesOf(a);
  const [u, v] = [a.nrows, a.ncols].map((length) => like(a, length, isFull ? length : s.nrows));
  yield* factored("svd", a, { x: u, values: s, y: v }, onError, (member) =>
    svdOfOne(member, isFull),
  );
  return { u, s, v };
}

function* singularValuesOfOne(member: Handle): Task<Handle[]> {
  return [yield* singularValues("singularValues", member, uninitialized)];
}

/** The singular values alone. */
export function* singularValuesOf(a: Members, onError: OnError): Task<Members> {
  const values = valuesOf(a);
  yield* factored("svd", a, { values }, onError, singularValuesOfOne);
  return values;
}
