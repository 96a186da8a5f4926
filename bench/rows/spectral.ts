import type { DMatrix, Field, Float, MatrixView } from "householder";
import { random } from "../harness/inputs.js";
import {
  type MathJs,
  type Ml,
  type NumpyTs,
  math,
  ml,
  nt,
  rivals,
  type RivalWork,
} from "../harness/rivals.js";
import { type Case, type Contender, contender, type Row, SQUARE_SIZES } from "../harness/row.js";

/**
 * How one operation is run on each side. Vectors are unique only up to sign, so ours are checked by
 * adding their residual to the values that are compared.
 */
interface Work {
  input?(n: number): DMatrix<Float>;
  ours(a: DMatrix<Float>): Contender;
  /** By label. */
  python: Record<string, string>;
  /** Picks what is compared from Python's result `r`. */
  answer?: string;
  rivals?: RivalWork;
}

function row(name: string, work: Work, settings: Partial<Row> = {}): Row {
  const prepare = (n: number): Case => {
    const a = work.input?.(n) ?? random(n, n, 1);
    const python = Object.entries(work.python).map(
      ([label, run]) => [label, { run, answer: work.answer }] as const,
    );
    return {
      ours: work.ours(a),
      inputs: { a },
      python: Object.fromEntries(python),
      rivals: work.rivals && rivals([a], work.rivals),
      tolerance: 1e-8,
    };
  };
  return { name, sizes: SQUARE_SIZES, size: 1000, target: 1, prepare, ...settings };
}

function hermitian(n: number, dtype: Float = "float64"): DMatrix<Float> {
  const a = random(n, n, 1, dtype);
  return a.add(a.h());
}

/** Has rank n / 2. */
function deficient(n: number): DMatrix {
  return random(n, n >> 1, 1).matmul(random(n >> 1, n, 2));
}

const ascending = (values: ArrayLike<number>): number[][] =>
  Array.from(Float64Array.from(values).sort(), (value) => [value]);
const realParts = (values: MatrixView<Field>): number[][] =>
  ascending(values.real().toColMajor() as Float64Array);
const mathjsValues = (values: unknown): number[][] =>
  ascending(((values as MathJs.Matrix).toArray() as number[]).map((x) => math.complex(x).re));
const projector = (q: MatrixView<Float>): MatrixView<Float> => q.matmul(q.h());

/** ‖A X − Y diag(values)‖, and how far X's columns are from unit length. */
function residual(
  a: MatrixView<Float>,
  x: MatrixView<Float>,
  y: MatrixView<Float>,
  values: MatrixView<Float>,
): number {
  const scaled = y.mul(values.astype(y.dtype).t(), { broadcast: true });
  return a.astype(x.dtype).matmul(x).sub(scaled).norm() + Math.abs(x.norm() ** 2 - x.ncols);
}

/** Where each library keeps the eigenvalues in what it returns. */
function rivalEigenvalues(result: never, library: string): number[][] {
  const parts = result as { realEigenvalues: number[]; values: unknown; w?: NumpyTs.NDArray };
  if (library === "ml") return ascending(parts.realEigenvalues);
  if (library === "mathjs") return mathjsValues(parts.values);
  return ascending((parts.w ?? (result as NumpyTs.NDArray)).toArray() as number[]);
}

function mlValuesOnly(x: Ml.Matrix): Ml.SingularValueDecomposition {
  const options = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return new ml.SingularValueDecomposition(x, options);
}

const symeig: Work = {
  input: hermitian,
  ours: (a) =>
    contender(
      () => a.symeig(),
      ({ eigvals, eigvecs }) => eigvals.add(residual(a, eigvecs, eigvecs, eigvals)),
    ),
  python: {
    numpy: "np.linalg.eigh(a)",
    scipy: "sl.eigh(a, driver='evd')",
  },
  answer: "r[0]",
};

const svd: Work = {
  ours: (a) =>
    contender(
      () => a.svd(),
      ({ u, s, v }) => s.add(residual(a, v, u, s)),
    ),
  python: { numpy: "np.linalg.svd(a, False)", scipy: "sl.svd(a, False)" },
  answer: "r[1]",
};

// numpy-ts is no rival here: it has no complex eigenvalues, and gives other numbers for them.
const eig: Work = {
  ours: (a) =>
    contender(
      () => a.eig({ vectors: "right" }),
      ({ eigvals, rightEigvecs: x }) => realParts(eigvals.add(residual(a, x, x, eigvals))),
    ),
  python: { numpy: "np.linalg.eig(a)", scipy: "sl.eig(a)" },
  answer: "np.sort(r[0].real)",
};

const complexInput = (n: number): DMatrix<Float> => random(n, n, 1, "complex128");
const GENERAL = { size: 500, sizes: [2, 4, 16, 64, 256, 500, 1000, 2000] };
const COMPLEX = { size: 500, sizes: [4, 64, 500], target: undefined };
const SLOW_RIVALS = { largestForRivals: 16 };

/** Eigenvalues, singular values and what follows from them. */
export const rows: Row[] = [
  row(
    "symeig",
    {
      ...symeig,
      rivals: {
        ml: (x) => new ml.EigenvalueDecomposition(x, { assumeSymmetric: true }),
        mathjs: (x) => math.eigs(x),
        numpyTs: (x) => nt.linalg.eigh(x),
        answer: rivalEigenvalues,
      },
    },
    { largestForRivals: 64 },
  ),
  row("symeig-complex128", { ...symeig, input: (n) => hermitian(n, "complex128") }, COMPLEX),
  {
    name: "symeig-generalised",
    sizes: SQUARE_SIZES,
    size: 1000,
    target: 1,
    prepare(n) {
      const a = hermitian(n);
      const b = projector(random(n, 2 * n, 2));
      return {
        ours: contender(
          () => a.symeig({ b }),
          ({ eigvals }) => eigvals,
        ),
        inputs: { a, b },
        python: { scipy: { run: "sl.eigh(a, b, driver='gvd')", answer: "r[0]" } },
      };
    },
  },
  row(
    "symeigvals",
    {
      input: hermitian,
      ours: (a) => contender(() => a.symeigvals()),
      python: { numpy: "np.linalg.eigvalsh(a)", scipy: "sl.eigvalsh(a)" },
      rivals: {
        mathjs: (x) => math.eigs(x, { eigenvectors: false }),
        numpyTs: (x) => nt.linalg.eigvalsh(x),
        answer: rivalEigenvalues,
      },
    },
    { largestForRivals: 64 },
  ),
  row(
    "eig",
    {
      ...eig,
      rivals: {
        ml: (x) => new ml.EigenvalueDecomposition(x),
        mathjs: (x) => math.eigs(x),
        answer: rivalEigenvalues,
      },
    },
    { ...GENERAL, ...SLOW_RIVALS },
  ),
  row("eig-complex128", { ...eig, input: complexInput }, COMPLEX),
  row(
    "eigvals",
    {
      ours: (a) => contender(() => a.eigvals(), realParts),
      python: { numpy: "np.linalg.eigvals(a)", scipy: "sl.eigvals(a)" },
      answer: "np.sort(r.real)",
      rivals: {
        mathjs: (x) => math.eigs(x, { eigenvectors: false }),
        answer: rivalEigenvalues,
      },
    },
    { ...GENERAL, ...SLOW_RIVALS },
  ),
  row(
    "schur",
    {
      ours: (a) =>
        contender(
          () => a.schur(),
          ({ q, t }) => q.matmul(t).matmul(q.h()),
        ),
      python: { scipy: "sl.schur(a)" },
      answer: "r[1] @ r[0] @ r[1].T",
      rivals: {
        mathjs: (x) => math.schur(x),
        answer: ({ U, T }: { U: MathJs.Matrix; T: MathJs.Matrix }) =>
          math.multiply(math.multiply(U, T), math.transpose(U)),
      },
    },
    { ...GENERAL, ...SLOW_RIVALS },
  ),
  row("hessenberg", {
    ours: (a) =>
      contender(
        () => a.hessenberg(),
        ({ q, h }) => q.matmul(h).matmul(q.h()),
      ),
    python: { scipy: "sl.hessenberg(a, calc_q=True)" },
    answer: "r[1] @ r[0] @ r[1].T",
  }),
  row("svd", {
    ...svd,
    rivals: {
      ml: (x) => new ml.SingularValueDecomposition(x),
      numpyTs: (x) => nt.linalg.svd(x, false),
      answer: (result: { diagonal?: number[]; s: unknown }) => result.diagonal ?? result.s,
    },
  }),
  row("svd-complex128", { ...svd, input: complexInput }, COMPLEX),
  row(
    "svd-tall",
    { ...svd, input: (m) => random(m, 50, 1) },
    { sizes: [1000, 10_000, 100_000], size: 100_000, target: 2.5 },
  ),
  row("singularValues", {
    ours: (a) => contender(() => a.singularValues()),
    python: { numpy: "np.linalg.svdvals(a)", scipy: "sl.svdvals(a)" },
    rivals: {
      ml: (x) => mlValuesOnly(x).diagonal,
      numpyTs: (x) => nt.linalg.svdvals(x),
    },
  }),
  row("bidiagonal", {
    ours: (a) =>
      contender(
        () => a.bidiagonal(),
        ({ u, b, v }) => u.matmul(b).matmul(v.h()),
      ),
    python: { gebrd: "bidiagonal.factor(a)" },
    answer: "r[0] @ (np.diag(r[1]) + np.diag(r[2], 1)) @ r[3]",
  }),
  row("pinv", {
    ours: (a) => contender(() => a.pinv()),
    python: { numpy: "np.linalg.pinv(a)", scipy: "sl.pinv(a)" },
    rivals: {
      ml: (x) => ml.pseudoInverse(x),
      mathjs: (x) => math.pinv(x),
      numpyTs: (x) => nt.linalg.pinv(x),
    },
  }),
  row("rank", {
    ours: (a) => contender(() => a.rank()),
    python: { numpy: "np.linalg.matrix_rank(a)" },
    rivals: {
      ml: (x) => mlValuesOnly(x).rank,
      numpyTs: (x) => nt.linalg.matrix_rank(x),
    },
  }),
  row("cond", {
    ours: (a) => contender(() => a.cond()),
    python: { numpy: "np.linalg.cond(a)" },
    rivals: {
      ml: (x) => mlValuesOnly(x).condition,
      numpyTs: (x) => nt.linalg.cond(x),
    },
  }),
  row("nullSpace", {
    input: deficient,
    ours: (a) => contender(() => a.nullSpace(), projector),
    python: { scipy: "sl.null_space(a)" },
    answer: "r @ r.T",
  }),
  row("orth", {
    input: deficient,
    ours: (a) => contender(() => a.orth(), projector),
    python: { scipy: "sl.orth(a)" },
    answer: "r @ r.T",
  }),
];
