/** Distributed matrices. `npm run bench:cluster` shows this. */
import { tunable } from "./tunable.js";

/** Larger blocks make faster products, and longer waits for the processes that factor a panel. */
export const CLUSTER_BLOCK_SIZE = tunable("clusterBlockSize", 128, { least: 2 });
