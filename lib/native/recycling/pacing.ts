/** Decides how many bytes of results make a round, at whose end the dead ones are looked for. */
import {
  LEAST_ROUND_BYTES,
  LEAST_ROUND_RESULTS,
  MOST_ROUND_BYTES,
  WORK_PER_COLLECTION,
} from "../../tuning/memory.js";

const MOST_ROUND_RESULTS = 64;

/** A round never passes a sixteenth of the memory that the process may use, or a gigabyte. */
function roundLimit(): number {
  const total = process.getBuiltinModule("node:os").totalmem();
  return Math.min(2 ** 30, Math.min(total, process.constrainedMemory?.() || total) / 16);
}

/** The length of rounds, as learnt from one spell of work. */
export class Pacing {
  private readonly limit = roundLimit();
  /** Makes collections a small share of the time. */
  private bytesForCost = LEAST_ROUND_BYTES;
  /** Lets results die young: V8 moves what survives two collections to the old generation. */
  private resultsForAge = LEAST_ROUND_RESULTS;
  private largest = 0;
  private largestBefore = 0;
  private roundStart = performance.now();
  /** Since results last died old. */
  private bytesSinceDeaths = 0;
  /** What this round has lent and not had back. */
  private outstanding = 0;

  /** Whether the round should end before a result of this size is made. */
  isRoundOver(bytes: number): boolean {
    const forAge = this.resultsForAge * Math.max(bytes, this.largest, this.largestBefore);
    const length = Math.min(Math.max(this.bytesForCost, forAge), this.limit);
    return this.outstanding > 0 && this.outstanding + bytes > length;
  }

  lent(bytes: number): void {
    this.outstanding += bytes;
    this.bytesSinceDeaths += bytes;
    if (bytes > this.largest) this.largest = bytes;
  }

  returned(bytes: number): void {
    this.outstanding = Math.max(0, this.outstanding - bytes);
  }

  /** Learns from a collection that began at the time `start`, and what it found to have died old. */
  endRound(start: number, bytesDiedOld: number): void {
    const now = performance.now();
    const isDear = (now - start) * WORK_PER_COLLECTION > start - this.roundStart;
    const bytes = this.bytesForCost * (isDear ? 1.25 : 0.9);
    this.bytesForCost = Math.max(LEAST_ROUND_BYTES, Math.min(bytes, MOST_ROUND_BYTES));
    if (bytesDiedOld > this.bytesSinceDeaths / 100) {
      this.resultsForAge = Math.min(2 * this.resultsForAge, MOST_ROUND_RESULTS);
    }
    if (bytesDiedOld > 0) this.bytesSinceDeaths = 0;
    this.largestBefore = this.largest;
    this.largest = this.outstanding = 0;
    this.roundStart = now;
  }
}
