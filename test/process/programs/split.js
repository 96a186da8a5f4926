// In "lapack" mode on one thread a raw routine is OpenBLAS's own, whole. That is the reference
// for the same call cut over several.
import assert from "node:assert/strict";
import { configure, DMatrix, setNumThreads } from "householder";
import * as blas from "householder/blas";
import * as lapack from "householder/lapack";

const DTYPES = { s: "float32", d: "float64", c: "complex64", z: "complex128" };

/** Every string that takes one letter from each group, as arrays. */
const choices = (...groups) =>
  groups.reduce((all, group) => all.flatMap((rest) => [...group].map((c) => [...rest, c])), [[]]);

/** The argument lists to try for each routine of precision `p`, with m, n and k for sizes. */
function* callsOf(p, m, n, k) {
  const [dtype, isComplex] = [DTYPES[p], "cz".includes(p)];
  const ld = Math.max(m, n, k) + 3;
  const random = (seed) => DMatrix.fromUniformRandom(-1, 1, ld, ld, { dtype, seed });
  const dominant = random(1).add(DMatrix.identity(ld, ld, { dtype }).scaled(2 * ld));
  const definite = dominant.add(dominant.h());
  const [a, b, c] = [random(2).scaled(1 / ld), random(3), random(4)].map(({ data }) => data);
  const [alpha, beta] = isComplex
    ? [
        { re: 0.5, im: -1 },
        { re: -2, im: 0.25 },
      ]
    : [0.5, -2];
  const [d, h] = [dominant.data, isComplex ? "he" : "sy"];
  const pivots = Int32Array.from({ length: ld }, (_, i) => Math.min(n, i + 1 + (i % 5)));
  const spoilt = (matrix, value) => {
    const copy = matrix.clone();
    copy.set(n - 9, n - 9, value);
    return copy.data;
  };
  const singular = random(5);
  for (let i = 0; i < ld; i++) singular.set(i, Math.min(m, n) - 9, 0);

  for (const [incx, incy] of [
    [1, 1],
    [-2, 3],
    [2, -1],
  ]) {
    yield ["axpy", m * 9, alpha, b, incx, c, incy];
    yield [isComplex ? "gerc" : "ger", m, n, alpha, b, incx, b, incy, c, ld];
    for (const trans of "NTC") yield ["gemv", trans, m, n, alpha, b, ld, b, incx, beta, c, incy];
    for (const uplo of "UL") yield [`${h}mv`, uplo, n, alpha, b, ld, b, incx, beta, c, incy];
  }
  for (const ops of choices("NTC", "NTC"))
    yield ["gemm", ...ops, m, n, k, alpha, a, ld, b, ld, beta, c, ld];
  for (const kind of new Set(["sy", h])) {
    const [scale, keep] = kind === "he" ? [0.5, -2] : [alpha, beta];
    for (const form of choices("LR", "UL"))
      yield [`${kind}mm`, ...form, m, n, alpha, a, ld, b, ld, beta, c, ld];
    for (const form of choices("UL", kind === "he" ? "NC" : isComplex ? "NT" : "NTC")) {
      yield [`${kind}rk`, ...form, n, k, scale, b, ld, keep, c, ld];
      yield [`${kind}r2k`, ...form, n, k, alpha, d, ld, b, ld, keep, c, ld];
    }
  }
  for (const form of choices("LR", "UL", "NTC", "NU")) {
    for (const name of ["trmm", "trsm"])
      yield [name, ...form, m, n, alpha, form[3] === "U" ? a : d, ld, c, ld];
  }
  for (const matrix of [b, singular.data]) yield ["getrf", m, n, matrix, ld, pivots];
  yield ["gesv", n, k, d, ld, pivots, c, ld];
  for (const trans of "NTC") yield ["getrs", trans, n, k, d, ld, pivots, c, ld];
  for (const uplo of "UL") {
    yield ["potrf", uplo, n, definite.data, ld];
    yield ["potrf", uplo, n, spoilt(definite, -1), ld];
    yield ["lauum", uplo, n, definite.data, ld];
    for (const [diag, matrix] of [
      ["U", a],
      ["N", d],
      ["N", spoilt(dominant, 0)],
    ]) {
      yield ["trtri", uplo, diag, n, matrix, ld];
      yield ["trtrs", uplo, "C", diag, n, k, matrix, ld, c, ld];
    }
  }
}

function outcomeOn(threads, name, args) {
  setNumThreads(threads);
  const copies = args.map((arg) => (ArrayBuffer.isView(arg) ? arg.slice() : arg));
  const info = (blas[name] ?? lapack[name])(...copies)?.info;
  // What a failed Cholesky factorization leaves behind is unspecified.
  const arrays = info > 0 && name.endsWith("potrf") ? [] : copies.filter(ArrayBuffer.isView);
  return { info, arrays };
}

/** Run it with the thresholds at their least. */
export function cutCallsAgree() {
  configure({ algorithms: "lapack" });
  for (const [p, threads, ...sizes] of [..."sdcz"].flatMap((p) => [
    [p, 2, 53, 75, 41],
    [p, 6, 90, 61, 70],
  ])) {
    for (const [family, ...args] of callsOf(p, ...sizes)) {
      const label = `${p}${family}(${args.filter((arg) => typeof arg !== "object")}) on ${threads}`;
      const [whole, cut] = [1, threads].map((count) => outcomeOn(count, p + family, args));
      assert.equal(cut.info, whole.info, label);
      whole.arrays.forEach((expected, position) => {
        let [error, size] = [0, 0];
        for (let i = 0; i < expected.length; i++) {
          error = Math.max(error, Math.abs(cut.arrays[position][i] - expected[i]));
          size = Math.max(size, Math.abs(expected[i]));
        }
        const epsilon = "sc".includes(p) ? 2 ** -23 : 2 ** -52;
        assert.ok(error <= 4 * sizes[1] * epsilon * size, `${label}: off by ${error / size}`);
      });
    }
  }
}
