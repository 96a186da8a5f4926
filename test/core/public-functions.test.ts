// Every function that the types declare is called with one argument and one option too many.
import ts from "typescript";
import { expect, test } from "vitest";
import * as blas from "householder/blas";
import * as index from "householder";
import * as io from "householder/io";
import * as lapack from "householder/lapack";
import * as quantum from "householder/quantum";
import { ENTRY_POINTS } from "../../scripts/setup/bundle.js";
import { projectRoot } from "../support/child.js";

const MODULES = { index, io, blas, lapack, quantum };
const square = () => index.DMatrix.identity(2);
const band = () => index.BandMatrix.from(square(), 0, 0);

/** A value of each exported type that has methods. */
const SAMPLES = {
  Matrix: square,
  DMatrix: square,
  DVector: square,
  MatrixView: () => square().view(),
  MatrixViewMut: () => square().viewMut(),
  Expr: () => square().lazy(),
  MatrixBatch: () => index.MatrixBatch.from([square()]),
  Scalars: () => index.scalars("float64"),
  Permutation: () => index.Permutation.identity(2),
  SquareFactorization: () => square().lu(),
  Lu: () => square().lu(),
  Cholesky: () => square().cholesky(),
  Ldl: () => square().ldl(),
  OrthogonalFactorization: () => square().qr(),
  Qr: () => square().qr(),
  Lq: () => square().lq(),
  BandMatrix: band,
  BandLu: () => band().lu(),
  BandCholesky: () => band().cholesky(),
  StreamingQr: () => new index.StreamingQr(2),
  UnitaryMatrix: () => quantum.UnitaryMatrix.identity([2]),
  QuditPermutation: () => new quantum.QuditPermutation([2], [0]),
};

const { config } = ts.readConfigFile(`${projectRoot}tsconfig.json`, ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, projectRoot);
const files = Object.values(ENTRY_POINTS).map((file) => projectRoot + file);
const program = ts.createProgram(files, { ...options, types: [] });
const checker = program.getTypeChecker();

interface PublicFunction {
  name: string;
  signatures: readonly ts.Signature[];
  call(args: unknown[]): unknown;
}

function methodsOf(prefix: string, type: ts.Type, owner: () => object): PublicFunction[] {
  return type.getProperties().flatMap((member) => {
    const { name } = member;
    const signatures = checker.getTypeOfSymbol(member).getCallSignatures();
    const isForeign = member.declarations?.[0]?.getSourceFile().fileName.includes("node_modules");
    if (signatures.length === 0 || isForeign || name.startsWith("__@")) return [];
    return [{ name: prefix + name, signatures, call: (args) => owner()[name](...args) }];
  });
}

function functionsOf(module: object, exported: ts.Symbol): PublicFunction[] {
  const { name } = exported;
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const found: PublicFunction[] = [];
  if (symbol.flags & ts.SymbolFlags.Value) {
    const type = checker.getTypeOfSymbol(symbol);
    const signatures = type.getCallSignatures();
    if (signatures.length > 0)
      found.push({ name, signatures, call: (args) => module[name](...args) });
    found.push(...methodsOf(`${name}.`, type, () => module[name]));
  }
  if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
    found.push(...methodsOf(`${name}#`, checker.getDeclaredTypeOfSymbol(symbol), SAMPLES[name]));
  }
  return found;
}

// The cluster's functions need MPI: see test/cluster.
const entries = Object.entries(ENTRY_POINTS).filter(([entry]) => entry !== "cluster");

const FUNCTIONS = entries.flatMap(([entry, file]) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(projectRoot + file));
  return checker.getExportsOfModule(module).flatMap((each) => functionsOf(MODULES[entry], each));
});

interface Form {
  count: number;
  keys: string[];
}

function keysOf(type: ts.Type): string[] {
  return checker.getPropertiesOfType(type.getNonNullableType()).map(({ name }) => name);
}

/** The lists of arguments that a signature allows: several, if it ends in a union of tuples. */
function formsOf(signature: ts.Signature): Form[] {
  const last = signature.parameters.at(-1);
  if (last === undefined) return [{ count: 0, keys: [] }];
  const count = signature.parameters.length;
  const type = checker.getTypeOfSymbol(last);
  if (!(last.valueDeclaration as ts.ParameterDeclaration)?.dotDotDotToken) {
    return [{ count, keys: ["options", "changes"].includes(last.name) ? keysOf(type) : [] }];
  }
  return (type.isUnion() ? type.types : [type]).map((tuple) => {
    if (!checker.isTupleType(tuple)) return { count: Infinity, keys: [] };
    const items = checker.getTypeArguments(tuple as ts.TupleTypeReference);
    const label = (tuple as ts.TupleTypeReference).target.labeledElementDeclarations?.at(-1);
    const keys = label?.name.getText() === "options" ? keysOf(items.at(-1)) : [];
    return { count: count - 1 + items.length, keys };
  });
}

/** The message of the error that a call with only its argument number `position` gives. */
async function messageOf({ call }: PublicFunction, position: number, value: unknown) {
  try {
    await call([...new Array(position - 1), value]);
    return "no error";
  } catch (error) {
    return error.message;
  }
}

test("the functions of every module are found", () => {
  const names = FUNCTIONS.map(({ name }) => name);
  const some = ["MatrixView#exped", "DVector.ones", "Lu#solveAsync", "readNpz", "dgees", "zgemm"];
  expect(names).toEqual(expect.arrayContaining([...some, "UnitaryMatrix.random", "Expr#sin"]));
});

test("each takes the arguments that it declares, and no more", async () => {
  for (const each of FUNCTIONS) {
    const declared = Math.max(...each.signatures.flatMap(formsOf).map(({ count }) => count));
    if (declared === Infinity) {
      expect(each.name).toMatch(/#[hv]cat$/);
      continue;
    }
    // JSON.stringify passes a key.
    const count = each.name.endsWith("#toJSON") ? 1 : declared;
    expect
      .soft(await messageOf(each, count + 1, "extra"), each.name)
      .toMatch(
        `: surplus argument ${count + 1} ("extra"); it takes ${count ? `at most ${count}` : "none"}`,
      );
  }
});

test("each knows the options that it declares, and no others", async () => {
  for (const each of FUNCTIONS) {
    const forms = each.signatures.flatMap(formsOf).filter(({ keys }) => keys.length > 0);
    const declared = [...new Set(forms.flatMap(({ keys }) => keys))].sort();
    for (const count of new Set(forms.map((form) => form.count))) {
      const message = await messageOf(each, count, { bogus: 1 });
      const [, nearest, all = nearest] =
        /unknown option "bogus"; the nearest is "(\w+)"(?: \(it takes (.*)\))?$/.exec(message) ??
        [];
      expect.soft(all?.split(", ").sort(), `${each.name}: ${message}`).toEqual(declared);
    }
  }
});

test("a function that returns a promise rejects, and does not throw", async () => {
  const isAsync = ({ signatures }: PublicFunction) =>
    signatures[0].getReturnType().symbol?.name === "Promise";
  for (const { name, call } of FUNCTIONS.filter(isAsync)) {
    await expect(call([...new Array(9), 1]), name).rejects.toThrow(index.ArgumentError);
  }
});
