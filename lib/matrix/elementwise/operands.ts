/** Checks the operands of elementwise methods against their receiver. */
import { keysOf } from "../../core/calls.js";
import { checkSameType } from "../../core/checks.js";
import type { ElementType } from "../../core/dtype.js";
import { ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { flagOption, optionsOf } from "../../core/options.js";
import { expected, shapeText } from "../../core/wording.js";
import type { BroadcastOptions } from "./signatures.js";

/** What a matrix and an expression have in common. */
export interface Layout {
  readonly type: ElementType;
  readonly nrows: number;
  readonly ncols: number;
}

/** The keys of {@link BroadcastOptions}. */
export const BROADCAST_OPTIONS = keysOf<BroadcastOptions>({ broadcast: true });

/** The `broadcast` option. */
export function broadcastOption(operation: string, options: unknown): boolean {
  if (options === undefined) return false;
  return flagOption(operation, "broadcast", optionsOf(operation, options).broadcast, false);
}

/** Throws unless b has a's dtype and shape, or with `broadcast` can be repeated to that shape. */
export function checkConforms(operation: string, a: Layout, b: Layout, broadcast = false): void {
  checkSameType(operation, a as Handle, b as Handle);
  if (a.nrows !== b.nrows || a.ncols !== b.ncols) checkRepeats(operation, a, b, broadcast);
}

const BROADCASTERS =
  /^((add|sub|mul|div)(Assign)?|m(in|ax)imum|[lg][te]|eq|ne|and|or|setWhere|where)$/;

function canJoin(a: Layout, b: Layout): boolean {
  const fit = (m: number, n: number): boolean => m === n || m === 1 || n === 1;
  return fit(a.nrows, b.nrows) && fit(a.ncols, b.ncols);
}

/** The layout of a result. With `broadcast`, a single row or column of either is repeated. */
export function jointLayout(operation: string, a: Layout, b: Layout, broadcast: boolean): Layout {
  if (!broadcast || !canJoin(a, b)) {
    checkConforms(operation, a, b, broadcast);
    return a;
  }
  checkSameType(operation, a as Handle, b as Handle);
  const nrows = a.nrows === 1 ? b.nrows : a.nrows;
  return { type: a.type, nrows, ncols: a.ncols === 1 ? b.ncols : a.ncols };
}

function checkRepeats(operation: string, a: Layout, b: Layout, broadcast: boolean): void {
  const repeats = (b.nrows === a.nrows || b.nrows === 1) && (b.ncols === a.ncols || b.ncols === 1);
  if (broadcast && repeats) return;
  const wanted = broadcast ? "equal shapes, or a single row or column that fits" : "equal shapes";
  const wouldFit = /Assign|setWhere/.test(operation) ? repeats : canJoin(a, b);
  const canBroadcast = wouldFit && BROADCASTERS.test(operation);
  const hint = canBroadcast ? "; pass { broadcast: true } to repeat a row or column" : "";
  throw new ShapeError(expected(operation, wanted, `${shapeText(a)} and ${shapeText(b)}${hint}`));
}
