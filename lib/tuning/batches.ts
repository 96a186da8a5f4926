/** Batches. cpp/tuning/batches.h has the choices among their kernels. */
import { tunable } from "./tunable.js";

/**
 * Members with more elements go one after another, each on all threads: the stages for one matrix
 * then beat a driver on each thread, and a call can be aborted between them.
 */
export const MOST_ELEMENTS_IN_A_MEMBER = tunable("mostElementsInAMember", 2 ** 16, {
  least: 1024,
  most: 2 ** 20,
});
