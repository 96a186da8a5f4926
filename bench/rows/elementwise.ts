import type { DMatrix } from "householder";
import { random } from "../harness/inputs.js";
import { math, ml, nt, rivals, type RivalWork } from "../harness/rivals.js";
import { contender, type Row, SQUARE_SIZES } from "../harness/row.js";

interface Work extends RivalWork {
  ours(x: DMatrix, y: DMatrix, z: DMatrix): DMatrix | number;
  numpy: string;
  target?: number;
}

function row(name: string, { ours, numpy, target, ...others }: Work): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size: 2000,
    target,
    prepare(n) {
      const [x, y, z] = [1, 2, 3].map((seed) => random(n, n, seed));
      return {
        ours: contender(() => ours(x, y, z)),
        inputs: { x, y, z },
        python: { numpy: { run: numpy } },
        rivals: rivals([x, y, z], others),
        tolerance: 1e-14,
      };
    },
  };
}

/** Elementwise arithmetic and functions. */
export const rows: Row[] = [
  row("fused", {
    ours: (x, y, z) => x.lazy().add(y).mul(z).sub(x.lazy().mul(2)).eval(),
    numpy: "(x + y) * z - 2 * x",
    target: 2,
    ml: (x, y, z) => ml.Matrix.add(x, y).mul(z).sub(ml.Matrix.mul(x, 2)),
    mathjs: (x, y, z) => math.subtract(math.dotMultiply(math.add(x, y), z), math.multiply(x, 2)),
    numpyTs: (x, y, z) => nt.subtract(nt.multiply(nt.add(x, y), z), nt.multiply(x, 2)),
  }),
  row("exped", {
    ours: (x) => x.exped(),
    numpy: "np.exp(x)",
    target: 1.3,
    ml: (x) => ml.Matrix.exp(x),
    mathjs: (x) => x.map((value: number) => Math.exp(value)),
    numpyTs: (x) => nt.exp(x),
  }),
  row("sined", {
    ours: (x) => x.sined(),
    numpy: "np.sin(x)",
    target: 5,
    ml: (x) => ml.Matrix.sin(x),
    mathjs: (x) => x.map((value: number) => Math.sin(value)),
    numpyTs: (x) => nt.sin(x),
  }),
  row("add", {
    ours: (x, y) => x.add(y),
    numpy: "x + y",
    ml: (x, y) => ml.Matrix.add(x, y),
    mathjs: (x, y) => math.add(x, y),
    numpyTs: (x, y) => nt.add(x, y),
  }),
  row("scaled", {
    ours: (x) => x.scaled(2.5),
    numpy: "x * 2.5",
    ml: (x) => ml.Matrix.mul(x, 2.5),
    mathjs: (x) => math.multiply(x, 2.5),
    numpyTs: (x) => nt.multiply(x, 2.5),
  }),
];
