import type { DMatrix } from "householder";
import { random } from "../harness/inputs.js";
import { math, ml, nt, rivals, type RivalWork } from "../harness/rivals.js";
import { type Answer, contender, type Row, SQUARE_SIZES } from "../harness/row.js";

/** An operation on one square matrix `a`. `ours` makes the call, so that each row has its own. */
function row(
  name: string,
  ours: (a: DMatrix) => () => Answer | undefined,
  python: string,
  work: RivalWork,
  target?: number,
): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size: 2000,
    target,
    prepare(n) {
      const a = random(n, n, 1);
      return {
        ours: contender(ours(a)),
        inputs: { a },
        python: { numpy: { run: python } },
        rivals: rivals([a], work),
      };
    },
  };
}

/** Reductions, sorting and the transposing copy. */
export const rows: Row[] = [
  row(
    "sum",
    (a) => () => a.sum(),
    "a.sum()",
    { ml: (x) => x.sum(), mathjs: (x) => math.sum(x), numpyTs: (x) => nt.sum(x) },
    1.3,
  ),
  row("sum-rows", (a) => () => a.sum("rows"), "a.sum(axis=1)", {
    ml: (x) => x.sum("row"),
    mathjs: (x) => math.sum(x, 1),
    numpyTs: (x) => nt.sum(x, 1),
  }),
  row("mean", (a) => () => a.mean(), "a.mean()", {
    ml: (x) => x.mean(),
    mathjs: (x) => math.mean(x),
    numpyTs: (x) => nt.mean(x),
  }),
  row("variance", (a) => () => a.variance(), "a.var(ddof=1)", {
    ml: (x) => x.variance(),
    mathjs: (x) => math.variance(x),
    // With ddof = 1 its answer differs from the others' from 8×8 up.
    numpyTs: (x) => (Number(nt.variance(x)) * x.size) / (x.size - 1),
  }),
  row("max", (a) => () => a.max(), "a.max()", {
    ml: (x) => x.max(),
    mathjs: (x) => math.max(x),
    numpyTs: (x) => nt.max(x),
  }),
  row("argmax", (a) => () => a.argmax()?.value, "a.flat[a.argmax()]", {
    ml: (x) => x.get(...(x.maxIndex() as [number, number])),
  }),
  row("norm", (a) => () => a.norm(), "np.linalg.norm(a)", {
    ml: (x) => x.norm("frobenius"),
    mathjs: (x) => math.norm(x, "fro"),
    numpyTs: (x) => nt.linalg.norm(x, "fro"),
  }),
  row("trace", (a) => () => a.trace(), "a.trace()", {
    ml: (x) => x.trace(),
    mathjs: (x) => math.trace(x),
    numpyTs: (x) => nt.trace(x),
  }),
  {
    ...row("covariance", (a) => () => a.covariance(), "np.cov(a, rowvar=False)", {
      ml: (x) => ml.covariance(x),
      numpyTs: (x) => nt.cov(x, undefined, false),
    }),
    size: 1000,
  },
  {
    ...row("matrix-power", (a) => () => a.matrixPower(5), "np.linalg.matrix_power(a, 5)", {
      ml: (x) => x.mpow(5),
      mathjs: (x) => math.pow(x, 5),
      numpyTs: (x) => nt.linalg.matrix_power(x, 5),
    }),
    size: 256,
  },
  row(
    "transpose",
    (a) => () => a.transpose(),
    "a.T.copy('F' if a.flags.f_contiguous else 'C')",
    {
      ml: (x) => x.transpose(),
      mathjs: (x) => math.transpose(x),
      numpyTs: (x) => nt.ascontiguousarray(nt.transpose(x)),
    },
    1.3,
  ),
  row(
    "sorted",
    (a) => () => a.sorted("cols"),
    "np.sort(a, axis=0)",
    { ml: (x) => x.clone().sortColumns(), numpyTs: (x) => nt.sort(x, 0) },
    1,
  ),
  row("sorted-rows", (a) => () => a.sorted("rows"), "np.sort(a, axis=1)", {
    ml: (x) => x.clone().sortRows(),
    numpyTs: (x) => nt.sort(x, 1),
  }),
  row("sorted-all", (a) => () => a.sorted("all"), "np.sort(a.ravel('K'))", {}, 1),
];
