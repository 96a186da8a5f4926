// Tells virginica from versicolor irises, by Newton's method on the log-likelihood.
import { DMatrix, DVector } from "householder";
import { flowers, species } from "./iris.js";

const design = DMatrix.ones(100, 1).hcat(flowers.rows(50, 149));
const labels = DVector.fromSlice(species.slice(50).map((kind) => kind - 1));
const weights = DVector.zeros(design.ncols);
const probabilities = () => design.matmul(weights).lazy().neg().exp().add(1).recip().eval();

for (let iteration = 0; iteration < 50; iteration++) {
  const p = probabilities();
  const hessian = design.t().matmul(design.mul(p.mul(p.rsub(1)), { broadcast: true }));
  const step = hessian.solve(design.t().matmul(labels.sub(p)), { assume: "positive-definite" });
  weights.addAssign(step);
  if (step.norm() < 1e-9) break;
}

console.log(`weights: ${[...weights].map((value) => value.toFixed(2)).join(" ")}`);
console.log(`misclassified: ${probabilities().round().ne(labels).countNonzero()} of 100`);
