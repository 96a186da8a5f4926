import { checkCall } from "../core/calls.js";
import { argumentError } from "../core/options.js";
import { addon, addonPath } from "./addon.js";
import { chosenAlgorithms } from "./configure.js";
import { getThreadsNow, setThreadsNow } from "./kernels.js";

/** The native library in use. */
export interface BackendInfo {
  /** The BLAS library's name. */
  readonly library: string;
  /** Its version. */
  readonly version: string;
  /** The processor family whose kernels it runs, such as "Haswell". */
  readonly kernel: string;
  /** The number of threads that one call may use. */
  readonly threads: number;
  /** The `algorithms` setting: see `configure`. */
  readonly algorithms: "auto" | "lapack";
  /** The file that the addon was loaded from. */
  readonly addonPath: string;
}

const MOST_THREADS = 1024;

/** The number of threads that one call may use. It falls if the system refuses to make one. */
export function getNumThreads(): number {
  checkCall("getNumThreads", arguments, 0);
  return getThreadsNow().count;
}

/** Sets the number of threads that one call may use, at most 64, for the whole process. */
export function setNumThreads(n: number): void {
  checkCall("setNumThreads", arguments, 1);
  if (!Number.isInteger(n) || n < 1 || n > MOST_THREADS) {
    throw argumentError("setNumThreads", "n", `an integer from 1 to ${MOST_THREADS}`, n);
  }
  setThreadsNow({ count: n });
}

/** Loads the addon if need be, and describes it. */
export function backendInfo(): BackendInfo {
  checkCall("backendInfo", arguments, 0);
  const { library, version, kernel } = addon().describeBackend();
  const [threads, algorithms] = [getNumThreads(), chosenAlgorithms()];
  return { library, version, kernel, threads, algorithms, addonPath: addonPath() };
}
