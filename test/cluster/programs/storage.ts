// The layout, the ways in and out, and the operations that round at most once.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import { inspect } from "node:util";
import { complex, DMatrix, getNumThreads, MovedError, scope } from "householder";
import { DistributedMatrix } from "householder/cluster";
import { readMatrixSync } from "householder/io";
import { Dense, FLOATS, randomMatrix } from "../../support/dense.js";
import { assertSame, type Case, dense } from "./context.js";

/** Ragged blocks, processes that hold nothing, and no elements at all. */
const SHAPES = [
  [14, 11],
  [2, 1],
  [1, 20],
  [0, 4],
  [5, 0],
];

/** A .npy file as NumPy writes it, on the process that calls this. */
function saveNpy(file: string, descr: string, shape: string, data: Buffer) {
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`;
  const header = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, "latin1");
  fs.writeFileSync(file, Buffer.concat([header, data]));
}

export const STORAGE: Record<string, Case> = {
  "the grid is nearly square, and shares out the cores": {
    run({ grid }) {
      assert.deepEqual([grid.nrows, grid.ncols], grid.size === 4 ? [2, 2] : [1, grid.size]);
      if (process.env.OPENBLAS_NUM_THREADS || process.env.OMP_NUM_THREADS) return;
      assert.ok(getNumThreads() <= Math.max(1, os.availableParallelism() / grid.size));
    },
  },

  "each process holds its own blocks, in place": {
    run({ grid }) {
      const [row, col] = [Math.floor(grid.rank / grid.ncols), grid.rank % grid.ncols];
      const own = (count, turn, turns) =>
        [...new Array(count).keys()].filter((k) => Math.floor(k / 3) % turns === turn);
      const [rows, cols] = [own(14, row, grid.nrows), own(11, col, grid.ncols)];
      let calls = 0;
      const a = DistributedMatrix.fromFn(grid, 14, 11, (i, j) => (calls++, 100 * i + j));
      assert.equal(calls, rows.length * cols.length);
      const expected = new Dense(rows.length, cols.length, (i, j) => 100 * rows[i] + cols[j]);
      assert.deepEqual(Dense.of(a.local), expected);

      const b = DistributedMatrix.zeros(grid, 14, 11);
      for (let j = 0; j < cols.length; j++) {
        for (let i = 0; i < rows.length; i++)
          b.local.set(i, j, 100 * b.globalRow(i) + b.globalCol(j));
      }
      assert.equal(a.sub(b).norm("max"), 0);
      assert.match(inspect(a), /^DistributedMatrix 14×11 float64 on/);
    },
  },

  "scatter, gather, add, sub, transposes and norms": {
    run(context) {
      const { grid } = context;
      for (const [index, dtype] of FLOATS.entries()) {
        for (const [m, n] of index % 3 === 0 ? SHAPES : SHAPES.slice(0, 1)) {
          const [x, y] = [randomMatrix(dtype, n, m).h(), randomMatrix(dtype, m, n, 2)];
          const a = DistributedMatrix.scatter(grid, grid.rank === 0 ? x : undefined);
          const b = context.of(y);
          assertSame(a.add(b), x.add(y));
          assertSame(a.sub(b).add(2), x.sub(y).add(2));
          assertSame(a.transpose(), x.transpose());
          assert.equal(dense(a.adjoint()).minus(Dense.of(x).adjoint()).norm(), 0);
          for (const kind of ["fro", "max", "one", "inf"] as const) {
            assert.ok(Math.abs(a.norm(kind) - x.norm(kind)) <= 1e-14 * x.norm(kind), kind);
          }
          assertSame(a, x);
        }
      }
    },
  },

  "norms neither overflow nor hide a NaN": {
    run(context) {
      assert.ok(Math.abs(context.of(DMatrix.ones(8, 8).mul(1e300)).norm() / 8e300 - 1) < 1e-14);
      const a = context.of(DMatrix.fromFn(8, 8, (i, j) => (i === 7 && j === 4 ? NaN : Infinity)));
      for (const kind of ["fro", "max", "one", "inf", "two"]) assert.equal(a.norm(kind), NaN);
    },
  },

  "writeNpy and readNpy agree with the readers on one machine": {
    run(context) {
      for (const [index, [m, n]] of SHAPES.entries()) {
        const x = randomMatrix(FLOATS[3 - (index % 4)], m, n);
        const file = `whole-${index}.npy`;
        context.of(x).writeNpy(file);
        assertSame(DistributedMatrix.readNpy(context.grid, file), x);
        assert.deepEqual(Dense.of(readMatrixSync(file)), Dense.of(x));
      }
    },
  },

  "readNpy takes row order, big-endian integers and vectors": {
    run({ grid }) {
      const counts = Int16Array.from({ length: 13 * 8 }, (_, k) => k);
      if (grid.rank === 0) {
        saveNpy("rows.npy", ">i2", "13, 8", Buffer.from(counts.slice().buffer).swap16());
        saveNpy("vector.npy", "<f8", "104,", Buffer.from(Float64Array.from(counts).buffer));
      }
      const options = { dtype: "complex64" } as const;
      const expected = DMatrix.fromFn(13, 8, (i, j) => complex(8 * i + j, 0), options);
      assertSame(DistributedMatrix.readNpy(grid, "rows.npy", options), expected);
      assertSame(
        DistributedMatrix.readNpy(grid, "vector.npy"),
        DMatrix.fromFn(104, 1, (i) => i),
      );
    },
  },

  "scope and dispose give the storage back": {
    run(context) {
      let dropped;
      const kept = scope(() => (dropped = context.of(DMatrix.ones(30, 30))).add(1));
      assert.equal(kept.norm("max"), 2);
      context.refuses(MovedError, {}, () => dropped.norm());
      if (context.isLast) kept.dispose();
      context.refuses(MovedError, {}, () => kept.gather());
    },
  },
};
