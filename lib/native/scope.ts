/** What the running task may rely on: its kind of run, and memory that lasts until it ends. */
import type { Block } from "../core/storage.js";

/** One run of a task. */
export class Scope {
  /** The storage of its temporary matrices. */
  borrowed: Block[] | undefined = undefined;

  constructor(
    readonly isAsync: boolean,
    /** The caller has promised that the operands stay as they are. */
    readonly readsInPlace = false,
  ) {}
}

let current: Scope | undefined;

/** The scope of the task whose code is running, if any. */
export function currentScope(): Scope | undefined {
  return current;
}

/** Makes `scope` current, and returns the one to restore. */
export function enterScope(scope: Scope | undefined): Scope | undefined {
  const outer = current;
  current = scope;
  return outer;
}

/** Whether the running task's steps go to another thread, so that other code runs between them. */
export function isAsync(): boolean {
  return current?.isAsync === true;
}
