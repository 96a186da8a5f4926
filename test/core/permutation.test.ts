import fc from "fast-check";
import { ArgumentError, DMatrix, IndexError, Permutation, ShapeError } from "householder";
import { expect, it } from "vitest";
import { permutationOfSwaps } from "../../lib/core/permutation.js";
import { build, forAll, spec } from "../support/arbitraries.js";
import { seeded } from "../support/dense.js";
import { expectMatrix } from "../support/model.js";

function shuffled(length: number, seed: number) {
  const keys = Array.from({ length }, seeded(seed));
  return Permutation.from([...keys.keys()].sort((a, b) => keys[a] - keys[b]));
}

it("permutes rows and columns", () =>
  forAll(spec(), (given) => {
    const { matrix, model } = build(given);
    const [p, q] = [shuffled(model.nrows, given.seed), shuffled(model.ncols, given.seed)];
    expectMatrix(
      matrix.permuteRows(p),
      model.map((_, i, j) => model.get(p.indices[i], j)),
    );
    expectMatrix(
      matrix.permuteCols(q.indices),
      model.map((_, i, j) => model.get(i, q.indices[j])),
    );
  }));

it("agrees with the algebra of its matrix", () =>
  forAll(fc.tuple(fc.nat(9), fc.nat()), ([n, seed]) => {
    const [p, q] = [shuffled(n, seed), shuffled(n, seed + 1)];
    const inversions = p.indices.flatMap((x, i) => p.indices.slice(i).filter((y) => y < x)).length;
    expect(p.sign).toBe((-1) ** inversions);
    expect(p.compose(p.inverse()).equals(Permutation.identity(n))).toBe(true);
    expect(p.toMatrix().equals(DMatrix.identity(n).permuteRows(p))).toBe(true);
    expect(p.compose(q).toMatrix().equals(p.toMatrix().matmul(q.toMatrix()))).toBe(true);
  }));

it("follows LAPACK's row swaps", () => {
  expect(permutationOfSwaps([3, 3], 3).indices).toEqual([2, 0, 1]);
});

it("is immutable, and refuses what is no permutation", () => {
  const indices = [1, 0];
  const p = Permutation.from(indices);
  indices.reverse();
  expect(() => (p.indices[0] = 0)).toThrow(TypeError);
  expect([p.indices, p.equals(Permutation.from(indices))]).toEqual([[1, 0], false]);
  expect(() => Permutation.from([0, 0])).toThrow(ArgumentError);
  expect(() => Permutation.from([1, 2])).toThrow(IndexError);
  expect(() => new Permutation([0.5])).toThrow(IndexError);
  expect(() => p.compose(Permutation.identity(3))).toThrow(ShapeError);
  expect(() => DMatrix.ones(3, 2).permuteRows(p)).toThrow(ShapeError);
});
