import { Dense, roundoff } from "../../support/dense.js";
import { check, checkOrthonormal, checkRebuilds, checkResidual, logScale } from "../checks.js";
import type { Property } from "../run.js";
import { HERMITIAN_BOUND, SVD_BOUND, unlessOverflowing } from "../spectra.js";
import { Wide } from "../wide.js";

/** With HOUSEHOLDER_TUNING=least the iteration runs at these orders; by default, at the last. */
const ORDERS = [20, 24, 32, 500];

/** Checks that some values are those of the whole decomposition, from place `first`. */
function checkValues(a, values, all, first: number, bound: number) {
  const { re, nrows } = Dense.of(values);
  const wanted = new Dense(nrows, 1, (i) => all.get(first + i));
  const errors = new Wide(new Dense(nrows, 1, (i) => re[i])).minus(new Wide(wanted));
  const scale = logScale(a.dtype, Wide.of(a)) + Math.log2(Math.max(a.nrows, a.ncols));
  checkResidual("the values are the wanted ones", a.dtype, errors, scale, bound);
}

/** Checks A V = U diag(values). */
function checkMaps(a, wide: Wide, v, u, values, bound: number) {
  checkOrthonormal("V", v, bound);
  const residual = wide.times(Wide.of(v)).minus(Wide.of(u).times(Wide.diagonal(values)));
  const scale = logScale(a.dtype, wide, Wide.of(v)) + Math.log2(Math.max(1, v.nrows / u.nrows));
  checkResidual("A V = U Λ", a.dtype, residual, scale, bound);
}

export default [
  {
    name: "symeig-part",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.hermitian(n);
      const all = unlessOverflowing(a, () => a.symeigvals());
      if (!all) return false;
      const count = draw.integer(1, Math.min(n, 10));
      const inner = draw.integer(0, n - count);
      const [options, first] = draw.pick([
        [{ largest: count }, n - count],
        [{ smallest: count }, 0],
        [{ indices: [inner, inner + count - 1] }, inner],
      ] as const);
      const { eigvals, eigvecs } = a.symeig(draw.note("options", options));
      check(eigvals.nrows === count && eigvecs.ncols === count, "there are as many as asked for");
      checkMaps(a, Wide.of(a), eigvecs, eigvecs, eigvals, HERMITIAN_BOUND);
      for (const values of [eigvals, a.symeigvals(options)]) {
        checkValues(a, values, all, first, HERMITIAN_BOUND);
      }
    },
  },
  {
    name: "svd-largest",
    check(draw) {
      const m = draw.size(ORDERS);
      const n = draw.chance(0.5) ? m + draw.integer(0, 3) : draw.size(ORDERS);
      const a = draw.matrix(m, n);
      const all = unlessOverflowing(a, () => a.singularValues());
      if (!all) return false;
      const largest = draw.note("largest", draw.integer(1, Math.min(m, n, 10)));
      const { u, s, v } = a.svd({ largest });
      check(s.nrows === largest, "there are as many as asked for");
      checkMaps(a, Wide.of(a), v, u, s, SVD_BOUND);
      checkMaps(a, Wide.of(a).adjoint(), u, v, s, SVD_BOUND);
      for (const values of [s, a.singularValues({ largest })]) {
        checkValues(a, values, all, 0, SVD_BOUND);
      }
    },
  },
  {
    name: "polar",
    check(draw) {
      const a = draw.matrix(draw.size([24]), draw.size([24]));
      const side = draw.note("side", draw.pick(["right", "left"] as const));
      const result = unlessOverflowing(a, () => a.polar({ side }));
      if (!result) return false;
      const [u, p] = [Wide.of(result.u), Wide.of(result.p)];
      checkOrthonormal("U", a.nrows >= a.ncols ? result.u : result.u.h(), SVD_BOUND);
      const product = side === "left" ? p.times(u) : u.times(p);
      checkRebuilds("A = U P", a.dtype, Wide.of(a), product, SVD_BOUND);
      check(p.minus(p.adjoint()).logNorm === -Infinity, "P is Hermitian");
      const least = p.dense.toMatrix("complex128").symeigvals().get(0);
      const noise = logScale(a.dtype, p) + Math.log2(SVD_BOUND * p.nrows * roundoff(a.dtype));
      check(least >= 0 || Math.log2(-least) + p.exponent <= noise, "P is semidefinite");
    },
  },
] satisfies Property[];
