// Every code block of the manual compiles and runs, and the tutorial prints what it shows.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { projectRoot, runNode } from "../support/child.js";
import { codeBlocks, TUTORIAL, tutorialText } from "./code-blocks.js";
import { pagesIn } from "./markdown.js";

const programs = pagesIn().flatMap((page) =>
  page === TUTORIAL ? [{ name: page, code: tutorialText() }] : codeBlocks(page),
);
// Inside the project, so that "householder" resolves to it.
const folder = path.join(projectRoot, ".native", "code-blocks");
const blocks = programs.map((block) => ({
  ...block,
  file: path.join(folder, block.name.replace(/\W/g, "-"), "main.ts"),
}));

beforeAll(() => {
  for (const { file, code } of blocks) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, code);
  }
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

test("the code blocks compile", () => {
  const { config } = ts.readConfigFile(`${projectRoot}/tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, projectRoot);
  const program = ts.createProgram(
    blocks.map(({ file }) => file),
    { ...options, noUnusedLocals: false },
  );
  const errors = blocks.flatMap(({ name, file }) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(file))
      .map((error) => `${name}: ${ts.flattenDiagnosticMessageText(error.messageText, "\n")}`),
  );
  expect(blocks.length).toBeGreaterThan(10);
  expect(errors).toEqual([]);
});

// Those of the cluster's page need MPI, and run in test/cluster.
const local = blocks.filter(({ name }) => !name.startsWith("docs/cluster.md"));

test.each(local)("$name runs", async ({ name, file, code }) => {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ES2022 };
  const script = file.replace(/ts$/, "js");
  fs.writeFileSync(script, ts.transpileModule(code, { compilerOptions }).outputText);
  const cwd = path.dirname(file);
  if (name === TUTORIAL) fs.writeFileSync(`${cwd}/flats.csv`, tutorialText("csv"));
  const { status, stdout, stderr } = await runNode([script], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  if (name === TUTORIAL) expect(stdout).toBe(tutorialText("text"));
});
