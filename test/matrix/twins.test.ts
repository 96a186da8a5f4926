import { DMatrix, MatrixView } from "householder";
import { describe, expect, test } from "vitest";

const twinsOf = (prototype: object) =>
  Object.getOwnPropertyNames(prototype)
    .filter((name) => name.endsWith("Async"))
    .map((name) => name.slice(0, -"Async".length));

const WITH_OPERAND = /^(matmul|solve|solveTriangular|lstsq|nnls|update|downdate|applyQ)$/;

/** Compares a method with its twin, whose signal must make no difference. */
async function expectAgreement(owner: object, name: string, b: MatrixView<never>) {
  const others = { matrixPower: () => [-3], qz: () => [(owner as MatrixView<never>).h()] };
  const args = WITH_OPERAND.test(name) ? [b] : (others[name]?.() ?? []);
  const { signal } = new AbortController();
  const wanted = owner[name](...args);
  expect(await owner[`${name}Async`](...args), name).toStrictEqual(wanted);
  expect(await owner[`${name}Async`](...args, { signal }), name).toStrictEqual(wanted);
}

describe.each(["float64", "float32", "complex128", "complex64"] as const)("%s", (dtype) => {
  test.each([1, 2, 3, 4, 5, 8, 17])("twins give the same bits at order %i", async (n) => {
    const random = (ncols, seed) => DMatrix.fromNormalRandom(0, 1, n, ncols, { dtype, seed });
    const x = random(n, n);
    const a = x.h().matmul(x).add(DMatrix.identity(n, { dtype }));
    const b = random(2, 99) as never;
    const names = twinsOf(MatrixView.prototype);
    expect(names).toContain("pinv");
    for (const name of names) {
      if (name === "nnls" && dtype.startsWith("complex")) continue;
      await expectAgreement(a, name, b);
      if (!/^(cholesky|sqrtm|logm)/.test(name)) await expectAgreement(x.t(), name, b);
    }
    for (const factors of [x.lu(), a.cholesky(), a.ldl(), x.qr(), x.lq()]) {
      for (const name of twinsOf(Object.getPrototypeOf(factors))) {
        await expectAgreement(factors, name, name === "downdate" ? (x.h() as never) : b);
      }
    }
  });
});

test("a call that a shortcut answers can still be aborted at once", async () => {
  const controller = new AbortController();
  const a = DMatrix.identity(20);
  const pending = a.solveAsync(a, { signal: controller.signal });
  controller.abort();
  await expect(pending).rejects.toBe(controller.signal.reason);
});
