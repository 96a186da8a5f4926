/** Writes that move elements about within storage that a caller can see. */
import { TYPES } from "../../core/dtype.js";
import { copyElement, readElement, writeElement } from "../../core/elements.js";
import { type Handle, isSameView, numbersOf } from "../../core/handle.js";
import { mayOverlap } from "../../core/overlap.js";
import type { Random } from "../../core/random.js";
import { temporary } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { copy, copyNow, packed } from "../copy.js";
import { selected } from "./gather.js";

function* copyThroughTemporary(from: Handle, to: Handle): Task<void> {
  yield* copy(yield* packed(from, temporary), to);
}

/** `copyNow` for handles that may overlap. */
export function assign(from: Handle, to: Handle): void {
  if (!mayOverlap(from, to)) copyNow(from, to);
  else if (!isSameView(from, to)) runSync(copyThroughTemporary(from, to));
}

/** Exchanges two rows. */
export function swapRows(a: Handle, first: number, second: number): void {
  for (let j = 0; j < a.ncols; j++) {
    const displaced = readElement(a, first, j);
    copyElement(a, second, j, a, first, j);
    writeElement(a, second, j, displaced);
  }
}

/** Puts the rows in a uniformly random order, by the Fisher–Yates shuffle. */
export function* shuffleRows(a: Handle, random: Random): Task<void> {
  if (a.size === 0) return;
  const order = numbersOf(temporary(TYPES.float64, a.nrows, 1));
  for (let i = 0; i < a.nrows; i++) {
    const place = random.below(i + 1);
    order[i] = order[place];
    order[place] = i;
  }
  yield* copy(yield* selected(a, order, undefined, temporary), a);
}
