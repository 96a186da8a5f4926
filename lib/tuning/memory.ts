/** Allocation. The whole programs, the `chain` row and the `memory` probes show these. */
import { tunable } from "./tunable.js";

const KIB = 2 ** 10;
const MIB = 2 ** 20;

/** Results up to this size share slabs: a buffer of their own costs more than filling them. */
export const LARGEST_POOLED_BYTES = tunable("largestPooledBytes", 2 * KIB, {
  least: 512,
  most: 4 * KIB,
});

/** Once kept results pin this much of dead neighbours, new slabs hold only a few results. */
export const MOST_PINNED_BYTES = tunable("mostPinnedBytes", 8 * MIB, { least: 256 * KIB });

/**
 * The results between two collections that we ask for. The least keeps them in the processor's
 * cache, and the most serves a large heap, where a collection takes longer.
 */
export const LEAST_ROUND_BYTES = tunable("leastRoundBytes", 4 * MIB, { least: 64 * KIB });
export const MOST_ROUND_BYTES = tunable("mostRoundBytes", 32 * MIB, { least: 64 * KIB });

/** Rounds grow until the work in one takes this many times as long as its collection. */
export const WORK_PER_COLLECTION = tunable("workPerCollection", 3, { least: 1 });

/** A round holds at least this many results, however large, so that few outlive two rounds. */
export const LEAST_ROUND_RESULTS = tunable("leastRoundResults", 4, { least: 1 });

// The rest bound the memory that is held, and HOUSEHOLDER_TUNING leaves them alone.

/** A slab repays its buffer over many results. Where they pin it, one of a few takes its place. */
export const LARGE_SLAB_BYTES = 64 * KIB;
export const LEAST_SLAB_BYTES = 512;
export const RESULTS_IN_SMALL_SLAB = 4;

/** Seconds that unused memory is kept: enough to span the pauses of a program still at work. */
export const KEPT_TICKS = 4;

/** Larger buffers go back to the system at once. */
export const LARGEST_SPARE_BYTES = 256 * MIB;

/** With more spares than this, a fresh buffer takes the place of some. */
export const UNQUESTIONED_SPARE_BYTES = 64 * MIB;

/** Smaller results are left to the collector once they are old: there may be very many. */
export const LEAST_WATCHED_OLD_BYTES = 64 * KIB;

/** So are old results beyond this total, so that a full collection frees them without us. */
export const MOST_OLD_BYTES = 256 * MIB;

/** Rounds grow up to this many times, so that results die young. */
export const MOST_STRETCH = 16;

/** Results that grow old may be kept for good. Until one has died, rounds grow only this far. */
export const MOST_BYTES_ON_SUSPICION = 128 * MIB;

/** Any program keeps a result now and then. In this many rounds of a span, it is a habit. */
export const SUSPECT_ROUNDS = 3;
export const ROUNDS_IN_SPAN = 32;
