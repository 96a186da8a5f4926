/** Statistics and machine learning, with a row for each observation. programs.py has the same. */
import { DMatrix, type MatrixView } from "householder";
import { iterate } from "./iterate.js";

const broadcast = { broadcast: true } as const;

/** The softmax of each row. */
export function softmax(x: DMatrix): DMatrix {
  const e = x.sub(x.max("rows")!, broadcast).exped();
  return e.div(e.sum("rows"), broadcast);
}

function squaredDistances(x: MatrixView, y: MatrixView): DMatrix {
  const [xx, yy] = [x.mul(x).sum("rows"), y.mul(y).sum("rows")];
  return x.matmul(y.t()).mul(-2).add(xx, broadcast).add(yy.t(), broadcast);
}

/** The weights of a Gaussian process with a squared-exponential kernel. */
export function gaussianProcess(x: DMatrix, y: DMatrix): DMatrix {
  const kernel = squaredDistances(x, x).mul(-0.5).exped();
  return kernel.add(DMatrix.identity(x.nrows).mul(0.1)).cholesky().solve(y);
}

/** One epoch of a network with a tanh layer, in batches of 64. Gives the last layer's weights. */
export function network(x: DMatrix, y: DMatrix, w1: DMatrix, w2: DMatrix): DMatrix {
  const [size, rate] = [64, 0.1];
  const start = { w1, w2, b1: DMatrix.zeros(1, w1.ncols), b2: DMatrix.zeros(1, w2.ncols) };
  return iterate(x.nrows / size, start, ({ w1, w2, b1, b2 }, i) => {
    const batch = x.rows(i * size, (i + 1) * size - 1);
    const hidden = batch.matmul(w1).add(b1, broadcast).tanhed();
    const output = softmax(hidden.matmul(w2).add(b2, broadcast));
    const d2 = output.sub(y.rows(i * size, (i + 1) * size - 1)).div(size);
    const d1 = d2.matmul(w2.t()).mul(hidden.mul(hidden).rsub(1));
    return {
      w1: w1.sub(batch.t().matmul(d1).mul(rate)),
      w2: w2.sub(hidden.t().matmul(d2).mul(rate)),
      b1: b1.sub(d1.sum("cols").mul(rate)),
      b2: b2.sub(d2.sum("cols").mul(rate)),
    };
  }).w2;
}

/** 10 multiplicative updates of the non-negative factors in V ≈ W H. Gives W. */
export function nmf(v: DMatrix, w: DMatrix, h: DMatrix): DMatrix {
  return iterate(10, { w, h }, ({ w, h: old }) => {
    const h = old.mul(w.t().matmul(v)).div(w.t().matmul(w).matmul(old).add(1e-9));
    return { w: w.mul(v.matmul(h.t())).div(w.matmul(h.matmul(h.t())).add(1e-9)), h };
  }).w;
}

/** The centres after 10 of Lloyd's steps, starting from the first k points. */
export function kMeans(x: DMatrix, k: number): DMatrix {
  return iterate(10, x.rows(0, k - 1).clone(), (centres) => {
    const nearest = squaredDistances(x, centres).argmin("rows");
    const members = DMatrix.identity(k).selectRows(nearest);
    return members.t().matmul(x).div(members.sum("cols").t(), broadcast);
  });
}

/** The weights after 20 steps of gradient descent. */
export function logisticRegression(x: DMatrix, y: DMatrix): DMatrix {
  return iterate(20, DMatrix.zeros(x.ncols, 1), (w) => {
    const predicted = x.matmul(w).neg().exped().add(1).reciped();
    const gradient = x.t().matmul(predicted.sub(y)).div(x.nrows);
    return w.sub(gradient.mul(0.5));
  });
}

/** Ridge regression on standardized columns, by the normal equations. */
export function ridgeRegression(x: DMatrix, y: DMatrix): DMatrix {
  const z = x.sub(x.mean("cols"), broadcast).div(x.std("cols"), broadcast);
  const gram = z.t().matmul(z).add(DMatrix.identity(x.ncols).mul(0.1));
  return gram.solve(z.t().matmul(y.sub(y.mean())));
}

/** For each column of `queries`, the row of the index with the greatest cosine. */
export function embeddingSearch(
  index: DMatrix<"float32">,
  queries: DMatrix<"float32">,
): number[][] {
  return iterate(queries.ncols, [] as number[][], (found, j) => {
    const scores = index.matmul(queries.col(j).normalize());
    return [...found, [scores.argmax()!.row]];
  });
}
