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
