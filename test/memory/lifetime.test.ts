import { inspect } from "node:util";
import {
  ArgumentError,
  DMatrix,
  MovedError,
  scope,
  SMatrix,
  solveSylvesterAsync,
} from "householder";
import { UnitaryMatrix } from "householder/quantum";
import { describe, expect, it } from "vitest";
import { HANDLE } from "../../lib/matrix/classes.js";
import { DTYPES } from "../support/model.js";

const bufferOf = (m) => m[HANDLE].data.buffer;
const isDisposed = (m) => inspect(m).includes("(disposed)");
const dominant = (n: number, options = {}) =>
  DMatrix.fromFn(n, n, (i, j) => (i === j ? n : 1 / (1 + i + j)), options);

describe.each([0, 4, 60])("dispose at order %i", (n) => {
  it.each(DTYPES)("ends every use of a %s matrix and of its views", (dtype) => {
    const m = DMatrix.ones(n, n, { dtype });
    const live = m.clone();
    const views = [m, m.view(), m.t(), m.h(), m.t().t()];
    const lazy = m.lazy().add(live);
    m.dispose();
    for (const view of views) {
      const uses = [
        () => view.get(0, 0),
        () => view.get(0),
        () => view.getUnchecked(0, 0),
        () => view.nrows,
        () => view.data,
        () => view.sum(),
        () => view.toArray(),
        () => [...view],
        () => view.add(live),
        () => live.add(view),
        () => view.matmul(live),
        () => live.matmul(view),
        () => JSON.stringify(view),
      ];
      for (const use of uses) expect(use).toThrow(MovedError);
      expect(isDisposed(view)).toBe(true);
    }
    expect(() => lazy.eval()).toThrow(/was disposed/);
    expect(() => m.dispose()).not.toThrow();
  });
});

describe("dispose", () => {
  it("refuses writes through a view, which would reach the next owner", () => {
    const m = DMatrix.zeros(61, 61);
    const [view, buffer] = [m.viewMut(), bufferOf(m)];
    const cell = view.iterMut().next().value;
    m[Symbol.dispose]();
    const next = DMatrix.zeros(61, 61);
    expect(bufferOf(next)).toBe(buffer);
    for (const write of [
      () => view.set(0, 0, 1),
      () => view.setUnchecked(0, 0, 1),
      () => view.addAssign(1),
      () => (cell.value = 1),
    ]) {
      expect(write).toThrow(MovedError);
    }
    expect(next.norm()).toBe(0);
  });

  it("clears a buffer that comes back as zeros", () => {
    DMatrix.ones(62, 62).dispose();
    expect(DMatrix.zeros(62, 62).norm()).toBe(0);
  });

  it.each([
    ["data", (m) => m.data],
    ["the data of a view", (m) => m.t().row(0).data],
    ["colSlice", (m) => m.colSlice(1)],
    ["toRawParts", (m) => m.toRawParts().data],
    ["the data of a reshaped copy", (m) => m.data],
  ])("never reuses what was taken through %s", (route, take) => {
    const source = DMatrix.fromValue(7, 63, 63);
    const m = route.includes("reshaped") ? source.reshape(21, 189) : source;
    const held = take(m);
    m.dispose();
    for (let k = 0; k < 4; k++) DMatrix.zeros(63, 63);
    expect(new Set(held)).toEqual(new Set([7]));
  });

  it("leaves wrapped memory alone", () => {
    const data = new Float64Array(64 * 64).fill(7);
    DMatrix.wrap(data, 64, 64).dispose();
    DMatrix.zeros(64, 64);
    expect(new Set(data)).toEqual(new Set([7]));
  });

  it("does not reach storage that has moved to another matrix", () => {
    const m = DMatrix.zeros(65, 65);
    const moved = m.intoExped();
    m.dispose();
    expect(moved.sum()).toBe(65 * 65);
  });

  it("of one part of a result leaves the others", () => {
    for (const n of [2, 4, 12, 70]) {
      const a = dominant(n);
      const results = [a.svd(), a.symeig(), a.eig(), a.schur(), a.hessenberg(), a.bidiagonal()];
      for (const result of results) {
        const parts = Object.values(result).filter((part) => part instanceof DMatrix);
        for (const part of parts) {
          expect(part.norm()).toBeGreaterThanOrEqual(0);
          part.dispose();
        }
      }
      const lu = a.lu();
      for (const part of [a, lu.l, lu.u]) part.dispose();
      DMatrix.zeros(n, n);
      expect(lu.solve(dominant(n)).sub(DMatrix.identity(n, n)).norm()).toBeLessThan(1e-13);
    }
  });

  it("does not disturb a pending call", async () => {
    const a = DMatrix.ones(200, 200);
    const pending = a.matmulAsync(a);
    a.dispose();
    DMatrix.zeros(200, 200);
    expect((await pending).sum()).toBe(200 ** 3);
  });
});

describe("scope", () => {
  const outside = DMatrix.ones(40, 40);

  it("disposes what it does not return, and nothing from outside", () => {
    const made = [];
    const view = scope(() => {
      made.push(outside.add(1), SMatrix.zeros(2, 2), outside.t());
      return outside.mul(3).t();
    });
    expect(made.map(isDisposed)).toEqual([true, true, false]);
    expect([view.get(0, 0), outside.get(0, 0)]).toEqual([3, 1]);
  });

  it("finds matrices in arrays, objects, collections and cycles, and runs no getter", () => {
    const all = [];
    const make = () => all[all.push(outside.add(all.length)) - 1];
    scope(() => {
      const result = {
        list: [make(), [{ deep: make() }], null, "text"],
        map: new Map([[make(), new Set([make()])]]),
        get trap() {
          throw new Error("ran a getter");
        },
      };
      return Object.assign(result, { self: result });
    });
    expect(all.map((m) => m.get(0, 0))).toEqual([1, 2, 3, 4]);
  });

  it("keeps a factorization and a unitary whole", () => {
    const a = dominant(40);
    let formed;
    const { qr, svd, unitary } = scope(() => {
      const qr = a.mul(2).qr();
      formed = qr.q;
      return { qr, svd: a.svd(), unitary: UnitaryMatrix.identity([32]) };
    });
    expect(qr.q).toBe(formed);
    expect(qr.q.matmul(qr.r).sub(a.mul(2)).norm()).toBeLessThan(1e-11);
    expect(svd.u.norm()).toBeCloseTo(Math.sqrt(40));
    expect(unitary.matrix.trace()).toEqual({ re: 32, im: 0 });
  });

  it("lets a factorization from outside form a part again", () => {
    const cholesky = DMatrix.identity(40, 40).mul(4).cholesky();
    expect(scope(() => cholesky.l.trace())).toBe(80);
    expect(cholesky.l.trace()).toBe(80);
  });

  it("nests: what an inner scope returns belongs to the outer", () => {
    let inner;
    scope(() => {
      inner = scope(() => outside.add(1));
      expect(inner.get(0, 0)).toBe(2);
    });
    expect(isDisposed(inner)).toBe(true);
  });

  it("disposes everything when the body throws, and then stops recording", () => {
    let made;
    const failing = () => {
      made = outside.add(1);
      throw new RangeError("stop");
    };
    expect(() => scope(failing)).toThrow(RangeError);
    const later = outside.add(1);
    scope(() => 0);
    expect([made, later].map(isDisposed)).toEqual([true, false]);
  });

  it("leaves the storage of an outer matrix that grows inside", () => {
    const growing = DMatrix.ones(30, 30);
    scope(() => void growing.resize(90, 90));
    expect(growing.sum()).toBe(900);
  });

  it.each([3, 40])("leaves the result of an Async call at order %i", async (n) => {
    const x = await scope(() => dominant(n).solveAsync(dominant(n)));
    expect(x.trace()).toBeCloseTo(n);
  });

  it("refuses what is no synchronous function", () => {
    for (const body of [undefined, 3, async () => 1]) {
      expect(() => scope(body)).toThrow(ArgumentError);
    }
  });
});

describe.each([3, 80])("{ copy: false } at order %i", (n) => {
  const shared = dominant(n, { shared: true });
  const plain = dominant(n);
  const calls = {
    matmul: (a, b, options) => a.t().matmulAsync(b, options),
    solve: (a, b, options) => a.solveAsync(b, options),
    lstsq: async (a, b, options) => (await a.lstsqAsync(b, options)).x,
    symeigvals: (a, b, options) => a.symeigvalsAsync({ b, ...options }),
    sylvester: (a, b, options) => solveSylvesterAsync(a, b, b, options),
  };

  it.each(Object.entries(calls))("gives %s its usual result", async (_, call) => {
    const result = await call(shared, shared, { copy: false });
    expect(result.toArray()).toEqual((await call(plain, plain, {})).toArray());
    expect(shared.toArray()).toEqual(plain.toArray());
  });

  it.each(Object.entries(calls))("makes %s refuse other operands", async (_, call) => {
    await expect(call(plain, shared, { copy: false })).rejects.toThrow(ArgumentError);
    await expect(call(shared, plain, { copy: false })).rejects.toThrow(/shared/);
    await expect(call(shared, shared, { copy: 0 })).rejects.toThrow(ArgumentError);
  });
});

it("{ copy: false } makes no copy for a pending job", async () => {
  const index = DMatrix.zeros(301, 301, { shared: true });
  const before = process.memoryUsage().arrayBuffers;
  const query = () => index.matmulAsync(index.col(0), { copy: false });
  const pending = Array.from({ length: 40 }, query);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(index.data.byteLength);
  await Promise.all(pending);
});
