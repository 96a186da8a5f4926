import * as hh from "householder";
import { ArgumentError, complex, DMatrix, DTypeError, ShapeError } from "householder";
import { QuditPermutation, UnitaryMatrix } from "householder/quantum";
import { describe, expect, test } from "vitest";
import { Dense, orthogonalityRatio, residualRatio, roundoff } from "../support/dense.js";

const dense = (u) => Dense.of(u.matrix);
const turn = (angle: number) => complex(Math.cos(angle), Math.sin(angle));
const FLIP = [
  [0, 1],
  [1, 0],
];

describe.each(["complex128", "complex64"] as const)("UnitaryMatrix in %s", (dtype) => {
  const random = (radices: number[], seed: number) =>
    UnitaryMatrix.random(radices, { seed, dtype });
  const expectClose = (u, want: Dense) =>
    expect(residualRatio(want, dense(u), dtype)).toBeLessThan(30);
  const phases = (radices: number[], angles: number[]) =>
    UnitaryMatrix.from(radices, DMatrix.fromDiag(angles.map(turn), { dtype }));

  test("random is unitary, and depends only on its seed", () => {
    const u = random([2, 3, 4], 1);
    expect([u.radices, u.dimension, u.dtype]).toEqual([[2, 3, 4], 24, dtype]);
    expect(orthogonalityRatio(dense(u), dtype)).toBeLessThan(30);
    expect(u.equals(random([2, 3, 4], 1))).toBe(true);
    expect(u.equals(random([2, 3, 4], 2))).toBe(false);
    expect(u.equals(random([4, 3, 2], 1))).toBe(false);
    expect(UnitaryMatrix.random([2, 3, 4], { seed: 1 }).astype(dtype).equals(u)).toBe(true);
  });

  test("conjugate, transpose, adjoint and dot", () => {
    const [u, v] = [random([3, 2], 1), random([3, 2], 2)];
    expectClose(u.transpose(), new Dense(6, 6, (i, j) => u.matrix.get(j, i)));
    expectClose(u.conjugate().transpose(), dense(u).adjoint());
    expectClose(u.dagger(), dense(u).adjoint());
    expectClose(u.dot(v), dense(u).times(dense(v)));
    expectClose(u.dot(u.adjoint()), dense(UnitaryMatrix.identity([3, 2], { dtype })));
  });

  test("kron puts its own qudits first", () => {
    const flip = UnitaryMatrix.from([2], DMatrix.fromRows(FLIP, { dtype }));
    const both = flip.kron(UnitaryMatrix.identity([3], { dtype }));
    expect(both.radices).toEqual([2, 3]);
    expectClose(both, new Dense(6, 6, (i, j) => Number(i === (j + 3) % 6)));
  });

  test("a 3-cycle on mixed radices is kron in the new order", () => {
    const [a, b, c] = [random([2], 1), random([3], 2), random([4], 3)];
    const moved = a
      .kron(b)
      .kron(c)
      .permute(new QuditPermutation([2, 3, 4], [2, 0, 1]));
    expect(moved.radices).toEqual([4, 2, 3]);
    expectClose(moved, dense(c.kron(a).kron(b)));
  });

  test("permute moves the entries of three qubits exactly", () => {
    const u = random([2, 2, 2], 4);
    const p = [0, 2, 4, 6, 1, 3, 5, 7];
    const moved = u.permute(new QuditPermutation([2, 2, 2], [2, 0, 1]));
    expect(dense(moved)).toEqual(new Dense(8, 8, (i, j) => u.matrix.get(p[i], p[j])));
  });

  test("permutations invert, compose and give their matrices", () => {
    const u = random([2, 3, 4], 5);
    const first = new QuditPermutation([2, 3, 4], [2, 0, 1]);
    const second = new QuditPermutation(first.permutedRadices, [1, 0, 2]);
    expect(u.permute(first).permute(first.inverse()).equals(u)).toBe(true);
    expect(u.permute(second.compose(first)).equals(u.permute(first).permute(second))).toBe(true);
    expect(first.inverse().compose(first).order).toEqual([0, 1, 2]);
    expect([first.equals(first.inverse().inverse()), first.equals(second)]).toEqual([true, false]);
    const p = Dense.of(first.toMatrix({ dtype }));
    expectClose(u.permute(first), p.times(dense(u)).times(p.adjoint()));
  });

  test("distanceFrom is the trace formula, and ignores a global phase", () => {
    const [u, v] = [random([2, 3], 1), random([2, 3], 2)];
    const product = dense(u).times(dense(v).adjoint());
    const sum = (parts) => parts.reduce((total, x, k) => (k % 7 === 0 ? total + x : total), 0);
    const want = Math.sqrt(1 - (Math.hypot(sum(product.re), sum(product.im)) / 6) ** 2);
    expect(Math.abs(u.distanceFrom(v) - want)).toBeLessThan(30 * roundoff(dtype));
    expect(u.distanceFrom(u)).toBe(0);
    const turned = u.dot(phases([2, 3], Array(6).fill(2)));
    expect(u.distanceFrom(turned)).toBeLessThan(10 * roundoff(dtype));
  });

  test("distanceFrom resolves distances near the roundoff", () => {
    const u = random([4, 4], 3);
    for (const angle of [1, 1e6 * roundoff(dtype), 1e3 * roundoff(dtype)]) {
      const angles = Array.from({ length: 16 }, (_, k) => 0.7 + (k % 2 ? angle : -angle));
      const distance = u.distanceFrom(u.dot(phases([4, 4], angles)));
      expect(Math.abs(distance - Math.sin(angle))).toBeLessThan(10 * roundoff(dtype));
    }
  });

  test("distanceFrom is never NaN", () => {
    const one = UnitaryMatrix.identity([2], { dtype });
    for (const rows of [
      FLIP,
      [
        [NaN, 0],
        [0, 1],
      ],
      [
        [9, 0],
        [0, 9],
      ],
    ]) {
      const other = UnitaryMatrix.fromUnchecked([2], DMatrix.fromRows(rows, { dtype }));
      expect(one.distanceFrom(other)).toBe(1);
    }
  });

  test("survives JSON, also after a change of precision", () => {
    for (const u of [random([3, 2], 1), random([3, 2], 1).astype("complex128"), random([], 1)]) {
      expect(UnitaryMatrix.fromJSON(JSON.stringify(u)).equals(u)).toBe(true);
      expect(UnitaryMatrix.fromJSON(u.toJSON()).equals(u)).toBe(true);
    }
  });
});

test("random is Haar, and QR without the phase correction is not", () => {
  const [n, count] = [4, 2000];
  /** How many standard errors the means of tr U and |tr U|² are from Haar's 0 and 1. */
  const scores = (sample: (seed: number) => hh.MatrixView<"complex128">) => {
    let [re, im, square] = [0, 0, 0];
    for (let seed = 0; seed < count; seed++) {
      const trace = sample(seed).trace();
      re += trace.re;
      im += trace.im;
      square += trace.re ** 2 + trace.im ** 2 - 1;
    }
    // Both have variance 1 under the Haar measure.
    return [Math.hypot(re, im), Math.abs(square)].map((sum) => sum / Math.sqrt(count));
  };
  const ours = scores((seed) => UnitaryMatrix.random([2, 2], { seed }).matrix);
  const dtype = "complex128";
  const naive = scores((seed) => DMatrix.fromNormalRandom(0, 1, n, n, { seed, dtype }).qr().q);
  expect(Math.max(...ours)).toBeLessThan(4);
  expect(Math.min(...naive)).toBeGreaterThan(10);
});

test.each(["complex128", "complex64"])("the stored form in %s never changes", (dtype) => {
  const stored =
    '{"radices":[3],"matrix":{"data":[[0,0],[0,1],[0,0],[0,0],[0,0],[-1,0],[1,0],[0,0],[0,0]],' +
    `"nrows":3,"ncols":3,"dtype":"${dtype}"}}`;
  const rows = [
    [0, 0, 1],
    [complex(0, 1), 0, 0],
    [0, -1, 0],
  ];
  const u = UnitaryMatrix.from([3], DMatrix.fromRows(rows, { dtype }));
  expect(JSON.stringify(u)).toBe(stored);
  expect(UnitaryMatrix.fromJSON(stored).equals(u)).toBe(true);
});

test("a unitary shares nothing with its arguments, and prints its radices", () => {
  const [radices, source] = [[2], DMatrix.fromRows(FLIP)];
  const u = UnitaryMatrix.from(radices, source);
  radices[0] = 5;
  source.set(0, 0, 5);
  expect([u.radices, u.dtype, u.matrix.get(0, 0)]).toEqual([[2], "complex128", complex(0)]);
  expect(u.matrix).not.toBeInstanceOf(hh.MatrixViewMut);
  expect(() => u.radices.push(2)).toThrow(TypeError);
  expect(String(u)).toContain("UnitaryMatrix [2]");
});

test("isUnitary goes by its tolerance", () => {
  const nearly = DMatrix.fromDiag([1, 1 + 1e-7]);
  expect(UnitaryMatrix.isUnitary(DMatrix.fromRows(FLIP).t())).toBe(true);
  expect(UnitaryMatrix.isUnitary(nearly)).toBe(false);
  expect(UnitaryMatrix.isUnitary(nearly, { tol: 1e-6 })).toBe(true);
  expect(UnitaryMatrix.from([2], nearly, { tol: 1e-6 }).dimension).toBe(2);
  expect(UnitaryMatrix.isUnitary(DMatrix.identity(3, 2))).toBe(false);
  expect(UnitaryMatrix.isUnitary(DMatrix.fromDiag([1, NaN]))).toBe(false);
});

describe("bad input", () => {
  const u = UnitaryMatrix.identity([2, 3]);
  const other = UnitaryMatrix.identity([3, 2]);
  const swap = new QuditPermutation([3, 2], [1, 0]);
  const stretched = { radices: [2], matrix: DMatrix.fromDiag([1, 2]).toJSON() };

  test.each([
    [ArgumentError, /a unitary matrix/, () => UnitaryMatrix.from([2], DMatrix.ones(2, 2))],
    [ArgumentError, /a unitary matrix/, () => UnitaryMatrix.fromJSON(stretched)],
    [hh.NonFiniteError, /NaN/, () => UnitaryMatrix.from([2], DMatrix.fromDiag([1, NaN]))],
    [ShapeError, /square/, () => UnitaryMatrix.fromUnchecked([2], DMatrix.ones(2, 3))],
    [ShapeError, /product of the radices/, () => UnitaryMatrix.from([2, 2], DMatrix.identity(6))],
    [ArgumentError, /radix.*at least 2/, () => UnitaryMatrix.identity([2, 1])],
    [ArgumentError, /radix/, () => UnitaryMatrix.random([2.5])],
    [ArgumentError, /an array/, () => UnitaryMatrix.random(2)],
    [ArgumentError, /seed/, () => UnitaryMatrix.random([2], { seed: 0.5 })],
    [hh.LimitError, /radices/, () => UnitaryMatrix.identity(Array(60).fill(2))],
    [hh.LimitError, /./, () => UnitaryMatrix.random(Array(30).fill(2))],
    [DTypeError, /complex128 or complex64/, () => u.astype("float64")],
    [DTypeError, /astype/, () => u.dot(u.astype("complex64"))],
    [DTypeError, /astype/, () => u.kron(u.astype("complex64"))],
    [ShapeError, /matching radices/, () => u.dot(other)],
    [ShapeError, /matching radices/, () => u.distanceFrom(other)],
    [ShapeError, /matching radices/, () => u.permute(swap)],
    [ShapeError, /matching radices/, () => swap.compose(swap)],
    [ArgumentError, /a UnitaryMatrix/, () => u.dot([1, 0])],
    [ShapeError, /6 rows/, () => u.dot(DMatrix.ones(2, 6))],
    [DTypeError, /astype/, () => u.dot(u.matrix.astype("complex64"))],
    [ShapeError, /equal shapes/, () => u.distanceFrom(DMatrix.ones(6, 1))],
    [hh.NonFiniteError, /NaN/, () => u.distanceFrom(DMatrix.fromValue(NaN, 6, 6))],
    [ShapeError, /matching radices/, () => u.dot(UnitaryMatrix.identity([4]))],
    [ArgumentError, /a UnitaryMatrix.*\.matrix/, () => u.matrix.matmul(u)],
    [ArgumentError, /a QuditPermutation/, () => u.permute([1, 0])],
    [ArgumentError, /permutation/, () => new QuditPermutation([2, 2], [0, 0])],
    [ArgumentError, /permutation/, () => new QuditPermutation([2, 2], [1, 2])],
    [ArgumentError, /permutation/, () => new QuditPermutation([2, 2], [0])],
    [hh.ParseError, /fromJSON/, () => UnitaryMatrix.fromJSON("{")],
    [hh.ParseError, /no "radices"/, () => UnitaryMatrix.fromJSON(JSON.stringify(u.matrix))],
  ])("case %# throws its typed error", (type, message, call) => {
    expect(call).toThrow(type);
    expect(call).toThrow(message);
  });
});

describe("operands of another kind", () => {
  const u = UnitaryMatrix.random([2, 2], { seed: 1 });
  const v = UnitaryMatrix.random([4], { seed: 2 });
  const byTrace = (m) => {
    const { re, im } = u.matrix.matmul(m.h()).trace();
    return Math.sqrt(1 - (Math.hypot(re, im) / 4) ** 2);
  };

  test("isUnitary takes a UnitaryMatrix", () => {
    expect(UnitaryMatrix.isUnitary(u)).toBe(true);
    expect(UnitaryMatrix.isUnitary(UnitaryMatrix.fromUnchecked([2], DMatrix.ones(2, 2)))).toBe(
      false,
    );
  });

  test("[4] goes with [2, 2], and the result has the receiver's radices", () => {
    expect([u.dot(v).radices, v.dot(u).radices]).toEqual([[2, 2], [4]]);
    expect(u.dot(v).matrix.approxEquals(u.matrix.matmul(v.matrix))).toBe(true);
    expect(u.distanceFrom(v)).toBeCloseTo(byTrace(v.matrix), 12);
  });

  test("dot with a plain matrix or a state gives a plain matrix", () => {
    const product = u.dot(v.matrix.t());
    expect(product).toBeInstanceOf(DMatrix);
    expect(product.approxEquals(u.matrix.matmul(v.matrix.t()))).toBe(true);
    expect(u.dot(hh.DVector.fromSlice([0, 1, 0, 0])).equals(u.matrix.col(1))).toBe(true);
  });

  test("distanceFrom a plain matrix follows the formula, and resolves small distances", () => {
    for (const m of [v.matrix.t(), u.matrix.scaled(0.5), DMatrix.identity(4, { dtype: u.dtype })]) {
      expect(u.distanceFrom(m)).toBeCloseTo(byTrace(m), 12);
    }
    expect(u.distanceFrom(DMatrix.identity(4))).toBe(u.distanceFrom(UnitaryMatrix.identity([4])));
    expect(u.distanceFrom(u.matrix.scaled(turn(1)))).toBeLessThan(1e-14);
  });
});
