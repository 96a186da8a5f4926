/**
 * Gets back the buffers of dropped results. We keep the buffer and watch its typed array, which a
 * collection of the young generation finds dead. So a loop makes no new external memory, and it is
 * that which drives V8 into full collections.
 */
import type { TypedArrayOf } from "../../core/dtype.js";
import type { Block } from "../../core/storage.js";
import { youngCollector } from "../../host/young-collection.js";
import {
  KEPT_TICKS,
  LARGEST_SPARE_BYTES,
  LEAST_WATCHED_OLD_BYTES,
  MOST_OLD_BYTES,
} from "../../tuning/memory.js";
import { canWatch, isAlive, unwatch, watch } from "./liveness.js";
import { type Ageing, Pacing } from "./pacing.js";
import { recurs } from "./recurrence.js";
import { dropSpares, hasSpare, keepSpare } from "./spares.js";
import { onEachTick, tickIfDue } from "./ticks.js";

const IS_ENABLED = process.env.HOUSEHOLDER_RECYCLE !== "0";

/** What outlives this many collections is in the old generation. */
const OLD_AGE = 2;

/** The blocks that results are using. */
const loans: Block[] = [];
/** Undefined while the library is idle. */
let pacing: Pacing | undefined;
let idleTicks = 0;
/** The slot of an object that nothing refers to, whose death shows that V8 has collected. */
let canary: number | undefined;

/** The last loan takes its place, so a loop that forgets some must run backwards. */
function forget(block: Block): void {
  const last = loans.pop()!;
  if (last !== block) loans[(last.position = block.position)] = last;
  block.position = -1;
  unwatch(block.slot);
}

/** Takes back the blocks of the dead. */
function sweep(): Ageing {
  const ageing = { largestGrownOld: 0, hasDiedOld: false };
  let oldBytes = 0;
  for (let position = loans.length - 1; position >= 0; position--) {
    const block = loans[position];
    if (!isAlive(block.slot)) {
      ageing.hasDiedOld ||= block.collections >= OLD_AGE;
      forget(block);
      keepSpare(block);
    } else if (++block.collections >= OLD_AGE) {
      const { bytes, collections } = block;
      if (collections === OLD_AGE) ageing.largestGrownOld = Math.max(ageing.largestGrownOld, bytes);
      if (bytes < LEAST_WATCHED_OLD_BYTES || (oldBytes += bytes) > MOST_OLD_BYTES) forget(block);
    }
  }
  return ageing;
}

/** Whether V8 has collected by itself in this round, as it does after enough fresh buffers. */
function hasCollectedUnasked(): boolean {
  return canary !== undefined && !isAlive(canary);
}

function beginRound(): void {
  if (canary !== undefined) unwatch(canary);
  canary = watch({});
}

/** Ends the round with a collection, unless the host cannot be asked for one and has made none. */
function endRound(current: Pacing): void {
  const collect = youngCollector();
  if (hasCollectedUnasked()) current.noteOtherCollection();
  else if (collect === undefined) return;
  const start = performance.now();
  collect?.({ type: "minor" });
  current.endRound(start, sweep());
  beginRound();
  tickIfDue();
}

/** Takes back what V8's own collection has found. Asking for another would age the survivors. */
function endRoundEarly(current: Pacing): void {
  sweep();
  current.noteOtherCollection();
  current.beginRound();
  beginRound();
}

function ageLoans(): boolean {
  const isIdle = ++idleTicks > KEPT_TICKS;
  if (isIdle) {
    // The last round's results may be dead, and their buffers are too old to be freed soon.
    youngCollector()?.({ type: "minor" });
    letGoOfAll();
    pacing = undefined;
  }
  loans.filter((block) => ++block.ticks > 2 * KEPT_TICKS).forEach(forget);
  return !isIdle;
}

/** Call this before making a result. Returns whether to `lend` it, and may add to the spares. */
export function prepareLoan(bytes: number): boolean {
  if (!IS_ENABLED || bytes > LARGEST_SPARE_BYTES || !recurs(bytes) || !canWatch()) return false;
  idleTicks = 0;
  if (pacing === undefined) {
    pacing = new Pacing();
    beginRound();
    onEachTick(ageLoans);
  }
  const current = pacing;
  if (!hasSpare(bytes) && hasCollectedUnasked()) endRoundEarly(current);
  else if (current.isRoundOver(bytes)) endRound(current);
  current.lent(bytes);
  return true;
}

/** Makes the block a spare once `data`, which fills it, is unreachable. */
export function lend(block: Block, data: TypedArrayOf): void {
  block.position = loans.push(block) - 1;
  block.slot = watch(data);
  block.collections = block.ticks = 0;
}

/** Stops watching a block, if it is lent. */
export function cancelLoan(block: Block): void {
  if (block.position < 0) return;
  forget(block);
  pacing?.returned(block.bytes);
}

/** Leaves every block to the collector. Returns the bytes of those that nothing uses. */
export function letGoOfAll(): number {
  sweep();
  loans.toReversed().forEach(forget);
  return dropSpares();
}
