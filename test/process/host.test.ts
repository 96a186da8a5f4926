import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { backendInfo } from "householder";
import { expect, onTestFinished, test } from "vitest";
import { addon } from "../../lib/native/addon.js";
import { kernelChoiceNow } from "../../lib/native/kernels.js";
import { runNode } from "../support/child.js";
import { isLinux } from "./scenario.js";

const { library, version, addonPath } = backendInfo();

test.runIf(isLinux && library === "OpenBLAS")("each measure that applies took effect", () => {
  const { measures, hasAvx2 } = addon().describeBackend();
  const [isX64, patch] = [process.arch === "x64", Number(/^0\.3\.(\d+)/.exec(version)?.[1])];
  const applies = {
    noPool: true,
    exitGuard: true,
    kernelChoice: addonPath.includes("prebuilds"),
    complexKernels: isX64 && patch <= 23,
    casum: isX64 && hasAvx2 && patch <= 25,
  };
  const names = Object.keys(applies);
  expect(Object.fromEntries(names.map((name) => [name, measures.includes(name)]))).toEqual(applies);
});

test.each([
  [321, true, false, true],
  [325, true, false, true],
  [326, true, false, false],
  [321, false, false, false],
  [321, true, true, false],
])(
  "a prebuild of version %i, with AVX2 %s and the user's choice %s, takes Haswell: %s",
  (version, hasAvx2, isChosenByUser, isHaswell) => {
    expect(kernelChoiceNow({ version, hasAvx2, isChosenByUser })).toEqual({ isHaswell });
  },
);

test.each([
  ["0.3.20", 1, /OpenBLAS 0\.3\.20.*Install 0\.3\.21 or later/],
  ["0.3.21", 0, /^$/],
  ["0.3.30.dev", 0, /^$/],
])("set-up given OpenBLAS %s ends with status %i", async (given, status, complaint) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const header = `#define OPENBLAS_VERSION " OpenBLAS ${given} "\n`;
  fs.writeFileSync(path.join(folder, "openblas_config.h"), header);
  const env = { ...process.env, HOUSEHOLDER_BLAS_INCLUDE: folder };
  for (const name of ["BLAS", "HWY", "SLEEF"]) env[`HOUSEHOLDER_${name}_LIBS`] = "-lm";
  const result = await runNode(["scripts/native-config.js", "defines"], { env });
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(complaint) });
});
