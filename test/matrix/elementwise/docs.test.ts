// The flavours' types are mapped from one table, which an editor must still find the docs through.
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../../../", import.meta.url));
const file = `${root}hover.ts`;
const source = `
  import { DMatrix, sqrt } from "householder";
  const m = DMatrix.ones(2, 2);
  m.sqrt(); m.sqrted(); m.intoSqrted(); m.lazy().sqrt(); sqrt(m);
  m.divAssign(2); m.scaled(2);`;

test("hovering over a call shows its doc, in every flavour", () => {
  const { config } = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ ...options, types: [] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? source : (ts.sys.readFile(name) ?? "")),
  });
  const hover = (call: string) =>
    ts.displayPartsToString(
      service.getQuickInfoAtPosition(file, source.indexOf(call) + 2)?.documentation,
    );

  for (const call of ["m.sqrt(", "m.sqrted", "m.intoSqrted", ").sqrt(", " sqrt(m)"]) {
    expect(hover(call), call).toMatch(/^The square root/);
  }
  expect(hover("m.divAssign")).toMatch(/^Divides by b/);
  expect(hover("m.scaled")).toMatch(/^Multiplies each element/);
});
