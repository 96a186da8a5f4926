/** Installs a transform in its three flavours: in place, copying and consuming. */
import type { Handle } from "../../core/handle.js";
import { Matrix, MatrixView, MatrixViewMut } from "../classes.js";
import { type AnyView, defineMethods, handleOf, resultLike } from "../define.js";
import { moveOut } from "../ownership.js";

/** `operation` is the name that was called, `a` the matrix's handle, and p and q the arguments. */
type Body<Result> = (
  operation: string,
  a: Handle,
  p: unknown,
  q: unknown,
  matrix: AnyView,
) => Result;

/** The work of a transform. Each body checks its arguments before it writes. */
export interface Transform {
  readonly inPlace: Body<void>;
  /** Gives the result in new storage. */
  readonly copying: Body<Handle>;
}

/** Adds a method that leaves its receiver alone and returns a matrix of the same class. */
export function defineCopying(name: string, body: Body<Handle>): void {
  defineMethods(MatrixView, {
    [name](p: unknown, q: unknown) {
      return resultLike(this, body(name, handleOf(name, this), p, q, this));
    },
  });
}

/** Adds a method that writes to its receiver and returns it. */
export function defineInPlace(name: string, body: Body<void>): void {
  defineMethods(MatrixViewMut, {
    [name](p: unknown, q: unknown) {
      body(name, handleOf(name, this), p, q, this);
      return this;
    },
  });
}

/** Adds, for the name "sqrt": `sqrt`, `sqrted` and `intoSqrted`. Types: see signatures.ts. */
export function defineFlavours(name: string, { inPlace, copying }: Transform): void {
  const past = name.endsWith("e") ? `${name}d` : `${name}ed`;
  const consuming = `into${past[0].toUpperCase()}${past.slice(1)}`;
  defineInPlace(name, inPlace);
  defineCopying(past, copying);
  defineMethods(Matrix, {
    [consuming](p: unknown, q: unknown) {
      inPlace(consuming, handleOf(consuming, this), p, q, this);
      return moveOut(consuming, this);
    },
  });
}
