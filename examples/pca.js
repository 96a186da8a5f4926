// Standardizes the iris measurements, and finds their principal components.
import { flowers } from "./iris.js";

const standardized = flowers
  .sub(flowers.mean("cols"), { broadcast: true })
  .div(flowers.std("cols"), { broadcast: true });
const { s, v } = standardized.svd();

const variances = s.mul(s);
const shares = variances.div(variances.sum());
console.log(`variance explained: ${[...shares].map((share) => share.toFixed(4)).join(" ")}`);
console.log("The first three flowers on the first two components:");
console.log(standardized.rows(0, 2).matmul(v.cols(0, 1)));
