import { backendInfo } from "householder";
import { expect, test } from "vitest";
import { expectClean, isLinux, runScenario } from "./scenario.js";

test.each([
  ["several Workers get right results at once, sync and async", "severalAtOnce"],
  ["Workers fill their own columns of a shared matrix", "shareColumns"],
  ["a Worker with a 1 MB stack factors a 2000×2000 matrix", "smallStack"],
  ["terminating a Worker in the middle of a call is clean", "terminateMidCall"],
  ["a Worker that exits in the middle of a job is clean", "exitWorkerMidCall"],
])("%s", (_, name) => expectClean("workers", name));

test.each(["main", "sync", "async"])("process.exit is clean during work (%s)", async (where) => {
  const result = await runScenario("workers", "exitMidCall", { args: [where] });
  expect(result).toEqual({ status: 7, signal: null, stdout: "", stderr: "" });
});

test.runIf(process.platform !== "win32").each(["sync", "async"])(
  "spawn, exec and fork do not hang during another thread's %s work",
  (mode) => expectClean("workers", "spawnDuringWork", { args: [mode] }),
);

test.runIf(isLinux && backendInfo().library === "OpenBLAS")(
  "a spawn does not wait for a running step",
  () => expectClean("workers", "spawnDoesNotWait"),
);
