import { test } from "vitest";
import { expectClean, isLinux } from "./scenario.js";

test("file calls go on while a job runs, even with one libuv thread", () =>
  expectClean("async", "leavesLibuvFree", { env: { UV_THREADPOOL_SIZE: "1" } }));

test("a pending job keeps the process alive, and no longer", () =>
  expectClean("async", "pendingJobKeepsAlive", {}, "done\n2500\n"));

test.runIf(isLinux).each([
  ["many jobs queue for a few threads", "queuesJobs"],
  ["an idle library uses no CPU", "idleUsesNoCpu"],
])("%s", (_, name) => expectClean("async", name));

test.each([
  ["small jobs do not wait behind a long one", "smallJobsOvertake"],
  ["operands may be changed, moved or transferred after the call", "readsOperandsAtTheCall"],
  ["an abort rejects at once with its reason", "abortRejectsBeforeTheStepEnds"],
  ["an abort removes queued jobs", "abortRemovesQueuedJobs"],
  ["an abort stops a running job at its next step", "abortStopsAtTheNextStep"],
  ["finished jobs leave no listener on their signal", "leavesNoListeners"],
  ["errors arrive as rejections that name the caller", "errorsAreRejections"],
])("%s", (_, name) => expectClean("async", name));
