import os from "node:os";
import { backendInfo } from "householder";
import { describe, expect, test } from "vitest";
import { expectClean, isLinux, runScenario } from "./scenario.js";

const isOpenBlas = backendInfo().library === "OpenBLAS";

describe.runIf(isLinux && isOpenBlas && os.availableParallelism() > 1)("the thread count", () => {
  const unset = { OPENBLAS_NUM_THREADS: "", GOTO_NUM_THREADS: "", OMP_NUM_THREADS: "" };
  const version2 = (limits) => ({ "/proc/self/cgroup": "0::/pod/app\n", ...limits });
  const oneCpu = version2({ "/sys/fs/cgroup/pod/app/cpu.max": "100000 100000\n" });
  const expectThreads = (count, files, env = {}, through = []) => {
    const options = { args: [JSON.stringify(files)], env: { ...unset, ...env }, through };
    return expectClean("machine", "threadsWith", options, `${count}\ndone\n`);
  };

  test("is every core without a quota", () =>
    expectThreads(
      Math.min(os.availableParallelism(), 64),
      version2({ "/sys/fs/cgroup/pod/app/cpu.max": "max 100000\n" }),
    ));

  test("follows a cgroup v2 quota", () => expectThreads(1, oneCpu));

  test("follows a parent's fractional quota", () =>
    expectThreads(1, version2({ "/sys/fs/cgroup/pod/cpu.max": "50000 100000\n" })));

  test("follows a cgroup v1 quota", () =>
    expectThreads(1, {
      "/proc/self/cgroup": "4:memory:/x\n3:cpu,cpuacct:/docker/x\n",
      "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "150000\n",
      "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
    }));

  test("follows CPU affinity", () => expectThreads(1, {}, {}, ["taskset", "-c", "0"]));

  test("is the user's where set", async () => {
    await expectThreads(2, oneCpu, { OPENBLAS_NUM_THREADS: "2" });
    await expectThreads(1, {}, { OPENBLAS_NUM_THREADS: "1" });
  });
});

test("setNumThreads takes effect, and refuses bad counts", () =>
  expectClean("machine", "setThreads"));

test("a fallback kernel on a processor with AVX2 gets a warning with the remedy", async () => {
  const { stderr } = await runScenario("machine", "loadWithKernel", { args: ["Prescott"] });
  expect(stderr).toMatch(/HOUSEHOLDER_SLOW_KERNEL.*OPENBLAS_CORETYPE=Haswell/);
  await expectClean("machine", "loadWithKernel", { args: ["Prescott", "Prescott"] });
  await expectClean("machine", "loadWithKernel", { args: ["Zen"] });
});

test.each(["absent.node", "package.json"])("an addon at %s gives a BackendError", (file) =>
  expectClean("machine", "missingAddon", { env: { HOUSEHOLDER_ADDON: file } }),
);

test.runIf(isLinux).each(["before first use", "after first use"])(
  "running out of memory %s gives a LimitError, and work goes on afterwards",
  (when) =>
    expectClean("machine", "underMemoryCap", {
      args: [when],
      through: ["prlimit", `--as=${4 * 2 ** 30}`],
    }),
);

test.runIf(os.totalmem() > 12 * 2 ** 30)("sizes beyond the stated limits give a LimitError", () =>
  expectClean("machine", "statedLimits"),
);

test("making and dropping large matrices without yielding stays bounded", () =>
  expectClean("machine", "churnStaysBounded"));
