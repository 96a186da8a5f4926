/** What the addon overlooks about the machine. It does respect CPU affinity. */
import fs from "node:fs";
import path from "node:path";

const THREAD_VARIABLES = ["OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"];

/** The kernels that OpenBLAS falls back to on an x86 processor that it does not know. */
const FALLBACK_KERNELS = /^(Katmai|Prescott|Core2|Penryn|Nehalem|Opteron|Barcelona|Sandybridge)/i;

/** Whether the environment sets the thread count. */
export function userChoseThreads(): boolean {
  return THREAD_VARIABLES.some((name) => Number.parseInt(process.env[name] ?? "") > 0);
}

function readText(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The CPUs that one cgroup allows; NaN or a negative number where it sets no limit. */
function quotaOfGroup(group: string, isVersion2: boolean): number {
  const [quota, period] = isVersion2
    ? readText(path.join("/sys/fs/cgroup", group, "cpu.max")).split(" ")
    : ["cpu.cfs_quota_us", "cpu.cfs_period_us"].map((name) =>
        readText(path.join("/sys/fs/cgroup/cpu", group, name)),
      );
  return Number(quota) / Number(period);
}

/** The whole CPUs, at least 1, that the container's quota allows; undefined without a quota. */
export function cpuQuota(): number | undefined {
  if (process.platform !== "linux") return undefined;
  let least = Infinity;
  for (const [, controllers, own] of readText("/proc/self/cgroup").matchAll(
    /^\d+:(.*?):(\/.*)$/gm,
  )) {
    if (controllers !== "" && !controllers.split(",").includes("cpu")) continue;
    // Every ancestor's limit applies, and a container may see only the root.
    for (let group = own, previous = ""; group !== previous; group = path.dirname(group)) {
      const quota = quotaOfGroup(group, controllers === "");
      if (quota > 0) least = Math.min(least, quota);
      previous = group;
    }
  }
  return least === Infinity ? undefined : Math.max(1, Math.floor(least));
}

/** Says how to get the fast kernels, where OpenBLAS missed them and the user has chosen none. */
export function warnOfSlowKernel(kernel: string, hasAvx2: boolean): void {
  if (!hasAvx2 || !FALLBACK_KERNELS.test(kernel) || process.env.OPENBLAS_CORETYPE) return;
  process.emitWarning(
    `OpenBLAS did not recognize this processor and uses its slow ${kernel} kernels. Set ` +
      "OPENBLAS_CORETYPE=Haswell before starting Node.",
    { code: "HOUSEHOLDER_SLOW_KERNEL" },
  );
}
