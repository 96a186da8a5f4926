import { setImmediate as nextTurn } from "node:timers/promises";
import { DMatrix, MovedError, scope } from "householder";
import { expect, it } from "vitest";
import { youngCollector } from "../../lib/host/young-collection.js";
import { HANDLE } from "../../lib/matrix/classes.js";
import { seeded } from "../support/dense.js";

const ORDERS = [4, 20, 30, 100, 190];

/** Every matrix and array is full of one number, which no other holds. */
function isFullOf(values: Iterable<number>, value: number) {
  for (const each of values) if (each !== value) return false;
  return true;
}

class World {
  /** Matrices and views. Those on one storage share `storage`. */
  matrices = [];
  arrays = [];
  pending = [];
  seenBuffers = new WeakSet();
  reuses = 0;
  lastValue = 0;

  constructor(readonly random: () => number) {}

  pick = (list) => list[Math.floor(this.random() * list.length)];
  pickLive = () => this.pick(this.matrices.filter(({ storage }) => !storage.isDisposed));

  fresh(n: number) {
    const value = ++this.lastValue;
    const matrix = this.pick([
      () => DMatrix.fromValue(value, n, n),
      () => DMatrix.zeros(n, n).add(value),
      () => DMatrix.fromValue(value, n * n, 1).reshape(n, n),
      () => scope(() => DMatrix.ones(n, n).mul(value).transpose()),
    ])();
    const { buffer, byteLength } = matrix[HANDLE].data;
    if (buffer.byteLength === byteLength && this.seenBuffers.has(buffer)) this.reuses++;
    this.seenBuffers.add(buffer);
    return { matrix, storage: { value, isDisposed: false } };
  }

  steps = {
    make: () => this.matrices.push(this.fresh(this.pick(ORDERS))),
    churn: () => {
      const n = this.pick(ORDERS);
      for (let k = 0; k < 30; k++) this.fresh(n);
    },
    view: () => {
      const entry = this.pickLive();
      const cut = this.pick([(m) => m.t(), (m) => m.row(m.nrows - 1), (m) => m.col(m.ncols - 1)]);
      if (entry) this.matrices.push({ ...entry, matrix: cut(entry.matrix) });
    },
    // Each leaves the test with memory, but not with the typed array that the library watches.
    expose: () => {
      const { matrix, storage } = this.pickLive() ?? this.fresh(30);
      const take = this.pick([
        ({ data }) => data.subarray(1),
        ({ data }) => new Float64Array(data.buffer, data.byteOffset, data.length),
        (m) => m.toRawParts().data.subarray(0),
        (m) => (m.rowStride === 1 ? m.colSlice(0) : m.data),
        (m) => DMatrix.wrap(m.data.subarray(0, 1), 1, 1),
      ]);
      this.arrays.push({ values: take(matrix), value: storage.value });
    },
    drop: () => {
      for (const list of [this.matrices, this.arrays]) {
        while (this.random() < list.length / 16) list.splice(this.random() * list.length, 1);
      }
    },
    dispose: () => {
      const entry = this.pickLive();
      if (!(entry?.matrix instanceof DMatrix)) return;
      entry.matrix.dispose();
      entry.storage.isDisposed = true;
    },
    startJob: () => {
      const { matrix, storage } = this.pickLive() ?? this.fresh(100);
      const { value } = storage;
      const job = matrix.matmulAsync(DMatrix.identity(matrix.ncols, matrix.ncols));
      this.pending.push(
        job.then((product) => this.matrices.push({ matrix: product, storage: { value } })),
      );
    },
    collect: () => youngCollector()(this.random() < 0.05 ? undefined : { type: "minor" }),
    wait: () => nextTurn(),
  };

  check() {
    for (const { matrix, storage } of this.matrices) {
      if (storage.isDisposed) expect(() => matrix.get(0, 0)).toThrow(MovedError);
      else expect([matrix.min(), matrix.max()]).toEqual([storage.value, storage.value]);
    }
    for (const { values, value } of this.arrays) expect(isFullOf(values, value)).toBe(true);
  }
}

it.each([1, 2, 3])(
  "keeps all that can be reached while storage is recycled (seed %i)",
  async (seed) => {
    const world = new World(seeded(seed));
    const steps = Object.values(world.steps);
    for (let count = 1; count <= 1000; count++) {
      const step = world.pick(steps);
      // Most steps follow each other without a turn of the event loop, as in a user's loop.
      if (step === world.steps.wait) await step();
      else step();
      if (count % 10 === 0) world.check();
    }
    await Promise.all(world.pending);
    world.check();
    expect(world.reuses).toBeGreaterThan(500);
  },
);
