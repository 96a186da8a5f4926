/**
 * Installs public methods, each under a name that is written out where its body is. Every one
 * begins with `checkCall`.
 */
import { checkCall, keysOf, type OptionKeys } from "../core/calls.js";
import { checkShared } from "../core/checks.js";
import { argumentError, flagOption } from "../core/options.js";
import { runAsync, type RunOptions } from "../native/run-async.js";
import { runSync, type Task } from "../native/task.js";
import { MatrixView } from "./classes.js";
import { handleOf } from "./handles.js";

/** What an Async method takes besides the options of its synchronous twin. */
export interface AsyncOptions {
  /** Rejects the call with the signal's reason, and stops its work. */
  signal?: AbortSignal;
  /**
   * With false, the call reads its operands where they lie and makes no copy. They must all be
   * `shared` matrices, and must not be written until it ends.
   */
  copy?: boolean;
}

/** The keys of {@link AsyncOptions}. */
export const ASYNC_OPTIONS = keysOf<AsyncOptions>({ signal: true, copy: true });

/** A method's work. It is declared as a method so that a body may give its parameters types. */
export type Body<Self, Result = unknown> = { body(this: Self, ...args: unknown[]): Result }["body"];

/** What a method takes. */
interface Parameters {
  /** The number of arguments, options included. By default that of the body's parameters. */
  readonly count?: number;
  /** The keys of its options, which come last. */
  readonly options?: OptionKeys;
  /** The least index of the options, if optional arguments come before them. */
  readonly earliest?: number;
}

/** A method that says what it takes. If its body is an async function, a refused call rejects. */
interface Plain<Self> extends Parameters {
  readonly body: Body<Self>;
}

/** A method that shares its body with others, and so has to be told its name. */
export interface Shared<Self> extends Parameters {
  readonly count: number;
  readonly bodyFor: (operation: string) => Body<Self>;
}

/** A method that is a task, and has an Async twin. */
export interface Twinned<Self> extends Parameters {
  /** The answer without the cost of a task, or undefined. Both twins try it first. */
  readonly shortcut?: Body<Self>;
  readonly task: Body<Self, Task<unknown>>;
}

/** The Async twin of another entry in the same table. It takes AsyncOptions too. */
interface AsyncTwin extends Pick<Parameters, "earliest"> {
  readonly twinOf: string;
}

/** A method so short that a call on the way would show. It must use `checkCall` itself. */
interface SelfChecking<Self> {
  readonly selfChecking: Body<Self>;
}

/** A method. A bare function takes its parameters, and no options. */
export type Definition<Self> =
  Body<Self> | Plain<Self> | Shared<Self> | Twinned<Self> | AsyncTwin | SelfChecking<Self>;

/** Bodies for some members of a type. Through it an editor finds a method's implementation. */
export type Definitions<Declared, Self = Declared> = {
  [Name in keyof Declared]?: Declared[Name] extends CallableFunction ? Definition<Self> : unknown;
} & ThisType<Self>;

/** Runs a task for an Async function, whose last argument may be its options. */
export async function runWithSignal<Result>(
  operation: string,
  task: Task<Result>,
  args: unknown[],
): Promise<Result> {
  return await runAsync(task, runOptionsOf(operation, args));
}

function runOptionsOf(operation: string, args: unknown[]): RunOptions {
  const last = args.at(-1);
  const { signal, copy } = (last instanceof MatrixView ? {} : (last ?? {})) as AsyncOptions;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw argumentError(operation, "signal", "an AbortSignal", signal);
  }
  return { signal, readsInPlace: !flagOption(operation, "copy", copy, true) };
}

/** Adds the check of its calls to an async function, so that a refused call rejects. */
function checkedAsync<Self>(name: string, parameters: Parameters, body: Body<Self>): Body<Self> {
  const { count = body.length, options, earliest } = parameters;
  return {
    async [name](this: Self, ...args: unknown[]) {
      checkCall(name, args, count, options, earliest);
      return await body.apply(this, args);
    },
  }[name];
}

/** No method has more parameters, unless it takes any number. */
const MOST_PARAMETERS = 5;

/**
 * The body behind its check. Where V8 inlines a method, it knows the constants of its closure, so
 * a call without options drops the test and inlines the body. It does that sooner for arguments
 * that are passed one by one than for a list.
 */
function checked<Self>(name: string, parameters: Parameters, body: Body<Self>): Body<Self> {
  if (Reflect.get(body, Symbol.toStringTag) === "AsyncFunction") {
    return checkedAsync(name, parameters, body);
  }
  const { count = body.length, options, earliest = count - 1 } = parameters;
  if (count === Infinity) return body;
  if (count > MOST_PARAMETERS) throw new Error(`${name} has too many parameters`);
  const mostUnchecked = options === undefined ? count : earliest;
  const check = (...args: unknown[]): void => checkCall(name, args, count, options, earliest);
  return {
    [name](this: Self, a: unknown, b: unknown, c: unknown, d: unknown, e: unknown) {
      if (arguments.length > mostUnchecked) Reflect.apply(check, undefined, arguments);
      return body.call(this, a, b, c, d, e);
    },
  }[name];
}

function syncTwin<Self>(name: string, twinned: Twinned<Self>): Body<Self> {
  const { shortcut, task, count = task.length } = twinned;
  return checked<Self>(name, { ...twinned, count }, function (a, b, c, d, e) {
    return shortcut?.call(this, a, b, c, d, e) ?? runSync(task.call(this, a, b, c, d, e));
  });
}

function asyncTwin<Self>(name: string, twin: AsyncTwin, twinned: Twinned<Self>): Body<Self> {
  const { shortcut, task, options, count = task.length } = twinned;
  function* either(self: Self, args: unknown[]): Task<unknown> {
    return shortcut?.apply(self, args) ?? (yield* task.apply(self, args));
  }
  const parameters = {
    count: options === undefined ? count + 1 : count,
    options: [...(options ?? []), ...ASYNC_OPTIONS],
    earliest: twin.earliest ?? twinned.earliest,
  };
  return checkedAsync<Self>(name, parameters, async function (...args) {
    const run = runOptionsOf(twin.twinOf, args);
    // A shortcut reads its operands without asking.
    for (const operand of run.readsInPlace ? [this, ...args] : []) {
      if (operand instanceof MatrixView) checkShared(name, handleOf(name, operand));
    }
    const result = await runAsync(either(this, args), run);
    // A shortcut has ended before its caller can abort it.
    if (shortcut !== undefined) run.signal?.throwIfAborted();
    return result;
  });
}

/** The public function for one entry of a table. */
export function methodOf<Self>(name: string, table: object): Body<Self> {
  const entry = Reflect.get(table, name) as Definition<Self>;
  if (typeof entry === "function") return checked(name, {}, entry);
  if ("selfChecking" in entry) return entry.selfChecking;
  if ("body" in entry) return checked(name, entry, entry.body);
  if ("bodyFor" in entry) return checked(name, entry, entry.bodyFor(name));
  if ("task" in entry) return syncTwin(name, entry);
  if (name !== `${entry.twinOf}Async`) throw new Error(`${name} is no twin of ${entry.twinOf}`);
  return asyncTwin(name, entry, Reflect.get(table, entry.twinOf) as Twinned<Self>);
}

/** Adds functions and getters to an object. Those that the runtime calls, by a symbol, go bare. */
export function defineFunctions<Declared>(target: object, table: Definitions<Declared>): Declared {
  for (const key of Reflect.ownKeys(table)) {
    if (Object.hasOwn(target, key)) throw new Error(`${String(key)} is defined twice`);
    const descriptor = Object.getOwnPropertyDescriptor(table, key)!;
    if (typeof key === "string" && "value" in descriptor) descriptor.value = methodOf(key, table);
    Object.defineProperty(target, key, { ...descriptor, enumerable: false });
  }
  return target as Declared;
}

/** Adds methods and getters to a class. Their public types are declared beside the call. */
export function defineMethods<Instance extends object>(
  target: { prototype: Instance },
  table: NoInfer<Definitions<Instance>> & { [key: symbol]: unknown },
): void {
  defineFunctions<Instance>(target.prototype, table);
}
