/** What the files in methods/ use to add methods, and to go between matrices and handles. */
import { checkAlive, checkLapackSize } from "../core/checks.js";
import type { Field } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { argumentError } from "../core/options.js";
import { runAsync } from "../native/run-async.js";
import { runSync, type Task } from "../native/task.js";
import { captured } from "../ops/copy.js";
import { DynamicMatrix, FIXED, FixedMatrix, HANDLE, type Matrix, MatrixView } from "./classes.js";

/** Any matrix or view, as method bodies see it. */
export type AnyView = MatrixView<Field>;

/** What an Async method takes besides the options of its synchronous twin. */
export interface AsyncOptions {
  /** Rejects the call with the signal's reason, and stops its work. */
  signal?: AbortSignal;
}

/** The handle of a caller's matrix. Throws for anything else, and for lost storage. */
export function handleOf(operation: string, value: unknown, name = "the operand"): Handle {
  const handle = value instanceof MatrixView ? value[HANDLE] : undefined;
  if (handle === undefined) throw argumentError(operation, name, "a matrix", value);
  checkAlive(operation, handle);
  return handle;
}

/** `handleOf` for a task, which must call it before its first step: see `captured`. */
export function inputOf(operation: string, value: unknown, name?: string): Handle {
  const handle = handleOf(operation, value, name);
  checkLapackSize(operation, handle);
  return captured(handle);
}

/** A DMatrix that owns `handle`. */
export function dynamicResult(handle: Handle): Matrix<Field> {
  return new DynamicMatrix(handle, false);
}

/** The matrix that owns `handle`: an SMatrix if `source` has its shape in its type. */
export function resultLike(source: AnyView, handle: Handle): Matrix<Field> {
  return source[FIXED] ? new FixedMatrix(handle, true) : new DynamicMatrix(handle, false);
}

/** Adds methods and getters to a class. Their public types are declared beside the call. */
export function defineMethods<Instance extends object>(
  target: { prototype: Instance },
  methods: object & ThisType<Instance>,
): void {
  for (const key of Reflect.ownKeys(methods)) {
    const descriptor = Object.getOwnPropertyDescriptor(methods, key);
    Object.defineProperty(target.prototype, key, { ...descriptor, enumerable: false });
  }
}

/** Runs a task for an Async function, whose last argument may hold a signal. */
export async function runWithSignal<Result>(
  operation: string,
  task: Task<Result>,
  args: unknown[],
): Promise<Result> {
  const signal = (args.at(-1) as AsyncOptions | undefined)?.signal;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw argumentError(operation, "signal", "an AbortSignal", signal);
  }
  return await runAsync(task, signal);
}

/** The body of a method that has an Async twin. */
export type TaskMethod = (this: AnyView, ...args: unknown[]) => Task<unknown>;

/** Adds `name` and `nameAsync` to every matrix, for each generator method. */
export function defineTwins(methods: Record<string, TaskMethod>): void {
  for (const [name, method] of Object.entries(methods)) {
    defineMethods(MatrixView, {
      [name](...args: unknown[]) {
        return runSync(method.apply(this, args));
      },
      [`${name}Async`](...args: unknown[]) {
        return runWithSignal(name, method.apply(this, args), args);
      },
    });
  }
}
