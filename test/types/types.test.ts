// Compiles the files in cases/, which are never run. A line that must not compile is marked with
// a ts-expect-error comment, and is itself an error if it does compile.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { beforeAll, expect, it } from "vitest";

const root = fileURLToPath(new URL("../../", import.meta.url));
const folder = `${root}test/types/cases/`;
const files = fs.readdirSync(folder);
const host = {
  getCanonicalFileName: (name: string) => name,
  getCurrentDirectory: () => root,
  getNewLine: () => "\n",
};

let program: ts.Program;

beforeAll(() => {
  const { config } = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  program = ts.createProgram(
    files.map((file) => folder + file),
    options,
  );
});

it.each(files)("%s has exactly the errors that it expects", (file) => {
  const source = program.getSourceFile(folder + file);
  const found = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ];
  expect(ts.formatDiagnostics(found, host)).toBe("");
});
