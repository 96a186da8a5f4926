// Jest's `toEqual` works as vitest's does, and also follows symbols, as node:assert does.
import assert from "node:assert";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import * as hh from "householder";
import { complex, DMatrix, Permutation } from "householder";
import { UnitaryMatrix } from "householder/quantum";
import { describe, expect, test } from "vitest";
import { projectRoot } from "../support/child.js";

const random = (nrows: number, ncols: number) =>
  DMatrix.fromNormalRandom(0, 1, nrows, ncols, { seed: 1 });
const scaled = (s: number) => DMatrix.identity(3).scaled(s);
const z = () => DMatrix.fromRows([[complex(1, 2)]], { dtype: "complex128" });

function grown(source: DMatrix) {
  const m = DMatrix.withCapacity(9, 9);
  for (const row of source.iterRows()) m.pushRow(row);
  return m;
}

function withDataRead(m: DMatrix) {
  expect(m.data).toHaveLength(m.length);
  return m;
}

const DIFFERENT = {
  shapes: () => [DMatrix.ones(2, 3), DMatrix.ones(3, 2)],
  "empty shapes": () => [DMatrix.ones(0, 3), DMatrix.ones(0, 2)],
  dtypes: () => [DMatrix.ones(2, 2), DMatrix.ones(2, 2, { dtype: "int8" })],
  "wide dtypes": () => [scaled(1).astype("int64"), scaled(1).astype("int128")],
  values: () => [scaled(1), scaled(2)],
  "views of one matrix": () => [...random(2, 2).iterRows()],
  conjugates: () => [z().view(), z().conj()],
  cholesky: () => [scaled(1).cholesky(), scaled(4).cholesky()],
  lu: () => [scaled(1).lu(), DMatrix.identity(3).reverseRows().lu()],
  ldl: () => [scaled(1).ldl(), scaled(4).ldl()],
  qr: () => [scaled(1).qr({ mode: "implicit" }), scaled(4).qr({ mode: "implicit" })],
  "frozen factors": () => [Object.freeze(scaled(1).lq()), Object.freeze(scaled(4).lq())],
  svd: () => [scaled(1).svd(), scaled(4).svd()],
  unitaries: () => [UnitaryMatrix.identity([2]), UnitaryMatrix.random([2], { seed: 1 })],
};

const EQUAL = {
  "small copies": () => [random(2, 3), random(2, 3)],
  "large copies": () => [random(40, 30), withDataRead(random(40, 30))],
  strides: () => [random(2, 3).t(), random(2, 3).transpose().view()],
  "spare room": () => [random(2, 3), grown(random(2, 3))],
  "shared memory": () => [DMatrix.ones(2, 2), DMatrix.ones(2, 2, { shared: true })],
  conjugates: () => [z().conj(), z().conjugate().view()],
  factorizations: () => [
    [scaled(2).lu(), random(20, 9).qr()],
    [scaled(2).lu(), random(20, 9).qr()],
  ],
  unitaries: () => [UnitaryMatrix.identity([2]), UnitaryMatrix.identity([2]).adjoint().conjugate()],
};

describe("deep equality", () => {
  test.each(Object.entries(DIFFERENT))("tells %s apart", (_, pair) => {
    expect(pair()[0]).not.toEqual(pair()[1]);
    expect(pair()[0]).not.toStrictEqual(pair()[1]);
    assert.notDeepEqual(...(pair() as [unknown, unknown]));
    assert.notDeepStrictEqual(...(pair() as [unknown, unknown]));
  });

  test.each(Object.entries(EQUAL))("finds %s equal", (_, pair) => {
    const [a, b] = pair();
    assert.deepStrictEqual(a, b);
    assert.deepEqual(a, b);
    // One side has been compared before, and the other has not.
    expect(a).toEqual(pair()[1]);
    expect(a).toStrictEqual(pair()[1]);
  });

  test("follows later writes, and takes any NaN for any other", () => {
    const [a, b] = [DMatrix.zeros(50, 1), DMatrix.zeros(50, 1)];
    assert.deepStrictEqual(a, b);
    assert.notDeepStrictEqual(a.divAssign(0), b);
    assert.deepStrictEqual(a, b.fill(NaN));
  });

  test("shows a tool a copy of the elements, and never the storage", () => {
    const a = random(2, 2);
    assert.deepStrictEqual(a, a.clone());
    const arrays = (value) =>
      ArrayBuffer.isView(value)
        ? [value]
        : Object.values(typeof value === "object" ? value : {}).flatMap(arrays);
    expect(arrays(a)).toEqual([a.toColMajor()]);
    expect(arrays(a)[0].buffer.byteLength).toBe(32);
  });
});

describe("cloning", () => {
  test.each([
    [/toRawParts.*DMatrix.from/, random(2, 2)],
    [/toRawParts.*DMatrix.from/, { nested: [random(2, 2).t()] }],
    [/toRawParts/, random(2, 2).svd()],
    [/Lu.*toRawParts/, random(2, 2).lu()],
    [/Qr.*toRawParts/, random(2, 2).qr()],
    [/eval\(\)/, hh.exp(random(2, 2))],
    [/toJSON/, UnitaryMatrix.identity([2])],
  ])("throws, and says what to send: %s", (advice, value) => {
    expect(() => structuredClone(value)).toThrow(advice);
  });

  test("what it says to send arrives whole, and alone", () => {
    const received = structuredClone(random(3, 2).t().toRawParts({ copy: true }));
    expect(received.data.buffer.byteLength).toBe(48);
    expect(DMatrix.from(received)).toEqual(random(3, 2).transpose());
    const p = Permutation.from([1, 2, 0]);
    expect(Permutation.from(structuredClone(p).indices)).toEqual(p);
  });
});

describe("an error in a Worker", () => {
  const start = (report: string) =>
    new Worker(
      `try {
        require(${JSON.stringify(projectRoot)}).DMatrix.fromDiag([1, -1]).cholesky();
      } catch (error) { ${report} }`,
      { eval: true },
    );
  const fields = { name: "NotPositiveDefiniteError", code: "ERR_NOT_POSITIVE_DEFINITE", pivot: 1 };

  test("keeps its code and fields when it is thrown", async () => {
    const [error] = await once(start("throw error"), "error");
    expect(error).toMatchObject(fields);
  });

  test("has them in its cause when it is posted", async () => {
    const post = 'require("node:worker_threads").parentPort.postMessage(error)';
    const [error] = await once(start(post), "message");
    expect(error).toBeInstanceOf(Error);
    expect(error.cause).toEqual(fields);
  });

  test.each([
    new hh.ShapeError("m"),
    new hh.NonFiniteError("m", 1, 2),
    new hh.SingularMatrixError("m", 1e-20),
    new hh.ConvergenceError("m", "dgesdd", 3),
    new hh.ParseError("m", 1, 2, "a.csv"),
  ])("of any class carries every field: $name", (error) => {
    expect(structuredClone(error).cause).toEqual({ ...error });
  });
});

// vitest writes to its copies of both sides as it words the failure, and must survive that.
test.fails("a failing comparison is an ordinary failure", () => {
  expect(scaled(17)).toEqual(scaled(42));
});
