import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { projectRoot } from "../support/child.js";
import { expectReadmeToRun, install, scratchFolder, smoke } from "./project.js";

const app = scratchFolder();

test("installing the last commit from a git URL builds an addon that runs", async () => {
  await install(app, `git+${pathToFileURL(projectRoot).href.replace(/\/$/, "")}`);
  const { addonPath } = await smoke(app, process.execPath);
  expect(addonPath).toContain(`${app}/node_modules/householder/prebuilds/`);
  await expectReadmeToRun(app);
});
