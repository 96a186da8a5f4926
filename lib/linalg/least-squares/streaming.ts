/**
 * TSQR over rows that arrive in turn. Adding each to one triangle would round that triangle once for
 * every push, and in float32 would at last change it no more. So rows wait until there are a block
 * of them, and a triangle is joined only with others that stand for about as many rows.
 */
import type { ElementType } from "../../core/dtype.js";
import { LimitError, ShapeError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { uninitialized, zeros } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, copyNow } from "../../ops/copy.js";
import { MOST_ROWS_PER_BLOCK, WAITING_ROW_BYTES } from "../../tuning/factorizations.js";
import { rescale } from "../exponents.js";
import { isAllFiniteNow, withoutOverflow } from "../overflow.js";
import { checkFinite } from "../working-copy.js";
import { compressed, plainRows, type Rows, triangularized } from "./rows.js";

/** Equations with the solutions and residual norms of `count` rows. They never change. */
export interface Part extends Rows {
  readonly count: number;
  /** For equations that wait to be factored: the matrix [A B] that they begin, with room beneath them. */
  readonly room?: Handle;
}

/** A triangle is joined with the later ones once it stands for at most this many times their rows. */
const MOST_IMBALANCE = 4;

/** Keeps the memory in proportion to the square of the width, however many rows come. */
const MOST_PARTS = 8;

const countOf = (parts: readonly Part[]): number => parts.reduce((sum, p) => sum + p.count, 0);

function* triangleOf(operation: string, parts: readonly Part[]): Task<Part> {
  const count = countOf(parts);
  return { ...(yield* triangularized(operation, parts, count)), count };
}

/** The parts with `fresh` after them, and the last few made one triangle. */
function* joined(operation: string, parts: readonly Part[], fresh: readonly Part[]): Task<Part[]> {
  let kept = parts.length;
  let count = countOf(fresh);
  for (; kept > 0; kept--) {
    const last = parts[kept - 1];
    if (!last.room && kept < MOST_PARTS && last.count > MOST_IMBALANCE * count) break;
    count += last.count;
  }
  return [...parts.slice(0, kept), yield* triangleOf(operation, [...parts.slice(kept), ...fresh])];
}

/** The rows so far. A task changes it in one go as it ends, so tasks may overlap, fail or be aborted. */
export class RowStream {
  nrows = 0;
  /** The columns of B; undefined if there is none. */
  nrhs: number | undefined = undefined;
  /** No rows, in the shape and dtype that A must have. */
  readonly like: Handle;
  private parts: readonly Part[] = [];
  /** The most rows that have waited, and so the room to make for the next. */
  private longestWait = 0;

  constructor(type: ElementType, ncols: number) {
    this.like = zeros(type, 0, ncols);
  }

  /** The stream whose `summary` a part is. */
  static of(summary: Part, nrhs: number | undefined): RowStream {
    const stream = new RowStream(summary.a.matrix.type, summary.a.matrix.ncols);
    stream.commit("fromJSON", summary.count > 0 ? [summary] : [], summary.count, nrhs);
    return stream;
  }

  private get isBlank(): boolean {
    return this.nrows === 0 && this.nrhs === undefined;
  }

  private checkRightSide(operation: string, nrhs: number | undefined): void {
    if (this.isBlank || nrhs === this.nrhs) return;
    const [wanted, got] = [this.nrhs, nrhs].map((count) =>
      count === undefined ? "no b" : `a b of ${count} column${count === 1 ? "" : "s"}`,
    );
    throw new ShapeError(expected(operation, `${wanted}, as with the earlier rows`, got));
  }

  private commit(operation: string, parts: readonly Part[], added: number, nrhs?: number): void {
    this.checkRightSide(operation, nrhs);
    if (!Number.isSafeInteger(this.nrows + added)) {
      throw new LimitError(`${operation}: the count of rows would reach 2^53`);
    }
    this.parts = parts;
    this.nrows += added;
    this.nrhs = nrhs;
  }

  private *absorb(operation: string, fresh: readonly Part[], nrhs?: number): Task<void> {
    const before = this.parts;
    const after = yield* joined(operation, before, fresh);
    if (this.parts === before) return this.commit(operation, after, countOf(fresh), nrhs);
    // Another task has ended meanwhile. A later one joins this triangle with the rest.
    const own = yield* triangleOf(operation, fresh);
    this.commit(operation, [...this.parts, own], own.count, nrhs);
  }

  /** The parts with these equations waiting at their end; undefined if too many would wait. */
  private withWaiting(fresh: Part): Part[] | undefined {
    const [a, b] = [fresh.a.matrix, fresh.b.matrix];
    const { type, nrows, ncols: n } = a;
    const width = n + b.ncols;
    const inCache = Math.floor(WAITING_ROW_BYTES / (width * type.bytes || 1));
    const most = Math.max(2 * n, Math.min(2 * MOST_ROWS_PER_BLOCK, inCache));
    const last = this.parts.at(-1);
    const waiting = last?.room ? last : undefined;
    const used = waiting?.a.matrix.nrows ?? 0;
    const height = used + nrows;
    if (height > most) return undefined;
    let room = waiting?.room;
    if (room === undefined || height > room.nrows) {
      const larger = uninitialized(
        type,
        Math.min(most, 4 * Math.max(height, this.longestWait)),
        width,
      );
      if (room) copyNow(room.block(0, 0, used, width), larger.block(0, 0, used, width));
      room = larger;
    }
    copyNow(a, room.block(used, 0, nrows, n));
    copyNow(b, room.block(used, n, nrows, b.ncols));
    if (!isAllFiniteNow(room.block(used, 0, nrows, width))) {
      for (const side of [a, b]) checkFinite("push", side);
    }
    this.longestWait = Math.max(this.longestWait, height);
    const rows = plainRows(room.block(0, 0, height, n), room.block(0, n, height, b.ncols));
    const part = { a: rows.a, b: rows.b, count: (waiting?.count ?? 0) + fresh.count, room };
    return [...(waiting ? this.parts.slice(0, -1) : this.parts), part];
  }

  /** Adds rows, which may be any views. */
  *push(left: Handle, right: Handle | undefined): Task<void> {
    const [count, nrhs] = [left.nrows, right?.ncols];
    if (count === 0 && nrhs === undefined) return;
    this.checkRightSide("push", nrhs);
    const { a, b } = yield* compressed(plainRows(left, right ?? left.block(0, 0, count, 0)));
    // Another push may have been the first meanwhile.
    this.checkRightSide("push", nrhs);
    const parts = count === 0 ? this.parts : this.withWaiting({ a, b, count });
    if (parts) this.commit("push", parts, count, nrhs);
    else yield* this.absorb("push", [{ a, b, count }], nrhs);
  }

  /** Adds the rows of a stream of the same dtype and width, which may be this one. */
  *merge({ isBlank, parts, nrhs }: RowStream): Task<void> {
    if (isBlank) return;
    this.checkRightSide("merge", nrhs);
    if (parts.length === 0) this.commit("merge", this.parts, 0, nrhs);
    else yield* this.absorb("merge", parts, nrhs);
  }

  /** One triangle for all the rows that have come by now. */
  *summary(operation: string): Task<Part> {
    const { like, parts: before, nrhs = 0 } = this;
    if (before.length === 0) return { ...plainRows(like, zeros(like.type, 0, nrhs)), count: 0 };
    // A caller who solves after every push should not have the same rows factored each time.
    const parts = before.at(-1)!.room ? yield* joined(operation, before, []) : before;
    if (this.parts === before) this.parts = parts;
    return parts.length === 1 ? parts[0] : yield* triangleOf(operation, parts);
  }

  /** The square R, with a diagonal that is not negative. */
  *triangle(): Task<Handle> {
    const { matrix, exponent } = (yield* this.summary("r")).a;
    const { type, ncols: n } = matrix;
    const k = Math.min(matrix.nrows, n);
    const r = zeros(type, n, n);
    yield* copy(matrix.block(0, 0, k, n), r.block(0, 0, k, n));
    const data = numbersOf(r);
    for (let i = 0; i < k; i++) {
      if (data[r.indexOf(i, i) * type.lanes] >= 0) continue;
      for (let j = i; j < n; j++) {
        const first = r.indexOf(i, j) * type.lanes;
        for (let at = first; at < first + type.lanes; at++) data[at] = 0 - data[at];
      }
    }
    yield* rescale(r, -exponent);
    return yield* withoutOverflow("r", r);
  }
}
