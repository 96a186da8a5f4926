/** Arithmetic on each member of a batch. */
import { isComplex } from "../../core/complex.js";
import { shapeError } from "../../core/checks.js";
import type { Float, ScalarInput } from "../../core/dtype.js";
import { toScalar } from "../../core/elements.js";
import { argumentError } from "../../core/options.js";
import { combined, multiplied, packedMembers } from "../../linalg/batch/arithmetic.js";
import { type Members, uninitializedMembers } from "../../linalg/batch/members.js";
import type { Task } from "../../native/task.js";
import { ARITHMETIC } from "../../ops/elementwise/formulas.js";
import { evaluate, type Value } from "../../ops/elementwise/index.js";
import { MatrixView } from "../classes.js";
import { type AsyncOptions, defineMethods, type Twinned } from "../define.js";
import { BROADCAST_OPTIONS, broadcastOption, jointLayout } from "../elementwise/operands.js";
import type { BroadcastOptions } from "../elementwise/signatures.js";
import { type AnyBatch, MatrixBatch, membersOf } from "./matrix-batch.js";
import { type BatchColumns, batchInput, batchInputs, type BatchOperand } from "./operands.js";

type Other<T extends Float> = BatchOperand<T> | ScalarInput<T>;

declare module "./matrix-batch.js" {
  interface MatrixBatch<T extends Float> {
    /** Adds b, element by element. With `broadcast`, a single row or column of either is repeated. */
    add(b: Other<T>, options?: BroadcastOptions): MatrixBatch<T>;
    /** {@link add} off the JavaScript thread. */
    addAsync(b: Other<T>, options?: BroadcastOptions & AsyncOptions): Promise<MatrixBatch<T>>;

    /** Subtracts b, as {@link add} adds it. */
    sub(b: Other<T>, options?: BroadcastOptions): MatrixBatch<T>;
    /** {@link sub} off the JavaScript thread. */
    subAsync(b: Other<T>, options?: BroadcastOptions & AsyncOptions): Promise<MatrixBatch<T>>;

    /** Multiplies by b element by element, as {@link add} adds it. */
    mul(b: Other<T>, options?: BroadcastOptions): MatrixBatch<T>;
    /** {@link mul} off the JavaScript thread. */
    mulAsync(b: Other<T>, options?: BroadcastOptions & AsyncOptions): Promise<MatrixBatch<T>>;

    /** The transpose of each member, as a new batch. */
    transpose(): MatrixBatch<T>;
    /** {@link transpose} off the JavaScript thread. */
    transposeAsync(options?: AsyncOptions): Promise<MatrixBatch<T>>;

    /** The matrix product of each member and b. */
    matmul(b: BatchColumns<T>): MatrixBatch<T>;
    /** {@link matmul} off the JavaScript thread. */
    matmulAsync(b: BatchColumns<T>, options?: AsyncOptions): Promise<MatrixBatch<T>>;
  }
}

type Arithmetic = "add" | "sub" | "mul";

/** A scalar, or members that lie as A's do, need no knowledge of where one member ends. */
function* asOneMatrix(operation: Arithmetic, a: Members, given: unknown, b: Value): Task<Members> {
  const { type, count, nrows, ncols, isRowMajor } = a;
  const x = isRowMajor ? yield* packedMembers(a) : uninitializedMembers(type, count, nrows, ncols);
  const site = { operation, type, operand: () => b };
  yield* evaluate(ARITHMETIC[operation](site, (isRowMajor ? x : a).storage, given), x.storage);
  return x;
}

function* elementwise(
  operation: Arithmetic,
  batch: AnyBatch,
  given: unknown,
  options: unknown,
): Task<Members> {
  const broadcast = broadcastOption(operation, options);
  if (typeof given === "number" || isComplex(given)) {
    const scalar = toScalar(operation, membersOf(operation, batch).type, given);
    return yield* asOneMatrix(operation, batchInput(operation, batch), given, scalar);
  }
  if (!(given instanceof MatrixBatch || given instanceof MatrixView)) {
    throw argumentError(operation, "b", "a batch, a matrix or a scalar", given);
  }
  const [a, b] = batchInputs(operation, batch, given);
  const { nrows, ncols } = jointLayout(operation, a, b, broadcast);
  const isPlain = (each: Members): boolean =>
    !each.isRowMajor && each.count === a.count && each.nrows === nrows && each.ncols === ncols;
  if (isPlain(a) && isPlain(b)) return yield* asOneMatrix(operation, a, given, b.storage);
  return yield* combined(operation, a, b, nrows, ncols);
}

function elementwiseMethod(operation: Arithmetic): Twinned<AnyBatch> {
  return {
    options: BROADCAST_OPTIONS,
    *task(b, options) {
      return new MatrixBatch(yield* elementwise(operation, this, b, options));
    },
  };
}

defineMethods<AnyBatch>(MatrixBatch, {
  add: elementwiseMethod("add"),
  addAsync: { twinOf: "add" },
  sub: elementwiseMethod("sub"),
  subAsync: { twinOf: "sub" },
  mul: elementwiseMethod("mul"),
  mulAsync: { twinOf: "mul" },

  transpose: {
    *task() {
      return new MatrixBatch(yield* packedMembers(batchInput("transpose", this).transposed()));
    },
  },
  transposeAsync: { twinOf: "transpose" },

  matmul: {
    *task(operand) {
      const [a, b] = batchInputs("matmul", this, operand);
      if (a.ncols !== b.nrows) throw shapeError("matmul", "m×k and k×n", a.at(0), b.at(0));
      return new MatrixBatch(yield* multiplied(a, b));
    },
  },
  matmulAsync: { twinOf: "matmul" },
});
