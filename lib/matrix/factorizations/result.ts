/**
 * The objects that factorizations return. Each keeps its working factors to itself, and gives out
 * copies, so nothing that a user does to a factor changes later solves.
 */
import { inspect, type InspectOptions } from "node:util";
import type { Handle } from "../../core/handle.js";
import { revealValue } from "../../core/tools.js";
import { dynamicResult, FIXED, fixedResult } from "../classes.js";
import { methodOf } from "../define.js";
import type { AnyView } from "../handles.js";
import { HELD, isDisposed } from "../ownership.js";

/** Makes the matrix that owns a handle. */
export type Wrap = (handle: Handle) => AnyView;

/** `resultLike` for later, which does not keep `source` alive. */
export function wrapperLike(source: AnyView): Wrap {
  return source[FIXED] ? fixedResult : dynamicResult;
}

/** What one kind of result offers, given its private `State`. */
export interface ResultKind<State> {
  /** Properties, each formed when it is first read. */
  readonly parts: Record<string, (state: State) => unknown>;
  /** The parts that may be far larger than the factors. Printing does not form them. */
  readonly large?: string[];
  /** The parts that say nothing more than the others do. Comparing does not form them. */
  readonly implied?: string[];
  /** A table as for `defineMethods`, in whose bodies `this` is the state. */
  readonly methods: object;
}

/** Makes a result from its state, or a way to get that, and any parts that are formed already. */
export type ResultMaker<State> = (
  state: State | (() => State),
  formed?: Record<string, unknown>,
) => object;

/** Defines a class of results. Its methods are bound, so they can be destructured like its parts. */
export function defineResult<State extends object>(
  name: string,
  kind: ResultKind<State>,
): ResultMaker<State> {
  const { parts, large = [], implied = [], methods } = kind;

  const uncloneable = Symbol(`${name} factors: send each one's toRawParts({ copy: true })`);

  class Result {
    /** `structuredClone` refuses a symbol, and quotes it. */
    readonly uncloneable = uncloneable;
    #source: State | (() => State);
    readonly #formed: Record<string, unknown>;

    constructor(source: State | (() => State), formed: Record<string, unknown>) {
      this.#source = source;
      this.#formed = formed;
    }

    get #state(): State {
      if (typeof this.#source === "function") this.#source = this.#source();
      return this.#source as State;
    }

    static {
      const define = (key: string, enumerable: boolean, get: (this: Result) => unknown): void =>
        void Object.defineProperty(this.prototype, key, { get, enumerable });
      for (const [key, form] of Object.entries(parts)) {
        define(key, true, function () {
          // A part may have been formed inside a scope that the factorization has outlived.
          if (isDisposed(this.#formed[key])) delete this.#formed[key];
          return (this.#formed[key] ??= form(this.#state));
        });
      }
      for (const key of Object.keys(methods)) {
        const method = methodOf<State>(key, methods);
        define(key, false, function () {
          return (...args: unknown[]) => method.apply(this.#state, args);
        });
      }
    }

    [HELD](): unknown[] {
      return Object.values(this.#formed);
    }

    get [Symbol.toStringTag](): string | undefined {
      const compared = Object.keys(parts).filter((key) => !implied.includes(key));
      return revealValue(this, () => this.#partsNamed(compared));
    }

    #partsNamed(keys: string[]): object {
      return Object.fromEntries(keys.map((key) => [key, Reflect.get(this, key)]));
    }

    toJSON(): object {
      return this.#partsNamed(Object.keys(parts));
    }

    [inspect.custom](depth: number, options: InspectOptions): string {
      if (depth < 0) return `[${name}]`;
      const shown = Object.keys(parts).map((key) => {
        const isWithheld = large.includes(key) && !(key in this.#formed);
        return [key, isWithheld ? NOT_FORMED : Reflect.get(this, key)];
      });
      return `${name} ${inspect(Object.fromEntries(shown), { ...options, depth })}`;
    }
  }

  Object.defineProperty(Result, "name", { value: name });
  return (state, formed = {}) => new Result(state, formed);
}

const NOT_FORMED = { [inspect.custom]: () => "[formed when read]" };
