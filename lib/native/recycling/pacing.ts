/** Decides how many bytes of results make a round, at whose end the dead ones are looked for. */
import { totalmem } from "node:os";
import {
  LEAST_ROUND_BYTES,
  LEAST_ROUND_RESULTS,
  MOST_BYTES_ON_SUSPICION,
  MOST_ROUND_BYTES,
  MOST_STRETCH,
  ROUNDS_IN_SPAN,
  SUSPECT_ROUNDS,
  WORK_PER_COLLECTION,
} from "../../tuning/memory.js";

/** What the end of a round found of results that outlive the young generation. */
export interface Ageing {
  largestGrownOld: number;
  hasDiedOld: boolean;
}

/** A round never passes a sixteenth of the memory that the process may use, or a gigabyte. */
function roundLimit(): number {
  const total = totalmem();
  return Math.min(2 ** 30, Math.min(total, process.constrainedMemory?.() || total) / 16);
}

const newSpan = () => ({ rounds: 0, suspectRounds: 0, hasDiedOld: false });

/** The length of rounds, as learnt from one spell of work. */
export class Pacing {
  private readonly limit = roundLimit();
  /** Makes collections a small share of the time. */
  private bytesForCost = LEAST_ROUND_BYTES;
  /** Lets results die young, since V8 makes old whatever survives two collections. */
  private stretch = 1;
  /** The size of result that needed the stretch, and the bytes that come between two like it. */
  private need = { bytes: 0, gap: 0, longestGap: 0 };
  private span = newSpan();
  private roundsSinceOther = 0;

  private roundStart = performance.now();
  /** What this round has lent and not had back: in bytes, and as a share of the round. */
  private bytes = 0;
  private progress = 0;
  private largest = 0;

  /** However large they are, it takes several results to fill a round. */
  private shareOf(bytes: number): number {
    const length = Math.max(this.bytesForCost, LEAST_ROUND_BYTES * this.stretch);
    return Math.min(bytes / length, 1 / (LEAST_ROUND_RESULTS * this.stretch));
  }

  /** Whether the round should end before a result of this size is made. */
  isRoundOver(bytes: number): boolean {
    return this.progress >= 1 || (this.bytes > 0 && this.bytes + bytes > this.limit);
  }

  lent(bytes: number): void {
    this.bytes += bytes;
    this.progress += this.shareOf(bytes);
    if (bytes > this.largest) this.largest = bytes;
    if (this.need.bytes > 0) this.checkNeed(bytes);
  }

  /** Ends the stretch once the program has moved on, before other sizes fill so long a round. */
  private checkNeed(bytes: number): void {
    const { need } = this;
    if (bytes >= need.bytes / 2 && bytes <= 2 * need.bytes) {
      need.longestGap = Math.max(need.longestGap, need.gap);
      need.gap = 0;
    } else if ((need.gap += bytes) > 2 * need.longestGap + LEAST_ROUND_BYTES && this.stretch > 1) {
      this.stretch = this.progress = 1;
    }
  }

  returned(bytes: number): void {
    this.bytes = Math.max(0, this.bytes - bytes);
    this.progress = Math.max(0, this.progress - this.shareOf(bytes));
  }

  /** Learns from a collection that began at the time `start`. */
  endRound(start: number, ageing: Ageing): void {
    const now = performance.now();
    const isDear = (now - start) * WORK_PER_COLLECTION > start - this.roundStart;
    const bytes = this.bytesForCost * (isDear ? 1.25 : 0.9);
    this.bytesForCost = Math.max(LEAST_ROUND_BYTES, Math.min(bytes, MOST_ROUND_BYTES));
    this.learnAge(ageing);
    this.beginRound();
  }

  beginRound(): void {
    this.bytes = this.progress = this.largest = 0;
    this.roundStart = performance.now();
    this.roundsSinceOther++;
  }

  /** V8 has collected by itself. That ages results however long the rounds, so it teaches nothing. */
  noteOtherCollection(): void {
    this.roundsSinceOther = 0;
  }

  private learnAge({ largestGrownOld, hasDiedOld }: Ageing): void {
    const { span } = this;
    span.hasDiedOld ||= hasDiedOld;
    const isSuspect = largestGrownOld > this.largest / 8 && this.roundsSinceOther >= 2;
    if (isSuspect) span.suspectRounds++;
    const mayGrow = span.hasDiedOld || 2 * this.bytes <= MOST_BYTES_ON_SUSPICION;
    if (isSuspect && span.suspectRounds >= SUSPECT_ROUNDS && mayGrow) {
      this.stretch = Math.min(2 * this.stretch, MOST_STRETCH);
      const longestGap = largestGrownOld === this.need.bytes ? this.need.longestGap : 0;
      this.need = { bytes: largestGrownOld, gap: 0, longestGap };
      this.span = newSpan();
    } else if (++span.rounds === ROUNDS_IN_SPAN) {
      this.span = newSpan();
    }
  }
}
