import { expect, it } from "vitest";
import { runNode } from "../support/child.js";
import { expectClean } from "./scenario.js";

/** As `expectClean`, in a Node that was given no flag. */
async function expectCleanWithoutFlags(name: string, env = {}) {
  const options = { env: { ...process.env, ...env } };
  const result = await runNode(["test/process/programs/run.js", "memory", name], options);
  expect(result).toEqual({ status: 0, signal: null, stderr: "", stdout: "done\n" });
}

it("recycles in a synchronous loop, and leaves V8's flags as they were", async () => {
  await expectCleanWithoutFlags("reusesAndLeavesFlags");
  await expectClean("memory", "reusesAndLeavesFlags");
});

it("recycles under Electron without touching a flag", () =>
  expectCleanWithoutFlags("reusesWithoutAsking"));

it("recycles nothing under HOUSEHOLDER_RECYCLE=0", () =>
  expectCleanWithoutFlags("reusesNothing", { HOUSEHOLDER_RECYCLE: "0" }));

it("lets go of its buffers when idle", () => expectClean("memory", "letsGoWhenIdle"));

it("cuts small slabs once kept results pin their neighbours, and only then", async () => {
  await expectClean("memory", "keptResultsLeaveTheirNeighbours");
  await expectClean("memory", "denselyKeptResultsKeepLargeSlabs");
});
