/** Checks the operands of a batch's methods. A task must call these before its first step. */
import { checkSameType } from "../../core/checks.js";
import type { Float, ScalarInput } from "../../core/dtype.js";
import { ShapeError } from "../../core/errors.js";
import { argumentError } from "../../core/options.js";
import { expected } from "../../core/wording.js";
import { Members } from "../../linalg/batch/members.js";
import { temporary } from "../../native/memory.js";
import { captured, packedNow } from "../../ops/copy.js";
import { MatrixView, type Operand } from "../classes.js";
import { isValues, operandOf } from "../construct/values.js";
import { type AnyBatch, MatrixBatch, membersOf } from "./matrix-batch.js";

/** A batch of the same count, or one matrix that is used for every member. */
export type BatchOperand<T extends Float = "float64"> = MatrixBatch<T> | Operand<T>;

/** A `BatchOperand`, or an array that stands for one column. */
export type BatchColumns<T extends Float = "float64"> = BatchOperand<T> | ArrayLike<ScalarInput<T>>;

/** The members of a batch, which stay as they are for the rest of the task: see `captured`. */
export function batchInput(operation: string, batch: unknown): Members {
  const members = membersOf(operation, batch);
  return members.on(captured(operation, members.storage));
}

function otherInput(operation: string, value: unknown, a: Members): Members {
  if (value instanceof MatrixBatch) {
    const b = membersOf(operation, value);
    checkSameType(operation, a.storage, b.storage);
    if (b.count === a.count) return batchInput(operation, value);
    const got = `${a.count} and ${b.count}`;
    throw new ShapeError(expected(operation, "batches of equal counts", got));
  }
  if (!isValues(value)) throw argumentError(operation, "b", "a batch or a matrix", value);
  const b = operandOf(operation, value, a.storage);
  checkSameType(operation, a.storage, b);
  const copy = packedNow(value instanceof MatrixView ? captured(operation, b) : b, temporary);
  return new Members(copy.relaid(b.size, 1, 1, b.size, 0), b.nrows, b.ncols);
}

/** `batchInput` for a batch and its operand, which gives a single member if it is no batch. */
export function batchInputs(
  operation: string,
  batch: AnyBatch,
  value: unknown,
): [Members, Members] {
  // The getters of an array's elements run here, before the batch is captured.
  const b = otherInput(operation, value, membersOf(operation, batch));
  return [batchInput(operation, batch), b];
}
