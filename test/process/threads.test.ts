import os from "node:os";
import { backendInfo } from "householder";
import { describe, expect, test } from "vitest";
import { runCommand } from "../support/child.js";
import { expectClean, isLinux } from "./scenario.js";

const isOpenBlas = backendInfo().library === "OpenBLAS";

/** Large crews that never retire, whatever the machine's CPUs and load. */
const CREWS = "threadsPerCpu=64,toleratedLossMicroseconds=1000000000";
const tuned = (tuning = CREWS) => ({ env: { HOUSEHOLDER_TUNING: tuning } });

describe.runIf(isLinux && isOpenBlas)("threads", () => {
  test("start with the first heavy call, and not at load or for light work", () =>
    expectClean("threads", "startOnFirstNeed", tuned()));

  test('serve raw routines and "lapack" mode', () =>
    expectClean("threads", "rawRoutinesUseHelpers", tuned()));

  test("leave a raw routine's result as OpenBLAS gives it whole", () =>
    expectClean("split", "cutCallsAgree", tuned(`least,${CREWS}`)));

  test.each([0, 2])("are done without when only %i more can be made", (spare) =>
    expectClean("threads", "withoutThreads", { ...tuned(), args: [String(spare)] }),
  );

  test("give right results, and the same where promised, when there are 8 or 64", () =>
    expectClean("threads", "manyThreads", tuned(`${CREWS},spinMicroseconds=20`)));

  test.runIf(os.totalmem() > 6 * 2 ** 30)("of 140 Workers stay within OpenBLAS's buffers", () =>
    expectClean("threads", "moreWorkersThanBuffers"),
  );
});

test("overlapping calls are right while the thread count changes", () =>
  expectClean("threads", "overlap"));

test.runIf(isLinux).each(["in pieces", "in one piece", "in a Worker"])(
  "process.exit does not wait for a job %s, and Node's exit handler restores the terminal",
  async (kind) => {
    // A process that waited for its job would be killed for its use of the CPU.
    const node = `prlimit --cpu=6 "${process.execPath}" test/process/programs/run.js`;
    const line = `${node} threads exitDuringJob "${kind}"; echo status $?; stty -a`;
    const { stdout } = await runCommand("script", ["-qec", line, "/dev/null"]);
    expect(stdout).toContain("status 7");
    expect(stdout).toMatch(/\sicanon\s/);
  },
);
