import { expect, test } from "vitest";
import { runScenario } from "./scenario.js";

test.runIf(process.platform !== "win32")("a short soak finds every result right", async () => {
  expect(await runScenario("soak", "soak", { args: ["4"] })).toEqual({
    status: 0,
    signal: null,
    stderr: "",
    stdout: expect.stringMatching(/^checked rounds: .*\ndone\n$/),
  });
});
