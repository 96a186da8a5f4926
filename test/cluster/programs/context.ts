// What a case works with. Every process of the job runs the case, and makes its assertions.
import assert from "node:assert/strict";
import { DistributedMatrix, type Grid } from "householder/cluster";
import { Dense } from "../../support/dense.js";

export interface Case {
  /** 3 by default, so that small matrices have many blocks. */
  blockSize?: number;
  leastProcesses?: number;
  run(context: Context): void;
}

/** The threshold of LAPACK's own tests. */
const THRESHOLD = 30;

export class Context {
  /** What is being tried, for the report of a failure. */
  subject = "";
  /** The errors that were expected, which must be the same on every process. */
  readonly errors: unknown[] = [];

  constructor(readonly grid: Grid) {}

  /** The distributed copy of a matrix that every process has. */
  of(m) {
    const { nrows, ncols, dtype } = m;
    this.subject = `${nrows}×${ncols} ${dtype}`;
    return DistributedMatrix.fromFn(this.grid, nrows, ncols, (i, j) => m.get(i, j), { dtype });
  }

  /** Whether this is the last process, which is where the cases plant their faults. */
  get isLast() {
    return this.grid.rank === this.grid.size - 1;
  }

  /** Asserts that a call throws such an error, and that the program can go on. */
  refuses(type, fields: object, call: () => unknown) {
    const noting = () => {
      try {
        call();
      } catch (error) {
        this.errors.push({ ...error, message: error.message });
        throw error;
      }
    };
    assert.throws(noting, { constructor: type, ...fields });
    assert.equal(DistributedMatrix.fromFn(this.grid, 4, 4, () => 1).norm(), 4);
  }
}

export const dense = (a) => Dense.of(a.gather());

export function assertSmall(ratio: number, what: string) {
  assert.ok(ratio < THRESHOLD, `${what}: ratio ${ratio}`);
}

export function assertSame(a, m) {
  assert.deepEqual([a.nrows, a.ncols, a.dtype], [m.nrows, m.ncols, m.dtype]);
  assert.deepEqual(dense(a), Dense.of(m));
}
