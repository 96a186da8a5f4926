// Finds the ten vectors nearest to a query, by cosine, among 100,000 of 384 dimensions.
import { DMatrix } from "householder";

const [COUNT, WIDTH] = [100_000, 384];
const dtype = "float32";

// One vector after another, as a model or a file gives them.
const data = DMatrix.fromUniformRandom(-1, 1, WIDTH, COUNT, { dtype, seed: 1 }).data;
const index = DMatrix.wrap(data, COUNT, WIDTH, { order: "row" }); // no copy
const lengths = index.norms("rows");

const noise = DMatrix.fromNormalRandom(0, 0.1, WIDTH, 1, { dtype, seed: 2 });
const query = index.row(12_345).t().add(noise);
const { values, indices } = index.matmul(query.normalize()).div(lengths).topK(10);

for (const [rank, , row] of indices.entries()) console.log(`${row} ${values.get(rank).toFixed(3)}`);
