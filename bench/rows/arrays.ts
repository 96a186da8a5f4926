import * as householder from "householder";
import type { DMatrix, Field, Mask, MatrixView } from "householder";
import { random } from "../harness/inputs.js";
import { type Answer, contender, type Row } from "../harness/row.js";

/** Two random matrices, one of which a tenth is NaN, and a mask that marks half. */
type Inputs = { a: DMatrix; b: DMatrix; gappy: DMatrix; mask: Mask };
type Work = (inputs: Inputs) => Answer;

const PREPARED: { [Name in keyof Inputs]: (n: number) => Inputs[Name] } = {
  a: (n) => random(n, n, 1),
  b: (n) => random(n, n, 2),
  gappy: (n) => random(n, n, 1).setWhere(random(n, n, 3).gt(0.8), NaN),
  mask: (n) => random(n, n, 4).gt(0),
};

/** NumPy gets the inputs that its expression names, in the order that suits it, and masks as bool. */
function row(name: string, ours: Work, python: string, target = 1): Row {
  return {
    name,
    sizes: [16, 256, 2000],
    size: 2000,
    target,
    prepare(n) {
      const used = Object.entries(PREPARED).filter(([key]) =>
        new RegExp(`\\b${key}\\b`).test(python),
      );
      const inputs: Record<string, MatrixView<Field>> = Object.fromEntries(
        used.map(([key, make]) => [key, make(n)]),
      );
      return {
        ours: contender(() => ours(inputs as Inputs)),
        inputs,
        python: { numpy: { run: python.replaceAll("mask", "mask.view(bool)") } },
      };
    },
  };
}

const skipNaN = { skipNaN: true };
const SHIFTED = "(top := a.max(1)) + np.log(np.exp(a - top[:, None]).sum(1))";

/** Masks, ranking and statistics, along the rows unless the name says otherwise. */
export const rows: Row[] = [
  row("top-k", ({ a }) => a.topK(10, "rows").indices, "programs.top_k(a, 10)", 2),
  row("top-k-cols", ({ a }) => a.topK(10, "cols").indices, "programs.top_k(a.T, 10).T", 2),
  row("top-k-all", ({ a }) => a.topK(10).indices, "programs.top_k(a.T.reshape(1, -1), 10)", 2),
  row("median", ({ a }) => a.median("rows"), "programs.median(a)", 1.5),
  row("median-cols", ({ a }) => a.median("cols"), "programs.median(a.T)", 1.5),
  row("median-all", ({ a }) => a.median(), "programs.median(a.ravel('K')[None])", 1.5),
  row("quantile", ({ a }) => a.quantile(0.9, "rows"), "np.quantile(a, 0.9, axis=1)"),
  row("where", ({ a, b, mask }) => householder.where(mask, a, b), "np.where(mask, a, b)", 1.5),
  row("log-sum-exp", ({ a }) => a.logSumExp("rows"), SHIFTED, 1.5),
  row("less", ({ a, b }) => a.lt(b), "a < b"),
  row("nan-mask", ({ gappy }) => gappy.nanMask(), "np.isnan(gappy)"),
  row("not", ({ mask }) => mask.not(), "~mask"),
  row("count-nonzero", ({ mask }) => mask.countNonzero(), "np.count_nonzero(mask)"),
  row("nonzero", ({ mask }) => mask.nonzero(), "np.flatnonzero(mask.T)"),
  row("filter-rows", ({ a, mask }) => a.filterRows(mask.col(0)), "a[mask[:, 0]]"),
  row("maximum", ({ a, b }) => a.maximum(b), "np.maximum(a, b)"),
  row("argmax-rows", ({ a }) => a.argmax("rows"), "a.argmax(1)"),
  row("argsort", ({ a }) => a.argsort("rows"), "a.argsort(1)"),
  row("cumsum", ({ a }) => a.cumsum("rows"), "a.cumsum(1)"),
  row("diff", ({ a }) => a.diff("rows"), "np.diff(a)"),
  row("norms", ({ a }) => a.norms("rows"), "np.sqrt(np.vecdot(a, a))"),
  row("correlation", ({ a }) => a.correlation(), "np.corrcoef(a, rowvar=False)"),
  row("mean-skip-nan", ({ gappy }) => gappy.mean("rows", skipNaN), "np.nanmean(gappy, 1)"),
  row("max-skip-nan", ({ gappy }) => gappy.max("rows", skipNaN)!, "np.fmax.reduce(gappy, 1)"),
  row(
    "tile",
    ({ a }) => a.rows(0, (a.nrows >> 1) - 1).tile(2, 1),
    "np.tile(a[: len(a) // 2], (2, 1))",
  ),
];
