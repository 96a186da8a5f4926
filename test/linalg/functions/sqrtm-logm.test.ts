import { ArgumentError, complex, DTypeError, LimitError, SingularMatrixError } from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, isComplexType, residualRatio, roundoff } from "../../support/dense.js";
import * as m from "./support.js";

const ORDERS = [1, 2, 3, 16, 17, 35, 70];

/** The binomial coefficient of ½ over k. */
const halfChoose = (k: number) => (k === 0 ? 1 : (halfChoose(k - 1) * (1.5 - k)) / k);

describe.each(FLOATS)("in %s", (dtype) => {
  const sqrtm = (a: Dense) => a.toMatrix(dtype).sqrtm();
  const logm = (a: Dense) => a.toMatrix(dtype).logm();
  const isSingle = roundoff(dtype) > 1e-10;
  const squareRatio = (a: Dense) => {
    const x = Dense.of(sqrtm(a));
    return residualRatio(a, x.times(x), dtype);
  };

  test.each(ORDERS)("sqrtm finds the principal root at order %i", (n) => {
    const root = Dense.of(m.around(dtype, n, 2));
    const got = sqrtm(root.times(root));
    expect(got.dtype).toBe(dtype);
    expect(m.ulps(got, root)).toBeLessThan(30 * n);
  });

  test.each(ORDERS)("logm undoes expm at order %i, near the identity and far", (n) => {
    for (const size of [1e-5, 1e-3, 0.015, 0.05, 0.1, 0.2, 0.35, 2]) {
      const log = Dense.of(m.around(dtype, n, 0)).scaled(size);
      const got = log.toMatrix(dtype).expm().logm();
      expect(m.ulps(got, log) * Math.min(1, log.norm())).toBeLessThan(30 * n);
    }
  });

  test("a Jordan block, plain, transposed and disguised", () => {
    const block = m.jordan(7, 4);
    const root = m.toeplitz(7, (k) => (2 * halfChoose(k)) / 4 ** k);
    const log = m.toeplitz(7, (k) => (k === 0 ? Math.log(4) : -((-1 / 4) ** k) / k));
    for (const [f, want] of [
      [sqrtm, root],
      [logm, log],
    ] as const) {
      expect(m.ulps(f(block), want)).toBeLessThan(30);
      expect(m.ulps(f(block.adjoint()), want.adjoint())).toBeLessThan(30);
      expect(m.ulps(f(m.disguised(block)), m.disguised(want))).toBeLessThan(100);
    }
  });

  test("the identity gives exactly itself and zero", () => {
    expect(m.ulps(sqrtm(Dense.identity(4)), Dense.identity(4))).toBe(0);
    expect(Dense.of(logm(Dense.identity(4))).norm()).toBe(0);
  });

  test("strongly non-normal matrices keep each element", () => {
    const [big, small] = [2 ** 30, 2 ** -30];
    const a = m.rowsOf([
      [1, big, 0],
      [0, 1, big],
      [0, 0, 1],
    ]);
    const log = m.rowsOf([
      [0, big, -(big ** 2) / 2],
      [0, 0, big],
      [0, 0, 0],
    ]);
    expect(m.elementUlps(logm(a), log)).toBeLessThan(30);
    const root = m.rowsOf([
      [small, big / 2],
      [0, small],
    ]);
    expect(m.elementUlps(sqrtm(m.jordan(2, small ** 2)), root)).toBeLessThan(4);
  });

  test("close eigenvalues do not cancel in logm", () => {
    const gap = 2 ** -20;
    const log = m.rowsOf([
      [0, (3e4 * Math.log1p(gap)) / gap],
      [0, Math.log1p(gap)],
    ]);
    expect(
      m.elementUlps(
        logm(
          m.rowsOf([
            [1, 3e4],
            [0, 1 + gap],
          ]),
        ),
        log,
      ),
    ).toBeLessThan(4);
  });

  test("huge and tiny norms", () => {
    const root = Dense.of(m.around(dtype, 5, 2));
    const log = Dense.of(logm(root));
    for (const exponent of isSingle ? [-55, 55] : [-500, 500]) {
      const a = root.times(root).scaled(4 ** exponent);
      expect(m.ulps(sqrtm(a), root.scaled(2 ** exponent))).toBeLessThan(150);
      const want = log.scaled(2).plus(Dense.identity(5), exponent * Math.log(4));
      expect(m.ulps(logm(a), want)).toBeLessThan(150);
    }
  });

  test("a badly scaled matrix is not taken for singular", () => {
    const tiny = 2 ** -80;
    const a = m.rowsOf([
      [5, 4, 0],
      [4, 5, 0],
      [0, 0, tiny],
    ]);
    expect(Dense.of(sqrtm(a)).get(2, 2).re).toBe(2 ** -40);
    expect(Dense.of(logm(a)).get(2, 2).re).toBeCloseTo(Math.log(tiny), 4);
  });

  // The last angle is as near to π as the dtype can tell.
  test.each([2, 3, Math.PI - 1e-3, Math.PI - (isSingle ? 1e-7 : 0)])(
    "a rotation by %d",
    (angle) => {
      // A complex Schur form finds the two eigenvalues with separate errors.
      if (isComplexType(dtype) && Math.PI - angle < 1e-3) {
        expect(
          residualRatio(m.rotation(angle), Dense.of(logm(m.rotation(angle)).expm()), dtype),
        ).toBeLessThan(30);
        return;
      }
      const limit = isComplexType(dtype) ? 30 / (Math.PI - angle) : 8;
      expect(m.ulps(sqrtm(m.rotation(angle)), m.rotation(angle / 2))).toBeLessThan(limit);
      const log = m.rowsOf([
        [0, -angle],
        [angle, 0],
      ]);
      expect(m.ulps(logm(m.rotation(angle)), log)).toBeLessThan(limit);
    },
  );

  test("expm undoes logm for [[30, 20], [-50, -30]]", () => {
    const a = m.rowsOf([
      [30, 20],
      [-50, -30],
    ]);
    const log = Dense.identity(2)
      .scaled(Math.log(10))
      .plus(a, Math.PI / 20);
    expect(m.ulps(logm(a), log)).toBeLessThan(100);
    expect(m.ulps(logm(a).expm(), a)).toBeLessThan(300);
  });

  test("a singular matrix whose zero eigenvalue is not defective has a root", () => {
    expect(Dense.of(sqrtm(new Dense(3, 3))).norm()).toBe(0);
    expect(m.ulps(sqrtm(m.diagonal(0, 4, 0)), m.diagonal(0, 2, 0))).toBeLessThan(4);
    // Its own principal root; other roots differ in the corner.
    const projector = m.rowsOf([
      [0, 1, 1],
      [0, 1, 1],
      [0, 0, 0],
    ]);
    expect(m.ulps(sqrtm(projector), projector)).toBeLessThan(30);
    for (const n of [2, 3, 4, 9, 40])
      expect(squareRatio(new Dense(n, n, () => 1))).toBeLessThan(30);
    for (let seed = 0; seed < 40; seed++) {
      const factor = m.random(dtype, 4 + (seed % 17), 1 + (seed % 3), seed);
      expect(squareRatio(factor.times(factor.adjoint()))).toBeLessThan(30);
    }
  });

  test("a defective zero eigenvalue has no root", () => {
    const hidden = [2, 3, 4].flatMap((n) =>
      [1, 2, 3, 4].map((s) => m.disguised(m.jordan(n, 0), s)),
    );
    for (const a of [
      m.jordan(2, 0),
      m.jordan(5, 0).adjoint(),
      m.rowsOf([
        [2, 4],
        [-1, -2],
      ]),
      ...hidden,
    ]) {
      expect(() => sqrtm(a)).toThrow(SingularMatrixError);
    }
    expect(() => sqrtm(m.jordan(2, 0))).toThrow(/no principal square root/);
  });

  test("a singular matrix has no logarithm", () => {
    const counting = new Dense(3, 3, (i, j) => 3 * i + j + 1);
    for (const a of [
      new Dense(1, 1),
      m.diagonal(1, 0),
      m.rowsOf([
        [1, 2],
        [2, 4],
      ]),
      counting,
    ]) {
      expect(() => logm(a)).toThrow(SingularMatrixError);
      expect(() => logm(a)).toThrow(/singular.*no principal logarithm/);
    }
  });

  test("a result beyond the dtype is refused", () => {
    const a = m.toeplitz(5, (k) => [1, isSingle ? 1e30 : 1e200][k] ?? 0);
    expect(() => sqrtm(a)).toThrow(LimitError);
    expect(() => logm(a)).toThrow(LimitError);
    // Here it is the Schur form that overflows.
    expect(() => sqrtm(new Dense(3, 3, () => (isSingle ? 3e38 : 1.7e308)))).toThrow(LimitError);
  });

  test("a defective negative eigenvalue that rounding scatters is refused", () => {
    for (const n of [2, 3, 4]) {
      for (let seed = 1; seed < 6; seed++) {
        const a = m.disguised(m.jordan(n, -1), seed);
        // Only a Schur form that finds the eigenvalue unscattered can give a result.
        const { im } = Dense.of(a.toMatrix(dtype).schur().eigvals);
        const isScattered = im.some((part) => part < -100 * roundoff(dtype));
        for (const [f, undo] of [
          [sqrtm, (x) => x.matmul(x)],
          [logm, (x) => x.expm()],
        ] as const) {
          if (!isComplexType(dtype)) expect(() => f(a)).toThrow(DTypeError);
          else if (isScattered) expect(() => f(a)).toThrow(ArgumentError);
          else expect(m.ulps(undo(f(a)), a)).toBeLessThan(1000);
        }
      }
    }
  });

  test.runIf(isComplexType(dtype))("an exact defective negative eigenvalue has both", () => {
    for (const n of [2, 3, 4]) {
      const a = m.jordan(n, -1);
      const root = new Dense(n, n, (i, j) =>
        m.imaginary(j < i ? 0 : (-1) ** (j - i) * halfChoose(j - i)),
      );
      const log = new Dense(n, n, (i, j) =>
        i === j ? m.imaginary(Math.PI) : j < i ? 0 : -1 / (j - i),
      );
      expect(m.ulps(sqrtm(a), root)).toBeLessThan(30);
      expect(m.ulps(logm(a), log)).toBeLessThan(30);
    }
  });

  test("a product of semidefinite matrices has a root, though its zero is ill conditioned", () => {
    const a = m.rowsOf([
      [-4, 15, -12],
      [-19, 60, -47],
      [3, 0, -1],
    ]);
    // The polynomial that is √x at the roots of x (x² − 55 x + 25).
    const [sum, product] = [Math.sqrt(55 + 2 * 5), 5];
    const root = a
      .scaled(55 + product)
      .minus(a.times(a))
      .scaled(1 / (sum * product));
    expect(squareRatio(a)).toBeLessThan(30);
    // A zero that rounding moves up by δ moves the root by a multiple of √δ.
    expect(m.ulps(sqrtm(a), root)).toBeLessThan(100 / Math.sqrt(roundoff(dtype)));
  });

  test("a positive definite matrix whose least eigenvalues drown in rounding has a root", () => {
    for (let seed = 0; seed < 20; seed++) {
      const [n, factor] = [3 + seed, m.random(dtype, 3 + seed, 30, seed)];
      const gram = factor.times(factor.adjoint());
      const grade = (i: number) => 2 ** (-2 * ((7 * i) % n));
      const a = new Dense(n, n, (i, j) => {
        const { re, im } = gram.get(i, j);
        return complex(re * grade(i) * grade(j), im * grade(i) * grade(j));
      });
      expect(squareRatio(a)).toBeLessThan(30);
    }
  });

  test("a matrix of subnormal numbers has an accurate root and logarithm", () => {
    const exponent = isSingle ? -72 : -535;
    const root = m.rowsOf([
      [3, 1],
      [-1, 2],
    ]);
    const a = root.times(root).scaled(4 ** exponent);
    expect(m.ulps(sqrtm(a), root.scaled(2 ** exponent))).toBeLessThan(30);
    const log = Dense.of(logm(root)).plus(Dense.identity(2), exponent * Math.LN2);
    expect(m.ulps(logm(a), log.scaled(2))).toBeLessThan(30);
  });

  test.runIf(!isComplexType(dtype))("a negative eigenvalue's error names astype", () => {
    for (const a of [
      m.diagonal(-1),
      m.diagonal(-1, -1),
      m.rowsOf([
        [1, 2],
        [3, 4],
      ]),
    ]) {
      for (const f of [sqrtm, logm]) {
        expect(() => f(a)).toThrow(DTypeError);
        expect(() => f(a)).toThrow(isSingle ? 'astype("complex64")' : 'astype("complex128")');
      }
    }
  });

  test.runIf(!isComplexType(dtype))(
    "negative eigenvalues beside a zero are not taken for it",
    () => {
      for (const a of [
        m.rowsOf([
          [-1, 1, 0],
          [1, -1, 0],
          [0, 0, -1],
        ]),
        m.disguised(m.diagonal(0, -1, -2, -3, -4, -8)),
      ]) {
        expect(() => sqrtm(a)).toThrow(DTypeError);
        expect(() => sqrtm(a)).toThrow("astype");
      }
    },
  );

  test.runIf(isComplexType(dtype))("negative eigenvalues take the upper side of the cut", () => {
    const values = m.diagonal(-4, -4, 9, -1, 1);
    const [i, pi] = [m.imaginary(1), m.imaginary(Math.PI)];
    const root = m.diagonal(m.imaginary(2), m.imaginary(2), 3, i, 1);
    const log4 = complex(Math.log(4), Math.PI);
    const log = m.diagonal(log4, log4, Math.log(9), pi, 0);
    expect(m.ulps(values.toMatrix(dtype).conj().sqrtm(), root)).toBeLessThan(4);
    for (let seed = 1; seed < 9; seed++) {
      const phases = m.diagonal(1, i, complex(0.6, 0.8), -1, complex(0.8, -0.6));
      const hide = (a: Dense) => phases.times(m.disguised(a, seed)).times(phases.adjoint());
      expect(m.ulps(sqrtm(hide(values)), hide(root))).toBeLessThan(150);
      expect(m.ulps(logm(hide(values)), hide(log))).toBeLessThan(150);
    }
  });

  test.runIf(isComplexType(dtype))("close eigenvalues on both sides of the cut", () => {
    const gap = 2 ** -10;
    const a = m.rowsOf([
      [complex(-1, gap), 1],
      [0, complex(-1, -gap)],
    ]);
    const [size, angle] = [Math.log1p(gap * gap) / 2, Math.atan2(gap, -1)];
    const log = m.rowsOf([
      [complex(size, angle), angle / gap],
      [0, complex(size, -angle)],
    ]);
    expect(m.elementUlps(logm(a), log)).toBeLessThan(8);
  });
});
