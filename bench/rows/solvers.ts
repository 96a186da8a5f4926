import { DMatrix } from "householder";
import { random } from "../harness/inputs.js";
import { math, ml, nt, rivals } from "../harness/rivals.js";
import { type Case, contender, type Row, SQUARE_SIZES } from "../harness/row.js";

/** Random, with `shift` added to the diagonal. */
function shifted(a: DMatrix, shift: number): DMatrix {
  for (let i = 0; i < a.nrows; i++) a.set(i, i, a.get(i, i) + shift);
  return a;
}

function symmetric(n: number, shift: number): DMatrix {
  const a = random(n, n, 1);
  return shifted(a.add(a.t()), shift);
}

const definite = (n: number): DMatrix => symmetric(n, 4 * Math.sqrt(n));

/** `cubes` counts the operations in units of n³. */
function row(
  name: string,
  target: number | undefined,
  cubes: number,
  prepare: (n: number) => Case,
  size = 1000,
): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size,
    target,
    prepare: (n) => ({ tolerance: 1e-8, flops: cubes * n ** 3, ...prepare(n) }),
  };
}

const GENERAL_SOLVE = {
  numpy: { run: "np.linalg.solve(a, b)" },
  scipy: { run: "sl.solve(a, b)" },
  gesv: { run: "sl.lapack.dgesv(a, b)[2]" },
};

function solve(checkCondition: boolean): (n: number) => Case {
  return (n) => {
    const [a, b] = [random(n, n, 1), random(n, 1, 2)];
    const unchecked = { checkCondition };
    return {
      ours: contender(checkCondition ? () => a.solve(b) : () => a.solve(b, unchecked)),
      inputs: { a, b },
      python: GENERAL_SOLVE,
      rivals: rivals([a, b], {
        ml: (x, y) => ml.solve(x, y),
        mathjs: (x, y) => math.lusolve(x, y),
        numpyTs: (x, y) => nt.linalg.solve(x, y),
      }),
    };
  };
}

function choleskyWays(potrf: string): Case["python"] {
  return {
    numpy: { run: "np.linalg.cholesky(a)" },
    potrf: { run: `sl.lapack.${potrf}(a, lower=1)[0]` },
  };
}

function solveAssuming(assume: "hermitian" | "positive-definite"): (n: number) => Case {
  return (n) => {
    const [a, b] = [assume === "hermitian" ? symmetric(n, 0) : definite(n), random(n, 1, 2)];
    const [driver, run] =
      assume === "hermitian"
        ? ["sysv", `sl.lapack.dsysv(a, b, ${64 * n}, 1)[2]`]
        : ["posv", "sl.lapack.dposv(a, b, 1)[1]"];
    return {
      ours: contender(() => a.solve(b, { assume })),
      inputs: { a, b },
      python: { gesv: GENERAL_SOLVE.gesv, [driver]: { run } },
    };
  };
}

/** Triangular factorizations and square systems. A factorization's time includes its factors. */
export const rows: Row[] = [
  row("solve", 2, 2 / 3, solve(true)),
  row("solve-unchecked", 1, 2 / 3, solve(false)),
  row(
    "solve-complex128",
    1.3,
    8 / 3,
    (n) => {
      const [a, b] = [random(n, n, 1, "complex128"), random(n, 1, 2, "complex128")];
      return {
        ours: contender(() => a.solve(b)),
        inputs: { a, b },
        python: { numpy: GENERAL_SOLVE.numpy, gesv: { run: "sl.lapack.zgesv(a, b)[2]" } },
      };
    },
    900,
  ),
  row("solve-hermitian", undefined, 1 / 3, solveAssuming("hermitian")),
  row("solve-positive-definite", undefined, 1 / 3, solveAssuming("positive-definite")),

  row("inverse", 1.1, 2, (n) => {
    const a = random(n, n, 1);
    return {
      ours: contender(() => a.inverse()),
      inputs: { a },
      python: { numpy: { run: "np.linalg.inv(a)" }, scipy: { run: "sl.inv(a)" } },
      rivals: rivals([a], {
        ml: (x) => ml.inverse(x),
        mathjs: (x) => math.inv(x),
        numpyTs: (x) => nt.linalg.inv(x),
      }),
    };
  }),

  row("determinant", undefined, 2 / 3, (n) => {
    // This scale keeps the determinant near 1.
    const a = random(n, n, 1).scale(Math.sqrt((3 * Math.E) / n));
    return {
      ours: contender(() => a.determinant()),
      inputs: { a },
      python: { numpy: { run: "np.linalg.det(a)" }, scipy: { run: "sl.det(a)" } },
      rivals: rivals([a], {
        ml: (x) => ml.determinant(x),
        // At order 256 its answer is wrong.
        mathjs: n <= 64 ? (x) => math.det(x) : undefined,
        numpyTs: (x) => nt.linalg.det(x),
      }),
    };
  }),

  row("slogdet", undefined, 2 / 3, (n) => {
    const a = random(n, n, 1);
    return {
      ours: contender(() => a.slogdet().logAbs),
      inputs: { a },
      python: { numpy: { run: "np.linalg.slogdet(a)[1]" } },
      rivals: rivals([a], { numpyTs: (x) => nt.linalg.slogdet(x).logabsdet }),
    };
  }),

  row("lu", undefined, 2 / 3, (n) => {
    const a = random(n, n, 1);
    const second = <Lower, Upper>(_l: Lower, u: Upper): Upper => u;
    return {
      ours: contender(() => {
        const { l, u } = a.lu();
        return second(l, u);
      }),
      inputs: { a },
      python: { scipy: { run: "sl.lu(a, p_indices=True)[2]" } },
      rivals: rivals([a], {
        ml(x) {
          const lu = new ml.LuDecomposition(x);
          return second(lu.lowerTriangularMatrix, lu.upperTriangularMatrix);
        },
        mathjs: (x) => math.lup(x).U,
      }),
    };
  }),

  row("cholesky", 2.2, 1 / 3, (n) => {
    const a = definite(n);
    return {
      ours: contender(() => a.cholesky().l),
      inputs: { a },
      python: choleskyWays("dpotrf"),
      rivals: rivals([a], {
        ml: (x) => new ml.CholeskyDecomposition(x).lowerTriangularMatrix,
        numpyTs: (x) => nt.linalg.cholesky(x),
      }),
    };
  }),

  row("cholesky-complex128", 1, 4 / 3, (n) => {
    const half = random(n, n, 1, "complex128");
    const shift = DMatrix.identity(n, { dtype: "complex128" }).scale(6 * Math.sqrt(n));
    const a = half.add(half.h()).add(shift);
    return { ours: contender(() => a.cholesky().l), inputs: { a }, python: choleskyWays("zpotrf") };
  }),

  row("choleskyPivoted", 1.1, 1 / 3, (n) => {
    const a = definite(n);
    return {
      ours: contender(() => a.choleskyPivoted().l),
      inputs: { a },
      python: { scipy: { run: "np.tril(sl.lapack.dpstrf(a, lower=1)[0])" } },
    };
  }),

  row("ldl", 1.1, 1 / 3, (n) => {
    const a = symmetric(n, 0);
    // The two sides pivot differently, so their products are compared.
    return {
      ours: contender(
        () => {
          const { l, d, permutation } = a.ldl();
          return { l, d, permutation };
        },
        ({ l, d, permutation }) => {
          const unpermuted = l.permuteRows(permutation.inverse());
          return unpermuted.matmul(d).matmul(unpermuted.t());
        },
      ),
      inputs: { a },
      python: { scipy: { run: "sl.ldl(a)", answer: "r[0] @ r[1] @ r[0].T" } },
    };
  }),

  row("solveTriangular", undefined, 1, (n) => {
    const [a, b] = [shifted(random(n, n, 1), n).triu(), random(n, n, 2)];
    return {
      ours: contender(() => a.solveTriangular(b)),
      inputs: { a, b },
      python: {
        scipy: { run: "sl.solve_triangular(a, b)" },
        trsm: { run: "sl.blas.dtrsm(1, a, b)" },
      },
    };
  }),

  row("inverseTriangular", undefined, 1 / 3, (n) => {
    const a = shifted(random(n, n, 1), n).triu();
    return {
      ours: contender(() => a.inverseTriangular()),
      inputs: { a },
      python: { scipy: { run: "sl.lapack.dtrtri(a)[0]" } },
    };
  }),
];
