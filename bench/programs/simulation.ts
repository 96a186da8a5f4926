/** Iterations of numerical analysis and control. programs.py has the same in NumPy. */
import { DMatrix } from "householder";
import { iterate } from "./iterate.js";

/** 50 steps towards the solution of A x = b, for a positive definite A. */
export function conjugateGradients(a: DMatrix, b: DMatrix): DMatrix {
  const start = { x: DMatrix.zeros(b.nrows, 1), r: b, p: b, rho: b.dot(b) };
  return iterate(50, start, ({ x, r, p, rho }) => {
    const q = a.matmul(p);
    const alpha = rho / p.dot(q);
    const residual = r.sub(q.mul(alpha));
    const next = residual.dot(residual);
    return { x: x.add(p.mul(alpha)), r: residual, p: residual.add(p.mul(next / rho)), rho: next };
  }).x;
}

/** 20 Jacobi sweeps of Laplace's equation, with the edges held. */
export function stencil(grid: DMatrix): DMatrix {
  const last = grid.nrows - 1;
  return iterate(20, grid.clone(), (u) => {
    const sum = u
      .subview(0, last - 2, 1, last - 1)
      .add(u.subview(2, last, 1, last - 1))
      .add(u.subview(1, last - 1, 0, last - 2))
      .add(u.subview(1, last - 1, 2, last));
    return u.setSubview(1, last - 1, 1, last - 1, sum.mul(0.25));
  });
}

/** The last state of a Kalman filter, for one measurement in each column of `z`. */
export function kalman(f: DMatrix, h: DMatrix, q: DMatrix, r: DMatrix, z: DMatrix): DMatrix {
  const identity = DMatrix.identity(f.nrows);
  return iterate(z.ncols, { x: DMatrix.zeros(f.nrows, 1), p: identity }, (state, t) => {
    const x = f.matmul(state.x);
    const p = f.matmul(state.p).matmul(f.t()).add(q);
    const s = h.matmul(p).matmul(h.t()).add(r);
    const gain = s.solve(h.matmul(p)).t();
    return {
      x: x.add(gain.matmul(z.col(t).sub(h.matmul(x)))),
      p: identity.sub(gain.matmul(h)).matmul(p),
    };
  }).x;
}

/** PageRank by 20 steps of the power method. */
export function pageRank(links: DMatrix): DMatrix {
  const n = links.nrows;
  const transitions = links.div(links.sum("cols"), { broadcast: true });
  return iterate(20, DMatrix.ones(n, 1).div(n), (rank) => {
    const next = transitions
      .matmul(rank)
      .mul(0.85)
      .add(0.15 / n);
    return next.div(next.sum());
  });
}

/** An orthonormal basis by modified Gram–Schmidt, a column at a time. */
export function gramSchmidt(a: DMatrix): DMatrix {
  return iterate(a.ncols, DMatrix.zeros(a.nrows, a.ncols), (q, j) => {
    let v = a.col(j).clone();
    for (let k = 0; k < j; k++) v = v.sub(q.col(k).mul(q.col(k).dot(v)));
    return q.setCol(j, v.div(v.norm()));
  });
}
