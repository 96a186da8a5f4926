// The settings that gyp works out for Windows. scripts/check-cpp.js compiles the sources for it.
import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { stagingFolder } from "../../scripts/package/prebuild.js";
import { localNodeFolder, nativeConfig } from "../../scripts/setup/addon.js";
import { succeed } from "./project.js";

test("on Windows the standard library keeps its exceptions", async () => {
  const folder = stagingFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const gyp = ["node_modules/node-gyp/bin/node-gyp.js", `--nodedir=${localNodeFolder()}`];
  await succeed(folder, process.execPath, [...gyp, "configure", "--", "-DOS=win"]);
  const settings = fs.readFileSync(`${folder}/build/householder.target.mk`, "utf8");
  // Node's common.gypi defines these two side by side.
  expect(settings).toContain("_CRT_NONSTDC_NO_DEPRECATE");
  expect(settings).not.toContain("_HAS_EXCEPTIONS=0");
});

test("on Windows windows.h defines no min and max", () => {
  expect(nativeConfig("win32").defines).toContain("NOMINMAX");
});
