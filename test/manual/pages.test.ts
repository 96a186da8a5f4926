// Every code block of the README and docs/ compiles and runs alone, and every link leads somewhere.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { projectRoot, runNode } from "../support/child.js";
import { codeBlocks } from "./code-blocks.js";

const docs = fs.readdirSync(`${projectRoot}/docs`).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...docs.map((name) => `docs/${name}`)];
// Inside the project, so that "householder" resolves to it.
const folder = path.join(projectRoot, ".native", "code-blocks");
const blocks = pages.flatMap(codeBlocks).map((block) => ({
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

test.each(blocks)("$name runs", async ({ file, code }) => {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ES2022 };
  const script = file.replace(/ts$/, "js");
  fs.writeFileSync(script, ts.transpileModule(code, { compilerOptions }).outputText);
  const { status, stderr } = await runNode([script], { cwd: path.dirname(file) });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test.each(pages)("%s has no broken link", (page) => {
  const text = fs.readFileSync(path.join(projectRoot, page), "utf8");
  const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map((match) => match[1]);
  const exists = (target) => fs.existsSync(path.join(projectRoot, path.dirname(page), target));
  expect(targets.filter((target) => !exists(target))).toEqual([]);
});
