// Each fault is on one process, if it can be. All must throw the same error, and go on.
import assert from "node:assert/strict";
import fs from "node:fs";
import { ArgumentError, DMatrix, DTypeError, LimitError, NonFiniteError } from "householder";
import { ParseError, ShapeError } from "householder";
import { DistributedMatrix, Grid, MismatchError } from "householder/cluster";
import { FileError } from "householder/io";
import { assertSame, type Case } from "./context.js";

const identity = (n) => DMatrix.identity(n, n);

export const FAULTS: Record<string, Case> = {
  "wrong shapes, dtypes and arguments": {
    run(context) {
      const { grid } = context;
      const [square, tall] = [identity(7), DMatrix.ones(8, 7)].map((m) => context.of(m));
      for (const call of [
        () => square.solve(tall),
        () => tall.solve(tall),
        () => square.matmul(tall),
        () => square.add(tall),
        () => square.lstsq(tall),
        () => tall.cholesky(),
        () => tall.symeig(),
        () => square.cholesky().solve(tall),
      ]) {
        context.refuses(ShapeError, {}, call);
      }
      for (const call of [
        () => square.add(context.of(identity(7).astype("float32"))),
        () => DistributedMatrix.zeros(grid, 2, 2, { dtype: "int32" }),
        () => DistributedMatrix.scatter(grid, identity(2).astype("int8")),
        () => DistributedMatrix.fromFn(grid, 7, 7, (i, j) => (i + j === 12 ? "1" : 1)),
      ]) {
        context.refuses(DTypeError, {}, call);
      }
      const other = Grid.init();
      const elsewhere = DistributedMatrix.zeros(other, 7, 7);
      context.refuses(ArgumentError, { message: /two grids/ }, () => square.add(elsewhere));
      other.close();
      other.close();
      for (const call of [
        () => elsewhere.norm(),
        () => square.solve(context.isLast ? identity(7) : square),
        () => square.solve(square, { asume: "hermitian" }),
        () => square.lstsq(square, { ridge: 1 }),
        () => DistributedMatrix.zeros(grid, context.isLast ? -1 : 1, 1),
        () => DistributedMatrix.zeros({}, 1, 1),
        () => DistributedMatrix.scatter(grid),
        () => DistributedMatrix.fromFn(grid, 1, 1, () => square.norm()),
        () => Grid.init({ blockSize: 0 }),
      ]) {
        context.refuses(ArgumentError, {}, call);
      }
      context.refuses(LimitError, {}, () => DistributedMatrix.zeros(grid, 1e6, 1e6));
    },
  },

  "an exception in the callback of one process": {
    run(context) {
      const element = (i, j) => (i === 4 && j === 4 ? new Array(-1) : 0);
      context.refuses(RangeError, {}, () => DistributedMatrix.fromFn(context.grid, 7, 7, element));
    },
  },

  "NaN and Infinity are reported at the first place": {
    run(context) {
      const spoilt = identity(10);
      spoilt.set(9, 4, NaN);
      spoilt.set(7, 6, Infinity);
      const [a, b] = [context.of(spoilt), context.of(identity(10))];
      for (const call of [
        () => a.solve(b),
        () => b.solve(a),
        () => a.cholesky(),
        () => b.cholesky().solve(a),
        () => a.lstsq(b),
        () => b.lstsq(a),
        () => a.symeig(),
        () => a.svd(),
      ]) {
        context.refuses(NonFiniteError, { row: 9, col: 4 }, call);
      }
    },
  },

  "calls that do not match": {
    leastProcesses: 2,
    run(context) {
      const { grid, isLast } = context;
      const [a, b] = [context.of(identity(7)), context.of(identity(7))];
      for (const call of [
        () => (isLast ? a.norm() : a.solve(b)),
        () => (isLast ? grid.close() : a.gather()),
        () => (isLast ? a : b).gather(),
        () => a.matmul(isLast ? a : b),
        () => a.add(grid.rank),
        () => a.norm(isLast ? "one" : "fro"),
        () => a.writeNpy(`${grid.rank}.npy`),
        () => DistributedMatrix.zeros(grid, isLast ? 7 : 8, 7),
        () => Grid.init({ blockSize: 1 + grid.rank }),
      ]) {
        context.refuses(MismatchError, { code: "ERR_MISMATCH" }, call);
      }
    },
  },

  "missing and damaged files": {
    run(context) {
      const { grid } = context;
      const reading = (file) => () => DistributedMatrix.readNpy(grid, file);
      context.refuses(FileError, { systemCode: "ENOENT" }, reading("missing.npy"));
      const a = context.of(identity(7));
      context.refuses(FileError, { systemCode: "ENOENT" }, () => a.writeNpy("missing/a.npy"));

      a.writeNpy("short.npy");
      // As on a node that has not mounted the file system.
      const folder = process.cwd();
      if (context.isLast) process.chdir(fs.mkdtempSync("elsewhere-"));
      context.refuses(FileError, { file: "short.npy" }, reading("short.npy"));
      process.chdir(folder);

      if (grid.rank === 0) fs.truncateSync("short.npy", fs.statSync("short.npy").size - 1);
      context.refuses(ParseError, { message: /truncated/ }, reading("short.npy"));
    },
  },

  "a failed writeNpy leaves the old file whole": {
    run(context) {
      if (context.grid.rank === 0) fs.mkdirSync("full");
      context.of(identity(5)).writeNpy("full/a.npy");
      const { writeSync } = fs;
      if (context.isLast) {
        fs.writeSync = (descriptor, bytes, offset, length, position) => {
          if (position === null) return writeSync(descriptor, bytes, offset, length, position);
          throw Object.assign(new Error("full"), { code: "ENOSPC", syscall: "write" });
        };
      }
      const a = context.of(identity(13));
      context.refuses(FileError, { systemCode: "ENOSPC" }, () => a.writeNpy("full/a.npy"));
      fs.writeSync = writeSync;
      assertSame(DistributedMatrix.readNpy(context.grid, "full/a.npy"), identity(5));
      assert.deepEqual(fs.readdirSync("full"), ["a.npy"]);
    },
  },
};
