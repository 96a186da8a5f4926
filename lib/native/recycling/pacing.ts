/** Decides how many bytes of results make a round, at whose end the dead ones are looked for. */
import {
  LEAST_ROUND_BYTES,
  LEAST_ROUND_RESULTS,
  MOST_ROUND_BYTES,
  WORK_PER_COLLECTION,
} from "../../tuning/memory.js";

const MOST_ROUND_RESULTS = 64;
/** Results that grow old may be kept for good. Until one has died, rounds grow only this far. */
const MOST_BYTES_ON_SUSPICION = 128 * 2 ** 20;
/** A full collection makes results old in one round. In this many of a span, it is the program. */
const SUSPECT_ROUNDS = 3;
const ROUNDS_IN_SPAN = 32;

/** What the end of a round found of results that outlive the young generation. */
export interface Ageing {
  largestGrownOld: number;
  hasDiedOld: boolean;
}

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
  private span = { rounds: 0, suspectRounds: 0, hasDiedOld: false };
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
    if (bytes > this.largest) this.largest = bytes;
  }

  returned(bytes: number): void {
    this.outstanding = Math.max(0, this.outstanding - bytes);
  }

  /** Learns from a collection that began at the time `start`. */
  endRound(start: number, ageing: Ageing): void {
    const now = performance.now();
    const isDear = (now - start) * WORK_PER_COLLECTION > start - this.roundStart;
    const bytes = this.bytesForCost * (isDear ? 1.25 : 0.9);
    this.bytesForCost = Math.max(LEAST_ROUND_BYTES, Math.min(bytes, MOST_ROUND_BYTES));
    this.learnAge(ageing);
    this.largestBefore = this.largest;
    this.largest = this.outstanding = 0;
    this.roundStart = now;
  }

  private learnAge({ largestGrownOld, hasDiedOld }: Ageing): void {
    const { span, largest } = this;
    span.hasDiedOld ||= hasDiedOld;
    if (largestGrownOld > largest / 8) span.suspectRounds++;
    const results = Math.min(2 * this.resultsForAge, MOST_ROUND_RESULTS);
    const grows =
      span.suspectRounds >= SUSPECT_ROUNDS &&
      (span.hasDiedOld || results * largest <= MOST_BYTES_ON_SUSPICION);
    if (grows) this.resultsForAge = results;
    if (grows || ++span.rounds === ROUNDS_IN_SPAN) {
      this.span = { rounds: 0, suspectRounds: 0, hasDiedOld: false };
    }
  }
}
