/** The pure JavaScript and WebAssembly libraries, each given its inputs in its own form. */
import type { Field, MatrixView } from "householder";
import type * as MathJs from "mathjs";
import type * as Ml from "ml-matrix";
import type * as NumpyTs from "numpy-ts";
import { rowsOf } from "./inputs.js";
import { type Answer, type Case, type Contender, contender } from "./row.js";

export type { MathJs, Ml, NumpyTs };

/** The libraries, from the first time that a rival runs. */
export let math: typeof MathJs, ml: typeof Ml, nt: typeof NumpyTs;

/** Put off until needed: their large heaps slow the collections that our big results cause. */
async function loadRivals(): Promise<void> {
  [math, ml, nt] = await Promise.all([import("mathjs"), import("ml-matrix"), import("numpy-ts")]);
}

/** How each library does the work. One that lacks the operation is left out. */
export interface RivalWork {
  ml?(...inputs: Ml.Matrix[]): unknown;
  mathjs?(...inputs: MathJs.Matrix[]): unknown;
  numpyTs?(...inputs: NumpyTs.NDArray[]): unknown;
  /** Picks what is compared from a result that has several parts. */
  answer?(result: never, library: "ml" | "mathjs" | "numpyTs"): unknown;
}

/** A number, array or matrix of any of the libraries. A flat list is a column. */
function plain(result: unknown): Answer {
  const source = result as { to2DArray?(): unknown; toArray?(): unknown };
  const value = source.to2DArray?.() ?? source.toArray?.() ?? result;
  if (!Array.isArray(value)) return value as number;
  return value.map((row: number | number[]) => (Array.isArray(row) ? row : [row]));
}

/** The `rivals` of a case. */
export function rivals(inputs: MatrixView<Field>[], work: RivalWork): Case["rivals"] {
  const entry = <Input>(
    label: string,
    library: "ml" | "mathjs" | "numpyTs",
    convert: (rows: number[][]) => Input,
  ): Case["rivals"] => {
    const run = work[library] as ((...inputs: Input[]) => unknown) | undefined;
    if (run === undefined) return {};
    const answer = (result: unknown): Answer =>
      plain(work.answer?.(result as never, library) ?? result);
    const make = async (): Promise<Contender> => {
      await loadRivals();
      const converted = inputs.map((input) => convert(rowsOf(input)));
      return contender(() => run(...converted), answer);
    };
    return { [label]: make };
  };
  return {
    ...entry("ml-matrix", "ml", (rows) => new ml.Matrix(rows)),
    ...entry("mathjs", "mathjs", (rows) => math.matrix(rows)),
    ...entry("numpy-ts", "numpyTs", (rows) => nt.array(rows)),
  };
}
