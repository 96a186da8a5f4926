// A member is treated as one matrix is, whatever stands beside it.
import {
  ArgumentError,
  complex,
  DMatrix,
  DTypeError,
  type Float,
  MatrixBatch,
  MovedError,
  NonFiniteError,
  NotPositiveDefiniteError,
  scope,
  ShapeError,
  SingularMatrixError,
} from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, randomMatrix, roundoff } from "../../support/dense.js";
import {
  batchOf,
  bitsOf,
  expectFactors,
  nonsingular,
  partsOf,
  weighted,
  withValues,
} from "./support.js";

const DECOMPOSITIONS = [
  "inverse",
  "determinant",
  "cholesky",
  "qr",
  "symeig",
  "symeigvals",
  "svd",
  "singularValues",
];

const definite = (dtype: Float, n: number, count: number) =>
  Array.from({ length: count }, (_, seed) => withValues(dtype, n, n, seed, (i) => 1 + i, true));

function randomBatch(dtype: Float, count: number, m: number, n: number, seed = 1, order?: "row") {
  const { data } = randomMatrix(dtype, m * n, count, seed);
  return MatrixBatch.wrap(data, count, m, n, { dtype, order });
}

function errorOf(call: () => unknown) {
  try {
    call();
  } catch (error) {
    return error;
  }
}

describe.each(FLOATS)("%s", (dtype) => {
  test.each([2, 3, 6, 17, 34])("neighbours and position change no bit at order %i", (n) => {
    const diagonal = new Dense(n, n, (i, j) => (i === j ? n - i : -0));
    const members = [
      ...nonsingular(dtype, n, 1),
      diagonal,
      new Dense(n, n),
      ...definite(dtype, n, 2),
      new Dense(n, n, () => NaN),
    ];
    const b = randomMatrix(dtype, n, 1);
    const options = { onError: "nan" } as const;
    const calls = [
      ...DECOMPOSITIONS.map((name) => (batch) => batch[name](options)),
      (batch) => batch.solve(b, options),
      (batch) => batch.matmul(batch),
    ];
    const together = batchOf(members, dtype);
    const alone = members.slice(0, -1).map((member) => batchOf([member], dtype));
    for (const call of calls) {
      const result = call(together);
      const differing = [...alone.keys()].filter(
        (i) => !bitsOf(call(alone[i])).equals(bitsOf(result, i)),
      );
      expect(differing, String(call)).toEqual([]);
    }
  });

  test.each([3, 34])("a member that fails at order %i spoils only itself", (n) => {
    const good = definite(dtype, n, 19);
    const having = (bad: Dense) =>
      batchOf(
        good.map((a, i) => (i === 9 || i === 17 ? bad : a)),
        dtype,
      );
    const infinite = weighted(good[0], (i, j) => (i === 2 && j === 1 ? Infinity : 1));
    const indefinite = weighted(good[0], (i, j) => (i === 1 && j === 1 ? -1 : 1));
    const [ones, b] = [new Dense(n, n, () => 1), randomMatrix(dtype, n, 1)];
    const cases: [string, unknown[], object, Dense, object, object][] = [
      ...DECOMPOSITIONS.map(
        (name): never => [name, [], {}, infinite, NonFiniteError, { row: 2, col: 1 }] as never,
      ),
      ["inverse", [], {}, ones, SingularMatrixError, { rcond: 0 }],
      ["solve", [b], {}, new Dense(n, n), SingularMatrixError, { rcond: 0 }],
      ["solve", [b], { checkCondition: false }, ones, SingularMatrixError, {}],
      ["solve", [b], { assume: "positive-definite" }, indefinite, NotPositiveDefiniteError, {}],
      ["cholesky", [], {}, indefinite, NotPositiveDefiniteError, { pivot: 1 }],
      ["cholesky", [], {}, ones, NotPositiveDefiniteError, { pivot: 1 }],
    ];
    for (const [name, args, options, bad, kind, fields] of cases) {
      const error = errorOf(() => having(bad)[name](...args, options));
      expect(error, name).toBeInstanceOf(kind);
      expect(error).toMatchObject({ index: 9, cause: { index: 9 }, ...fields });
      expect(error.message).toContain(`${name}: member 9: `);
      const spoilt = having(bad)[name](...args, { ...options, onError: "nan" });
      const sound = batchOf(good, dtype)[name](...args, options);
      const differing = [...good.keys()].filter((i) => !bitsOf(spoilt, i).equals(bitsOf(sound, i)));
      expect(differing).toEqual([9, 17]);
      expect(partsOf(spoilt).every((part) => part.at(17).toColMajor().every(Number.isNaN))).toBe(
        true,
      );
    }
  });

  test("the condition is checked unless that is turned off, and so is b", () => {
    const kahan = new Dense(30, 30, (i, j) => (i === j ? 1 : i < j ? -4 : 0));
    const batch = batchOf([Dense.identity(30), kahan], dtype);
    const b = randomBatch(dtype, 2, 30, 1);
    expect(errorOf(() => batch.solve(b))).toMatchObject({ code: "ERR_SINGULAR", index: 1 });
    expect(errorOf(() => batch.inverse())).toMatchObject({ code: "ERR_SINGULAR", index: 1 });
    expect(batch.solve(b, { checkCondition: false }).at(1).get(29, 0)).toEqual(b.at(1).get(29, 0));
    b.at(0).set(3, 0, NaN);
    expect(errorOf(() => batch.solve(b))).toMatchObject({ code: "ERR_NON_FINITE", index: 0 });
  });

  test("a large translation is not taken for singularity", () => {
    const [c, s, far] = [0.6, 0.8, 3e12];
    const rows = [
      [c, -s, far],
      [s, c, 2 * far],
      [0, 0, 1],
    ];
    const inverse = [
      [c, s, -(c + 2 * s) * far],
      [-s, c, (s - 2 * c) * far],
      [0, 0, 1],
    ];
    const found = Dense.of(MatrixBatch.from([rows], { dtype }).inverse().at(0));
    inverse.flat().forEach((wanted, at) => {
      const error = Math.abs(found.get(Math.floor(at / 3), at % 3).re - wanted);
      if (wanted !== 0) expect(error / Math.abs(wanted)).toBeLessThan(30 * roundoff(dtype));
    });
  });

  test("R has the signs that one matrix gives it", () => {
    const batch = randomBatch(dtype, 3, 5, 4);
    const { r } = batch.qr();
    for (let i = 0; i < 3; i++)
      expectFactors("R", dtype, Dense.of(batch.at(i).qr().r), Dense.of(r.at(i)));
  });

  test("add, sub, mul and transpose are those of each member", () => {
    const scalar = dtype.startsWith("complex") ? complex(2, -1) : 3;
    for (const order of [undefined, "row"] as const) {
      const a = randomBatch(dtype, 5, 2, 3, 1, order);
      const others = [
        ...[undefined, "row" as const].map((theirs) => randomBatch(dtype, 5, 2, 3, 2, theirs)),
        ...[
          [1, 3],
          [2, 1],
          [1, 1],
        ].map(([m, n]) => randomBatch(dtype, 5, m, n, 3, order)),
        randomMatrix(dtype, 3, 2).h(),
        scalar,
        0.5,
      ];
      for (const name of ["add", "sub", "mul"]) {
        for (const b of others) {
          const broadcast = true;
          const wanted = Array.from(a, (member, i) =>
            member[name](b instanceof MatrixBatch ? b.at(i) : b, { broadcast }),
          );
          expect(a[name](b, { broadcast }).data).toEqual(MatrixBatch.from(wanted).data);
        }
      }
      expect(a.transpose().data).toEqual(MatrixBatch.from(Array.from(a, (m) => m.t())).data);
    }
  });

  test("twins give the same bits, from their own copy of the operands", async () => {
    const make = () => batchOf(definite(dtype, 3, 100), dtype, "row");
    for (const name of [...DECOMPOSITIONS, "transpose", "add", "sub", "mul", "matmul", "solve"]) {
      const a = make();
      const args = /^(add|sub|mul|matmul|solve)$/.test(name) ? [a] : [];
      const wanted = bitsOf(a[name](...args));
      const pending = a[`${name}Async`](...args);
      a.data.fill(NaN);
      expect(bitsOf(await pending).equals(wanted), name).toBe(true);
    }
  });
});

test("counts of 0, and members without elements", () => {
  const none = MatrixBatch.zeros(0, 3, 3);
  for (const name of [...DECOMPOSITIONS, "transpose"]) {
    for (const part of partsOf(none[name]())) expect(part.count).toBe(0);
    for (const part of partsOf(MatrixBatch.zeros(2, 0, 0)[name]())) expect(part.count).toBe(2);
  }
  for (const name of ["add", "matmul", "solve"]) {
    expect([none[name](none).count, none[name](DMatrix.ones(3, 3)).count]).toEqual([0, 0]);
  }
  expect([...MatrixBatch.zeros(2, 0, 0).determinant()]).toEqual([1, 1]);
  expect([...MatrixBatch.zeros(2, 2, 0).matmul(DMatrix.zeros(0, 1)).data]).toEqual([0, 0, 0, 0]);
  expect([...MatrixBatch.zeros(1, 2, 0).svd({ mode: "full" }).u.data]).toEqual([1, 0, 0, 1]);
});

test("members too large for the kernels go one after another", () => {
  const a = randomBatch("float64", 2, 22000, 3);
  const { q, r } = a.qr();
  const rebuilt = q.matmul(r).transpose().add(DMatrix.zeros(3, 1), { broadcast: true }).transpose();
  for (const i of [0, 1]) {
    expectFactors("QR", "float64", Dense.of(a.at(i)), Dense.of(rebuilt.at(i)), Dense.of(q.at(i)));
  }
});

test("among many threads' pieces, the lowest index is reported", async () => {
  const a = randomBatch("float64", 20_001, 2, 2);
  for (const index of [20_000, 15_000]) a.at(index).set(0, 0, NaN);
  a.at(12_345).fill(1);
  expect(errorOf(() => a.inverse())).toMatchObject({ code: "ERR_SINGULAR", index: 12_345 });
  await expect(a.svdAsync()).rejects.toMatchObject({ code: "ERR_NON_FINITE", index: 15_000 });
  const products = a.matmul(a.inverse({ onError: "nan" })).sub(DMatrix.identity(2)).data;
  const wrong = products.reduce((count, value) => count + Number(!(Math.abs(value) < 1e-9)), 0);
  expect(wrong).toBe(12);
});

test("values beyond the dtype fail, and determinants overflow", () => {
  const huge = MatrixBatch.wrap(new Float32Array(4).fill(3e38), 1, 2, 2);
  for (const name of ["symeig", "svd"]) {
    expect(errorOf(() => huge[name]())).toMatchObject({ code: "ERR_LIMIT", index: 0 });
    expect(partsOf(huge[name]({ onError: "nan" }))[0].data.every(Number.isNaN)).toBe(true);
  }
  const diagonals = [
    [1e150, 1e150, 1e150],
    [1e200, 1e200, 1e-300],
    [1, -1, 0],
  ];
  const batch = MatrixBatch.from(
    diagonals.map((d) => DMatrix.fromFn(3, 3, (i, j) => (i === j ? d[i] : 0))),
  );
  const [first, second, third] = batch.determinant();
  expect([first, second / 1e100, third]).toEqual([Infinity, expect.closeTo(1, 12), 0]);
});

test("bad operands and options get typed errors", () => {
  const a = randomBatch("float64", 2, 2, 2) as MatrixBatch;
  for (const name of ["add", "matmul", "solve"]) {
    for (const count of [1, 3])
      expect(() => a[name](MatrixBatch.zeros(count, 2, 2))).toThrow(ShapeError);
    expect(() => a[name](MatrixBatch.zeros(2, 3, 3))).toThrow(ShapeError);
    expect(() => a[name](DMatrix.ones(1, 2))).toThrow(ShapeError);
    expect(() => a[name](MatrixBatch.zeros(2, 2, 2, { dtype: "float32" }))).toThrow(DTypeError);
    expect(() => a[name]("a")).toThrow(ArgumentError);
  }
  for (const name of ["inverse", "determinant", "cholesky", "symeig"]) {
    expect(() => MatrixBatch.zeros(2, 2, 3)[name]()).toThrow(ShapeError);
  }
  expect(() => a.inverse({ onError: "skip" as never })).toThrow(ArgumentError);
  expect(() => a.symeig({ b: a } as never)).toThrow(ArgumentError);
  expect(() => DMatrix.ones(2, 2).matmul(a as never)).toThrow(/a MatrixBatch/);
  expect(a.matmul([0, 1]).at(1).toColMajor()).toEqual(a.at(1).col(1).toColMajor());
  const disposing = Object.defineProperty([1, 1], 0, { get: () => (a.dispose(), 1) });
  expect(() => a.solve(disposing)).toThrow(MovedError);
});

test("an Async call reads shared operands in place, and can be aborted", async () => {
  const members = [DMatrix.identity(2)];
  const shared = MatrixBatch.from(members, { shared: true });
  expect([...(await shared.inverseAsync({ copy: false })).data]).toEqual([1, 0, 0, 1]);
  await expect(MatrixBatch.from(members).inverseAsync({ copy: false })).rejects.toThrow(
    ArgumentError,
  );
  await expect(shared.matmulAsync(members[0], { copy: false })).rejects.toThrow(ArgumentError);
  const controller = new AbortController();
  const pending = randomBatch("float64", 5000, 3, 3).svdAsync({ signal: controller.signal });
  controller.abort();
  await expect(pending).rejects.toBe(controller.signal.reason);
});

test("a kept member or array outlives the reuse of dropped results", () => {
  const a = randomBatch("float64", 2000, 3, 3);
  const kept = scope(() => a.svd());
  const [member, { data }] = [a.add(0).at(1999), a.add(0)];
  for (let round = 1; round < 300; round++) a.mul(round + 1);
  expect(member.toColMajor()).toEqual(a.at(1999).toColMajor());
  expect(Buffer.from(data.buffer).equals(Buffer.from(a.data.buffer))).toBe(true);
  expect(bitsOf(kept).equals(bitsOf(a.svd()))).toBe(true);
});
