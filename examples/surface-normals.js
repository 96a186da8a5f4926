// Finds the normal at each point of a cloud: the direction in which its neighbours vary least.
import { DMatrix, MatrixBatch } from "householder";

const COUNT = 20000;
const NEIGHBOURS = 16;
const CELL = 0.25;

// A torus, whose true normals are known, as a scanner with a little noise would see it.
const angles = DMatrix.fromUniformRandom(0, 2 * Math.PI, 2, COUNT, { seed: 1 });
const cloud = DMatrix.fromNormalRandom(0, 0.001, 3, COUNT, { seed: 2 });
const truth = DMatrix.zeros(3, COUNT);
for (let i = 0; i < COUNT; i++) {
  const [u, v] = angles.col(i);
  const normal = [Math.cos(u) * Math.cos(v), Math.sin(u) * Math.cos(v), Math.sin(v)];
  const centre = [2 * Math.cos(u), 2 * Math.sin(u), 0];
  normal.forEach((part, axis) => {
    truth.set(axis, i, part);
    cloud.set(axis, i, cloud.get(axis, i) + centre[axis] + 0.7 * part);
  });
}

/** @type {Map<string, number[]>} The points in each cell of a grid. */
const cells = new Map();
for (let i = 0; i < COUNT; i++) {
  const key = Array.from(cloud.col(i), (x) => Math.floor(x / CELL)).join();
  cells.set(key, [...(cells.get(key) ?? []), i]);
}

// The nearest neighbours of a point lie in the 27 cells around it.
const nearest = new Int32Array(NEIGHBOURS * COUNT);
const steps = [-1, 0, 1].flatMap((x, _, all) => all.flatMap((y) => all.map((z) => [x, y, z])));
for (const [key, own] of cells) {
  const [x, y, z] = key.split(",").map(Number);
  const around = steps.flatMap(([i, j, k]) => cells.get([x + i, y + j, z + k].join()) ?? []);
  const others = cloud.selectCols(around);
  // Squared distances, less a term that is the same down each column.
  const distances = others
    .t()
    .matmul(cloud.selectCols(own))
    .mul(-2)
    .add(others.mul(others).sum("cols").t(), { broadcast: true });
  const { indices } = distances.topK(NEIGHBOURS, "cols", { smallest: true });
  own.forEach((point, j) =>
    nearest.set(
      indices.colSlice(j).map((i) => around[i]),
      point * NEIGHBOURS,
    ),
  );
}

// One 3×16 patch for each point, then one 3×3 eigenproblem for each patch.
const patches = MatrixBatch.wrap(cloud.selectCols(nearest).data, COUNT, 3, NEIGHBOURS);
const means = patches.matmul(DMatrix.ones(NEIGHBOURS, 1).div(NEIGHBOURS));
const centred = patches.sub(means, { broadcast: true });
const { eigvecs } = centred.matmul(centred.transpose()).symeig();
const normals = DMatrix.wrap(eigvecs.matmul([1, 0, 0]).data, 3, COUNT);

// A normal is known only up to its sign.
const cosines = normals.mul(truth).sum("cols");
const errors = cosines.map((cosine) => (Math.acos(Math.min(1, Math.abs(cosine))) * 180) / Math.PI);
console.log(`${COUNT} normals`);
console.log(
  `error in degrees: median ${errors.median().toFixed(2)}, worst ${errors.max()?.toFixed(2)}`,
);
