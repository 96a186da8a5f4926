// Usage: job.js OPERATION ORDER CALLS. Times each call, and prints a line of JSON from each process.
import { DistributedMatrix, Grid } from "householder/cluster";

const operation = process.argv[2];
const [n, calls] = process.argv.slice(3).map(Number);
const grid = Grid.init();
const peakBytes = () => process.resourceUsage().maxRSS * 1024;
const idleBytes = peakBytes();

/**
 * As good as random, so that rows are swapped.
 * @param {number} i
 * @param {number} j
 */
function element(i, j) {
  let bits = (Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca6b)) | 0;
  bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
  bits = Math.imul(bits ^ (bits >>> 13), 0x27d4eb2f);
  return (bits ^ (bits >>> 16)) / 2 ** 31;
}

/** @type {typeof element} */
const dominant = (i, j) => (i === j ? n : element(i, j));

const nrows = operation === "lstsq" ? 2 * n : n;
const a = DistributedMatrix.fromFn(grid, nrows, n, operation === "cholesky" ? dominant : element);
const b = DistributedMatrix.fromFn(grid, nrows, 1, () => 1);

/** @type {Record<string, () => unknown>} */
const CALLS = {
  solve: () => a.solve(b),
  matmul: () => a.matmul(a),
  cholesky: () => a.cholesky(),
  lstsq: () => a.lstsq(b),
  symeig: () => a.symeig(),
  svd: () => a.svd(),
};

const seconds = [];
let result;
while (seconds.length < calls) {
  const start = performance.now();
  result = CALLS[operation]();
  seconds.push((performance.now() - start) / 1000);
}
const first =
  result instanceof DistributedMatrix && result.local.ncols ? result.local.get(0, 0) : 0;
const { rank, blockSize } = grid;
console.log(JSON.stringify({ rank, blockSize, seconds, first, idleBytes, peakBytes: peakBytes() }));
grid.close();
