// Fits a Gaussian process to noisy samples of sin(x), and predicts with error bars.
import { DMatrix, DVector } from "householder";

const NOISE = 0.05;

/**
 * The squared-exponential kernel between two sets of points.
 * @param {DVector} a
 * @param {DVector} b
 */
const kernel = (a, b) => a.sub(b.t(), { broadcast: true }).powi(2).scale(-0.5).exp();

const inputs = DMatrix.fromUniformRandom(0, 6, 80, 1, { seed: 1 });
const samples = inputs.sined().add(DMatrix.fromNormalRandom(0, NOISE, 80, 1, { seed: 2 }));
const covariance = kernel(inputs, inputs);
covariance.diagonalMut().shift(NOISE ** 2);
const factors = covariance.cholesky();

const queries = DVector.fromSlice([1, 2.5, 4, 12]);
const cross = kernel(inputs, queries);
const means = cross.t().matmul(factors.solve(samples));
const whitened = factors.l.solveTriangular(cross, { lower: true });
const deviations = whitened.mul(whitened).sum("cols").rsub(1).sqrt();

for (const [i, , x] of queries.entries()) {
  console.log(`f(${x}) = ${means.get(i).toFixed(3)} ± ${deviations.get(i).toFixed(3)}`);
}
