// Runs in a project that has installed the package, on any runtime: one check for each family of
// native kernels, at sizes that reach the addon. Prints the back end as JSON.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import * as root from "householder";
import { ddot, dnrm2, dznrm2 } from "householder/blas";
import { formatCsv, parseCsv, readNpz, writeNpz } from "householder/io";
import { dgeqrf, dpotrf } from "householder/lapack";
import { UnitaryMatrix } from "householder/quantum";

const { backendInfo, DMatrix, SingularMatrixError } = root;
const n = 170;

function assertClose(name, actual, expected, tolerance) {
  const error = actual.sub(expected).norm() / expected.norm();
  assert.ok(error < tolerance, `${name} in ${actual.dtype}: relative error ${error}`);
}

const require = createRequire(import.meta.url);
assert.equal(require("householder").DMatrix, DMatrix);
assert.equal(require("householder/quantum").UnitaryMatrix, UnitaryMatrix);

for (const [dtype, tolerance] of [
  ["float64", 1e-11],
  ["complex64", 2e-3],
]) {
  const identity = DMatrix.identity(n, n, { dtype });
  const a = DMatrix.fromUniformRandom(-1, 1, n, n, { dtype, seed: 1 }).add(identity.scaled(20));
  const gram = a.matmul(a.h());
  const diagonal = (values) => DMatrix.fromDiag([...values], { dtype });
  const check = (name, actual, expected) => assertClose(name, actual, expected, tolerance);

  check("solve", a.matmul(await a.solveAsync(gram)), gram);
  check("inverse", a.matmul(a.inverse()), identity);
  const { l } = gram.cholesky();
  check("cholesky", l.matmul(l.h()), gram);
  const { q, r } = a.qr();
  check("qr", q.matmul(r), a);
  const { u, s, v } = await a.svdAsync();
  check("svd", u.matmul(diagonal(s)).matmul(v.h()), a);
  const { eigvals, eigvecs } = gram.symeig();
  check("symeig", eigvecs.matmul(diagonal(eigvals)), gram.matmul(eigvecs));
  const schur = a.schur();
  check("schur", schur.q.matmul(schur.t).matmul(schur.q.h()), a);
  check("logm and expm", a.logm().expm(), a);
}

const x = DMatrix.fromUniformRandom(-9, 9, 400, 400, { seed: 2 });
const mapped = (f) => DMatrix.wrap(x.data.map(f), 400, 400);
assertClose("sin", x.sined(), mapped(Math.sin), 1e-15);
assertClose(
  "fused",
  x.lazy().exp().add(x).eval(),
  mapped((value) => Math.exp(value) + value),
  1e-15,
);
assert.deepEqual(x.sorted("all").data, x.data.slice().sort());
assert.equal(x.transpose().get(3, 397), x.get(397, 3));
assert.equal(
  x.max(),
  x.data.reduce((a, b) => Math.max(a, b)),
);
assert.ok(Math.abs(x.sum() - x.data.reduce((a, b) => a + b)) < 1e-8);
const whole = DMatrix.fromValue(2n ** 40n, 40, 40, { dtype: "int128" });
assert.equal(whole.matmul(whole).get(1, 2), 40n * 2n ** 80n);

assert.equal(ddot(2, Float64Array.of(1, 2), 1, Float64Array.of(3, 4), 1), 11);
// Some of OpenBLAS's arm64 kernels take tiny vectors for zero, in LAPACK's calls too.
const tiny = Float64Array.of(3e-305, 0, 0, 4e-305);
const norms = [dnrm2(4, tiny, 1), dznrm2(2, tiny, 1)];
dgeqrf(4, 1, tiny, 4, new Float64Array(1));
for (const norm of [...norms, -tiny[0]]) assert.ok(Math.abs(norm / 5e-305 - 1) < 1e-14, `${norm}`);
assert.equal(dpotrf("L", 1, Float64Array.of(-1), 1).info, 1);
assert.ok(UnitaryMatrix.isUnitary(UnitaryMatrix.random([2, 3], { seed: 1 }).matrix));
assert.ok(parseCsv(formatCsv(x)).equals(x));
await writeNpz("smoke.npz", { x });
assert.ok((await readNpz("smoke.npz")).x.equals(x));
await assert.rejects(DMatrix.ones(n, n).inverseAsync(), SingularMatrixError);

console.log(JSON.stringify(backendInfo()));
