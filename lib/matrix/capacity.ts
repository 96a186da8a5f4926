/** The spare room of a DMatrix. Its column stride is its row capacity. */
import { types } from "node:util";
import type { Field } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { zeros } from "../native/memory.js";
import { copyNow } from "../ops/copy.js";
import { dynamicResult, HANDLE, type Matrix } from "./classes.js";
import { allocateFor } from "./construct/builders.js";

/** The whole storage of each matrix that has been given spare room, of which it is a corner. */
const rooms = new WeakMap<Matrix<Field>, Handle>();

/** The largest matrix that fits the storage. */
export function roomOf(matrix: Matrix<Field>): Handle {
  const a = matrix[HANDLE];
  const room = rooms.get(matrix);
  // The caller may have shrunk a wrapped buffer to less than the room.
  return room !== undefined && room.extent <= a.data.length ? room : a;
}

/** Makes the matrix the top left corner of `room`. */
export function occupy(matrix: Matrix<Field>, room: Handle, nrows: number, ncols: number): void {
  rooms.set(matrix, room);
  matrix[HANDLE] = room.block(0, 0, nrows, ncols);
}

/** New zeroed storage of the same kind as `a`, with as much of `a` as fits in its corner. */
export function reallocated(a: Handle, nrows: number, ncols: number): Handle {
  const room = zeros(a.type, nrows, ncols, types.isSharedArrayBuffer(a.data.buffer));
  const kept = a.block(0, 0, Math.min(nrows, a.nrows), Math.min(ncols, a.ncols));
  copyNow(kept, room.block(0, 0, kept.nrows, kept.ncols));
  return room;
}

/** The body of `DMatrix.withCapacity`. */
export function withCapacity(nrows: unknown, ncols: unknown, options: unknown): Matrix<Field> {
  const room = allocateFor("withCapacity", nrows, ncols, options, zeros);
  const matrix = dynamicResult(room);
  occupy(matrix, room, 0, 0);
  return matrix;
}
