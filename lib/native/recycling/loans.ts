/**
 * Gets back the buffers of dropped results. We keep the buffer and watch its typed array, which a
 * collection of the young generation finds dead. So a loop makes no new external memory, and it is
 * that which drives V8 into full collections.
 */
import type { TypedArrayOf } from "../../core/dtype.js";
import { youngCollector } from "../../host/young-collection.js";
import { canWatch, isAlive, unwatch, watch } from "./liveness.js";
import { Pacing } from "./pacing.js";
import { recurs } from "./recurrence.js";
import { keepSpare, LARGEST_SPARE_BYTES } from "./spares.js";
import { onEachTick, tickIfDue } from "./ticks.js";

const IS_ENABLED = process.env.HOUSEHOLDER_RECYCLE !== "0";

/** What outlives this many collections is in the old generation. */
const OLD_AGE = 2;
/** Smaller results are left to the collector once they are old: there may be very many. */
const LEAST_WATCHED_OLD_BYTES = 2 ** 16;
/** So is any result that lasts this many ticks. */
const MOST_TICKS = 4;

/** A buffer that a result is using. */
interface Loan {
  readonly buffer: ArrayBufferLike;
  readonly bytes: number;
  readonly slot: number;
  collections: number;
  ticks: number;
}

const loans = new Map<ArrayBufferLike, Loan>();
/** Undefined while the library is idle. */
let pacing: Pacing | undefined;
let hasLentSinceTick = false;
/** The slot of an object that nothing refers to, whose death shows that V8 has collected. */
let canary: number | undefined;

function forget({ buffer, slot }: Loan): void {
  loans.delete(buffer);
  unwatch(slot);
}

/** Takes back the buffers of the dead. Returns the bytes of those that died old. */
function sweep(): number {
  let bytesDiedOld = 0;
  for (const loan of loans.values()) {
    if (!isAlive(loan.slot)) {
      if (loan.collections > OLD_AGE) bytesDiedOld += loan.bytes;
      forget(loan);
      keepSpare(loan.buffer, loan.bytes);
    } else if (++loan.collections > OLD_AGE && loan.bytes < LEAST_WATCHED_OLD_BYTES) {
      forget(loan);
    }
  }
  return bytesDiedOld;
}

/** For a host that cannot be asked to collect. Enough fresh buffers make V8 do so by itself. */
function hasCollectedUnasked(): boolean {
  if (canary !== undefined && isAlive(canary)) return false;
  if (canary !== undefined) unwatch(canary);
  canary = watch({});
  return true;
}

function endRound(current: Pacing): void {
  const collect = youngCollector();
  if (collect === undefined && !hasCollectedUnasked()) return;
  const start = performance.now();
  collect?.({ type: "minor" });
  current.endRound(start, sweep());
  tickIfDue();
}

function ageLoans(): boolean {
  const isIdle = !hasLentSinceTick;
  hasLentSinceTick = false;
  if (isIdle) {
    // The last round's results may be dead, and their buffers are too old to be freed soon.
    youngCollector()?.({ type: "minor" });
    sweep();
    pacing = undefined;
  }
  for (const loan of loans.values()) if (isIdle || ++loan.ticks > MOST_TICKS) forget(loan);
  return !isIdle;
}

/** Call this before making a result. Returns whether to `lend` it, and may add to the spares. */
export function prepareLoan(bytes: number): boolean {
  if (!IS_ENABLED || bytes > LARGEST_SPARE_BYTES || !recurs(bytes) || !canWatch()) return false;
  hasLentSinceTick = true;
  if (pacing === undefined) {
    pacing = new Pacing();
    onEachTick(ageLoans);
  }
  const current = pacing;
  if (current.isRoundOver(bytes)) endRound(current);
  current.lent(bytes);
  return true;
}

/** Makes the buffer a spare once `data`, which fills it, is unreachable. */
export function lend(data: TypedArrayOf, buffer: ArrayBufferLike, bytes: number): void {
  loans.set(buffer, { buffer, bytes, slot: watch(data), collections: 0, ticks: 0 });
}

/** Stops watching a buffer, if it is lent. */
export function cancelLoan(buffer: ArrayBufferLike): void {
  const loan = loans.get(buffer);
  if (loan === undefined) return;
  forget(loan);
  pacing?.returned(loan.bytes);
}

/** Leaves every lent buffer to the collector. */
export function cancelLoans(): void {
  loans.forEach(forget);
}
