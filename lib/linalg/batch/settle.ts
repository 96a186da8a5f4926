/**
 * Finishes what a batch's kernel leaves. Such a member goes through the task for one matrix, which
 * scales it, repairs it or words its error.
 */
import type { Complex } from "../../core/complex.js";
import { TYPES } from "../../core/dtype.js";
import { LinalgError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { getThreads } from "../../native/kernels.js";
import { dispose, release, temporary } from "../../native/memory.js";
import { keepSpare } from "../../native/recycling/spares.js";
import { currentScope, isAsync } from "../../native/scope.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { fill } from "../../ops/structure/fill.js";
import { MOST_ELEMENTS_IN_A_MEMBER } from "../../tuning/batches.js";
import type { Members } from "./members.js";

/** What a kernel says of a member. The results of one that is not solved are NaN. */
const Verdict = { solved: 0, fails: 1, needsCare: 2 } as const;

/** What becomes of a member that fails: the call throws, or the member's results are NaN. */
export type OnError = "throw" | "nan";

/** One problem for each member. */
export interface BatchProblem {
  /** The first has every member. */
  readonly operands: Members[];
  readonly results: Members[];
  /** Solves what it can of all the members, and writes a verdict on each. */
  all(verdicts: Int8Array): Task<void>;
  /** Solves one member, and gives its results in storage of their own. */
  one(index: number): Task<Handle[]>;
}

/** Small problems make no steps, and this many take about as long as an Async call may stay. */
const MEMBERS_BETWEEN_STEPS = 16;

const COMPLEX_NAN: Complex = { re: NaN, im: NaN };

/** Whether the kernels take these members. */
export function suitKernels(...members: Members[]): boolean {
  return members.every(({ size }) => size > 0 && size <= MOST_ELEMENTS_IN_A_MEMBER);
}

/** Whether the member's values are to blame, and not a lack of memory. */
function isOfValues(error: unknown): error is LinalgError {
  const isOurs = error instanceof LinalgError && error.code !== "ERR_BACKEND";
  return isOurs && !(error.cause instanceof Error);
}

/** Makes the error of one matrix that of a member of a batch. */
function ofMember(error: LinalgError, index: number): LinalgError {
  const { message, stack, cause } = error;
  error.message = message.replace(": ", `: member ${index}: `);
  error.stack = stack?.replace(message, () => error.message);
  // The cause lists the fields that survive `postMessage`.
  Object.assign(cause as object, { index });
  return Object.assign(error, { index });
}

function* settleOne(problem: BatchProblem, index: number, onError: OnError): Task<void> {
  let found: Handle[] | undefined;
  try {
    found = yield* problem.one(index);
  } catch (error) {
    if (!isOfValues(error)) throw error;
    if (onError === "throw") throw ofMember(error, index);
  }
  for (const [position, result] of problem.results.entries()) {
    const member = result.at(index);
    yield* found
      ? copy(found[position], member)
      : fill(member, member.type.isComplex ? COMPLEX_NAN : NaN);
  }
  found?.forEach(dispose);
}

/** Runs a task for each index. Its temporaries serve the next, and an Async call stays responsive. */
export function* forEachMember(
  indices: Iterable<number>,
  task: (index: number) => Task<void>,
): Task<void> {
  const scope = currentScope()!;
  const held = scope.borrowed?.length ?? 0;
  let done = 0;
  for (const index of indices) {
    yield* task(index);
    scope.borrowed?.splice(held).forEach(keepSpare);
    // Any step will do: at each, the runner sees whether the event loop is due a turn.
    if (isAsync() && ++done % MEMBERS_BETWEEN_STEPS === 0) yield* getThreads();
  }
}

function* indicesOf(
  verdicts: Int8Array,
  wanted: (typeof Verdict)[keyof typeof Verdict][],
): Iterable<number> {
  const next = wanted.map((verdict) => verdicts.indexOf(verdict));
  while (next.some((index) => index >= 0)) {
    const index = Math.min(...next.filter((each) => each >= 0));
    yield index;
    const position = next.indexOf(index);
    next[position] = verdicts.indexOf(wanted[position], index + 1);
  }
}

/** Fills the results. Members are finished in order, so an error is that of the lowest index. */
export function* settle(problem: BatchProblem, onError: OnError): Task<void> {
  const { operands, results } = problem;
  const { count } = operands[0];
  if (count === 0 || [...operands, ...results].every(({ size }) => size === 0)) return;
  const column = temporary(TYPES.int8, count, 1);
  const verdicts = column.data as Int8Array;
  if (suitKernels(...operands, ...results)) yield* problem.all(verdicts);
  else verdicts.fill(Verdict.needsCare);
  const wanted = onError === "nan" ? [Verdict.needsCare] : [Verdict.needsCare, Verdict.fails];
  yield* forEachMember(indicesOf(verdicts, wanted), (index) => settleOne(problem, index, onError));
  release(column);
}
