// Usage: npm start -- [A.mtx [b.mtx]]
// Solves A x = b and reports how well. Without b it takes the row sums, so that x is all ones.
import path from "node:path";
import { backendInfo, DMatrix, LinalgError } from "householder";
import { readMatrix } from "householder/io";

/**
 * npm runs scripts in the package's folder, but the user's paths start where they typed.
 * @param {string} file
 */
const read = (file) => readMatrix(path.resolve(process.env.INIT_CWD ?? ".", file));

/** @param {string[]} files */
async function loadSystem([matrixFile, rhsFile]) {
  const a = matrixFile
    ? await read(matrixFile)
    : DMatrix.fromNormalRandom(0, 1, 1000, 1000, { seed: 1 });
  const b = rhsFile ? await read(rhsFile) : a.sum("rows");
  const isComplex = [a, b].some((m) => m.dtype.startsWith("complex"));
  /** @type {import("householder").Float} */
  const dtype = isComplex ? "complex128" : "float64";
  return { a: a.astype(dtype), b: b.astype(dtype) };
}

try {
  const { a, b } = await loadSystem(process.argv.slice(2));
  const { library, version, kernel, threads } = backendInfo();

  const start = performance.now();
  const x = a.isSquare() ? a.solve(b) : a.lstsq(b).x;
  const milliseconds = performance.now() - start;

  const error = a.matmul(x).sub(b).norm("one") / (a.norm("one") * x.norm("one")) || 0;
  const condition = a.isSquare() ? 1 / a.lu().rcond() : a.cond();
  const inRoundoffs = (error / (Number.EPSILON / 2)).toPrecision(2);
  console.log(`shape               ${a.nrows}×${a.ncols} ${a.dtype}`);
  console.log(`condition estimate  ${condition.toExponential(2)}`);
  if (a.isSquare()) console.log(`backward error      ${error.toExponential(2)} (${inRoundoffs} ε)`);
  else console.log(`relative residual   ${error.toExponential(2)} (least squares)`);
  console.log(`time                ${milliseconds.toFixed(1)} ms`);
  console.log(`BLAS kernel         ${kernel} (${library} ${version}, ${threads} threads)`);
} catch (error) {
  const isExpected = error instanceof LinalgError || (error instanceof Error && "syscall" in error);
  if (!isExpected) throw error;
  console.error(`${error.name}: ${error.message}`);
  process.exitCode = 1;
}
