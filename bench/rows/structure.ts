import { DMatrix, type Field, type MatrixView, SMatrix } from "householder";
import { random, rowsOf } from "../harness/inputs.js";
import { math, ml, nt, rivals, type RivalWork } from "../harness/rivals.js";
import { contender, type Row, SQUARE_SIZES } from "../harness/row.js";

const DTYPES: Field[] = [
  "float64",
  "float32",
  "complex128",
  "complex64",
  "int8",
  "int16",
  "int32",
  "int64",
  "int128",
];

/** V8 compiles `get` for all that it has seen, so a fair loop comes after a mixed program. */
function useEveryKindOfMatrix(): void {
  for (let round = 0; round < 300; round++) {
    for (const dtype of DTYPES) {
      const owned = DMatrix.ones(3, 3, { dtype });
      const writable = [owned, SMatrix.ones(3, 3, { dtype }), owned.reverseRowsMut()];
      for (const matrix of writable) matrix.set(0, 1, 2).set(4, 3);
      for (const matrix of [...writable, owned.h()]) {
        matrix.get(0, 2);
        matrix.get(5);
      }
    }
  }
}

function sumByGet(a: MatrixView): number {
  const { nrows, ncols } = a;
  let sum = 0;
  for (let j = 0; j < ncols; j++) for (let i = 0; i < nrows; i++) sum += a.get(i, j);
  return sum;
}

function sumByIndex(data: Float64Array, nrows: number, ncols: number): number {
  let sum = 0;
  for (let j = 0; j < ncols; j++) for (let i = 0; i < nrows; i++) sum += data[i + j * nrows];
  return sum;
}

const getLoop: Row = {
  name: "get-loop",
  sizes: [64, 256, 1000, 2000],
  size: 1000,
  target: 1 / 3,
  largestForRivals: Infinity,
  prepare(n) {
    useEveryKindOfMatrix();
    const a = random(n, n, 1);
    const { data } = a;
    return {
      ours: contender(() => sumByGet(a)),
      rivals: { "typed array": () => contender(() => sumByIndex(data, n, n)) },
    };
  },
};

/** An operation on one random square matrix, or on its size alone. */
function row(
  name: string,
  prepare: (a: DMatrix, n: number) => [ours: () => DMatrix, numpy: string | undefined, RivalWork],
): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size: 1000,
    prepare(n) {
      const a = random(n, n, 1);
      const [ours, numpy, work] = prepare(a, n);
      return {
        ours: contender(ours),
        inputs: { a },
        python: numpy === undefined ? undefined : { numpy: { run: numpy } },
        rivals: rivals([a], work),
      };
    },
  };
}

/** Elements, constructors and copies. */
export const rows: Row[] = [
  getLoop,
  row("identity", (_, n) => [
    () => DMatrix.identity(n),
    `np.eye(${n})`,
    { ml: () => ml.Matrix.eye(n), mathjs: () => math.identity(n), numpyTs: () => nt.eye(n) },
  ]),
  row("from-rows", (a) => {
    const lists = rowsOf(a);
    const work: RivalWork = {
      ml: () => new ml.Matrix(lists),
      mathjs: () => math.matrix(lists),
      numpyTs: () => nt.array(lists),
    };
    return [() => DMatrix.fromRows(lists), undefined, work];
  }),
  row("clone", (a) => [
    () => a.clone(),
    "a.copy(order='K')",
    { ml: (x) => x.clone(), mathjs: (x) => x.clone(), numpyTs: (x) => x.copy() },
  ]),
  row("hcat", (a) => [
    () => a.hcat(a),
    "np.hstack([a, a])",
    { mathjs: (x) => math.concat(x, x), numpyTs: (x) => nt.hstack([x, x]) },
  ]),
  row("select-rows", (a, n) => {
    const order = Array.from({ length: n }, (_, i) => n - 1 - i);
    const work: RivalWork = {
      ml: (x) => x.subMatrixRow(order),
      numpyTs: (x) => nt.take(x, order, 0),
    };
    return [() => a.selectRows(order), `a[np.arange(${n - 1}, -1, -1)]`, work];
  }),
];
