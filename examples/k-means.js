// Clusters the irises with Lloyd's algorithm, written as matrix products.
import { DMatrix } from "householder";
import { flowers } from "./iris.js";

let centres = flowers.selectRows([0, 50, 100]);
let members = DMatrix.zeros(flowers.nrows, centres.nrows);

for (;;) {
  // ‖x − c‖² less ‖x‖², which is the same for every centre.
  const distances = flowers
    .matmul(centres.t(), { alpha: -2 })
    .add(centres.norms("rows").powi(2).t(), { broadcast: true });
  const nearest = DMatrix.identity(centres.nrows).selectRows(distances.argmin("rows"));
  if (nearest.equals(members)) break;

  members = nearest;
  centres = members.t().matmul(flowers).div(members.sum("cols").t(), { broadcast: true });
}

console.log(`cluster sizes: ${[...members.sum("cols")].join(" ")}`);
console.log(`sum of squares: ${(flowers.sub(members.matmul(centres)).norm() ** 2).toFixed(2)}`);
