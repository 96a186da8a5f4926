/**
 * Keeps the processes in step. Before anything is communicated, and at the end of a call, they hold
 * a round: each says which call it is in, and either what it is about to do or what it has thrown.
 * A process that throws goes straight to its next round, so the others are never left waiting.
 */
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { ArgumentError } from "../core/errors.js";
import { typedFailure } from "../native/failure.js";
import { enterScope, Scope } from "../native/scope.js";
import { closeScope } from "../native/task.js";
import { world } from "./addon.js";
import { MismatchError, restoreError, type SharedError, shareError } from "./errors.js";

/** What a process says in a round. */
interface Report {
  operation: string;
  detail: string;
  error?: SharedError;
}

/** The call in progress. It is settled once a round has made every process throw. */
let current: { operation: string; isSettled: boolean } | undefined;
let calls = 0;

/** The operations that may meet each other, so that a process need not close its grid. */
export const [CLOSING, EXITING] = ["close", "its exit"];

/** For `transfer`. */
export const EVERY_PROCESS = -1;

const HASH_BYTES = 6;
const HASH_LIMIT = 2 ** (8 * HASH_BYTES);

/** For the communication of a round itself. */
function agreed(): void {}

/** Whether all processes give the same report, and none an error. One reduction shows that. */
function isUnanimous({ operation, detail, error }: Report): boolean {
  const digest = createHash("sha256").update(`${operation} ${detail}`).digest();
  const hash = digest.readUIntBE(0, HASH_BYTES);
  const most = Float64Array.of(hash, HASH_LIMIT - hash, error ? 1 : 0);
  world().addon.largest(agreed, "A", most.length, most);
  return most[0] + most[1] === HASH_LIMIT && most[2] === 0;
}

/** Every process's value, by rank. */
function exchange<Value>(value: Value): Value[] {
  const { addon, rank, size } = world();
  const own = value === undefined ? Buffer.alloc(0) : serialize(value);
  const lengths = new Float64Array(size);
  lengths[rank] = own.length;
  addon.sum(agreed, "A", size, lengths);
  return Array.from(lengths, (length, from) => {
    if (length === 0) return undefined;
    const words = new Int32Array(Math.ceil(length / 4));
    const bytes = new Uint8Array(words.buffer, 0, length);
    if (from === rank) bytes.set(own);
    addon.transfer(agreed, words, from, EVERY_PROCESS);
    return deserialize(bytes);
  });
}

function mismatch(reports: Report[], key: "operation" | "detail"): MismatchError | undefined {
  const other = reports.findIndex((report) => report[key] !== reports[0][key]);
  if (other < 0) return undefined;
  const [first, second] = [reports[0], reports[other]].map(({ operation, detail }) =>
    key === "detail" ? `${operation} (${detail})` : operation,
  );
  const finding = `process 0 is in ${first}, and process ${other} in ${second}`;
  return new MismatchError(`every process must make the same call: ${finding}`);
}

/** Whose error all throw: the lowest rank's, but of NaNs the first in column-major order. */
function culprit(reports: Report[]): number | undefined {
  const place = (rank: number, key: string): number => Number(reports[rank].error!.fields[key]);
  return [...reports.keys()]
    .filter((rank) => reports[rank].error)
    .sort((a, b) => place(a, "col") - place(b, "col") || place(a, "row") - place(b, "row") || 0)[0];
}

/** Holds a round, and throws what all processes must. */
function holdRound(detail: string, thrown?: { error: unknown }): void {
  const call = current!;
  const report = { operation: call.operation, detail, error: thrown && shareError(thrown.error) };
  if (isUnanimous(report)) return;
  const reports = exchange(report);
  const isEnding = ({ operation, error }: Report) =>
    !error && [CLOSING, EXITING].includes(operation);
  if (call.operation === CLOSING && reports.every(isEnding)) return;
  call.isSettled = true;
  const differentCalls = mismatch(reports, "operation");
  if (differentCalls) throw differentCalls;
  const rank = culprit(reports);
  if (rank === undefined) throw mismatch(reports, "detail");
  throw rank === world().rank ? thrown!.error : restoreError(reports[rank].error!);
}

/** Throws on every process unless all have got here with the same description of their arguments. */
export function agreeOn(...details: unknown[]): void {
  holdRound(details.filter((detail) => detail !== undefined).join(", "));
}

/** Runs a call that all processes make together, and in which `temporary` matrices may be used. */
export function collective<Result>(operation: string, body: () => Result): Result {
  if (current) {
    const reason = "which the processes run for different elements";
    throw new ArgumentError(`${operation}: not allowed in a callback of fromFn, ${reason}`);
  }
  const call = (current = { operation, isSettled: false });
  const scope = new Scope(false);
  const outer = enterScope(scope);
  calls++;
  try {
    const result = body();
    holdRound("at its end");
    return result;
  } catch (error) {
    if (!call.isSettled) holdRound("", { error });
    throw error;
  } finally {
    current = undefined;
    enterScope(outer);
    closeScope(scope);
  }
}

/** The number of the call in progress, which is the same on every process. */
export function callNumber(): number {
  return calls;
}

/** Returns once every process is exiting. Until then it fails any call that the others make. */
export function awaitOtherExits(): void {
  for (;;) {
    current = { operation: EXITING, isSettled: false };
    try {
      return holdRound("");
    } catch (error) {
      if (!(error instanceof MismatchError)) throw error;
    }
  }
}

/** Calls a function of the addon that communicates. */
export function step(name: string, ...args: unknown[]): number {
  try {
    return world().addon[name](() => holdRound(`at ${name}`), ...args);
  } catch (failure) {
    throw typedFailure(name, failure);
  }
}

/** Every process's value, by rank. Undefined costs nothing to send. */
export function valuesOfAll<Value>(value: Value): Value[] {
  holdRound("at an exchange");
  return exchange(value);
}

/** All processes, or those in this one's row or column of the grid. */
export type Among = "A" | "R" | "C";

/** Replaces each value by its sum, or by its largest magnitude, and returns the array. */
export function combine(how: "sum" | "largest", values: Float64Array, among: Among = "A") {
  step(how, among, values.length, values);
  return values;
}

/** The largest of every process's magnitude. NaN wins, which it need not in "largest". */
export function largestOfAll(value: number): number {
  const [most, nans] = combine("largest", Float64Array.of(value || 0, Number.isNaN(value) ? 1 : 0));
  return nans > 0 ? NaN : most;
}
