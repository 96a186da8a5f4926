import { ArgumentError, backendInfo, configure, DMatrix } from "householder";
import { afterEach, expect, it } from "vitest";
import { runNode } from "../support/child.js";

const { algorithms } = backendInfo();
afterEach(() => configure({ algorithms, strict: true }));

it("changes only the settings that it is given, and none if one is bad", () => {
  configure({ algorithms: "lapack" });
  configure({ strict: true });
  for (const bad of [{ algorithms: "fast" }, { algorithms: "auto", strict: 1 }, "auto"]) {
    expect(() => configure(bad)).toThrow(ArgumentError);
  }
  expect(backendInfo().algorithms).toBe("lapack");
});

it("lets an Async call keep the algorithms that it began with", async () => {
  const a = DMatrix.fromNormalRandom(0, 1, 70, 70, { seed: 1 });
  configure({ algorithms: "lapack" });
  const [plain, pending] = [a.svd().u, a.svdAsync()];
  configure({ algorithms: "auto" });
  expect((await pending).u).toEqual(plain);
  expect(backendInfo().algorithms).toBe("auto");
  expect(a.svd().u).not.toEqual(plain);
});

it("takes its default from HOUSEHOLDER_ALGORITHMS, or else from the library", async () => {
  const program = `const { algorithms, library } = require("householder").backendInfo();
    console.log(algorithms, library === "OpenBLAS");`;
  const run = (value: string) =>
    runNode(["-e", program], { env: { ...process.env, HOUSEHOLDER_ALGORITHMS: value } });
  expect((await run("")).stdout).toMatch(/^(auto true|lapack false)/);
  expect((await run("lapack")).stdout).toMatch(/^lapack/);
  expect((await run("lapak")).stderr).toMatch(/ArgumentError.*HOUSEHOLDER_ALGORITHMS/);
});
