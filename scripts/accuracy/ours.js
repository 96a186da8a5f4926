// The library's side of matrix_functions.py: reads problems as JSON, and writes their results.
import { json } from "node:stream/consumers";
import { DMatrix, solveLyapunov, solveSylvester } from "householder";

/** @typedef {import("householder").DMatrix<import("householder").Float>} Operand */

/** @type {Record<string, (...operands: Operand[]) => Operand>} */
const operations = {
  expm: (a) => a.expm(),
  sqrtm: (a) => a.sqrtm(),
  logm: (a) => a.logm(),
  solveSylvester,
  solveLyapunov,
};

const problems = /** @type {[string, string[]][]} */ (await json(process.stdin));
const results = problems.map(([name, texts]) => {
  const operands = texts.map((text) => /** @type {Operand} */ (DMatrix.fromJSON(text)));
  try {
    return Array.from(
      operations[name](...operands)
        .astype("complex128")
        .toColMajor(),
    );
  } catch (error) {
    return String(error);
  }
});
console.log(JSON.stringify(results));
