import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { FLOATS } from "../../support/dense.js";
import { disagreements } from "./agreement.js";

test.each(FLOATS)("the small and the large path agree on %s", (dtype) => {
  expect(disagreements(dtype, 3000)).toEqual([]);
});

test.each(["avx2", "baseline"])("they agree with the instruction set capped at %s", (cap) => {
  const script = `
    import { disagreements } from "${new URL("agreement.js", import.meta.url)}";
    console.log(JSON.stringify(${JSON.stringify(FLOATS)}.flatMap((t) => disagreements(t, 1000))));`;
  const env = { ...process.env, HOUSEHOLDER_SIMD: cap };
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { env });
  expect(JSON.parse(String(output))).toEqual([]);
});
