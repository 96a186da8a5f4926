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
  m.divAssign(2); m.scaled(2); m.exped(); m.solveAsync(m); m.rowMut(0); m.lu().rcond(); DMatrix.from(m);
  m.add(1); m.lt(m.row(0), { broadcast: true }); m.t().exp(); m.t().sqrt();`;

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

test("hovering over a call shows its doc, in every flavour", () => {
  const hover = (call: string) =>
    ts.displayPartsToString(
      service.getQuickInfoAtPosition(file, source.indexOf(call) + 2)?.documentation,
    );

  for (const call of ["m.sqrt(", "m.sqrted", "m.intoSqrted", ").sqrt(", " sqrt(m)"]) {
    expect(hover(call), call).toMatch(/^The square root/);
  }
  expect(hover("m.sqrt(")).toMatch(/overwrites/);
  expect(hover("m.sqrted")).toMatch(/Copies/);
  expect(hover("m.intoSqrted")).toMatch(/Consumes/);
  expect(hover("m.divAssign")).toMatch(/^Divides by b/);
  expect(hover("m.add(")).toMatch(/^Adds b/);
  expect(hover("m.lt(")).toMatch(/less than/);
  expect(hover("m.scaled")).toMatch(/^Multiplies each element/);
});

test("a transform of a read-only view leads to the flavour that copies", () => {
  const messages = service
    .getSemanticDiagnostics(file)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
  expect(messages).toEqual([expect.stringMatching(/exped/), expect.stringMatching(/sqrted/)]);
  expect(messages.join()).not.toMatch(/expm|sqrtm/);
});

test.each([
  ["m.solveAsync", "methods/solve.ts"],
  ["m.rowMut", "methods/views.ts"],
  ["m.exped", "elementwise/eager.ts"],
  ["m.intoSqrted", "elementwise/eager.ts"],
  [").rcond", "factorizations/square.ts"],
  [" DMatrix.from", "constructors.ts"],
])("going to the implementation of %s leads to %s", (call, wanted) => {
  const found = service.getImplementationAtPosition(file, source.indexOf(call) + call.length - 1);
  expect(found?.map(({ fileName }) => fileName)).toContain(`${root}lib/matrix/${wanted}`);
});
