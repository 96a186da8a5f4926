import { columnMajor, contiguous, flag, type Kernel, view } from "../declare-kernel.js";

const real = { element: "real" } as const;
const complex = { element: "complex" } as const;
const optional = { optional: true };

const square = (name: string) => columnMajor(name, { cols: `${name}.rows` });
const ofOrder = (order: string) => ({ rows: order, cols: order });
const isNotEmpty = (name: string) => ({
  holds: `${name}.size() > 0`,
  otherwise: `${name} must have elements`,
});

/** Its rows are padded to whole vectors, and must still fit 32 bits. */
const isTall = {
  holds: "a.cols > 0 && a.rows >= a.cols && a.rows <= kMaxLapackInt - 64",
  otherwise: "a must be neither empty nor wide",
};

const stages: Omit<Kernel, "namespace">[] = [
  {
    name: "tridiagonalize",
    doc: "A = Q T Qᴴ from A's lower triangle. Leaves reflector j in column j of A, from row j + 1.",
    dtypes: "float",
    args: [
      square("a"),
      contiguous("d", "a.rows", real),
      contiguous("e", "a.rows - 1", real),
      contiguous("tau", "a.rows - 1"),
    ],
    rules: [isNotEmpty("a")],
    weight: "a.size()",
  },
  {
    name: "tridiagonalizeByBand",
    doc: "T alone, of A = Q T Qᴴ, from A's lower triangle by way of a band. Spoils A.",
    dtypes: "float",
    args: [square("a"), contiguous("d", "a.rows", real), contiguous("e", "a.rows - 1", real)],
    rules: [isNotEmpty("a")],
    weight: "a.size()",
  },
  {
    name: "bidiagonalize",
    doc: "A = Q B Pᴴ. Leaves Q's reflectors in the lower triangle of A, and P's in that of `right`.",
    dtypes: "float",
    args: [
      columnMajor("a"),
      contiguous("d", "a.cols", real),
      contiguous("e", "a.cols - 1", real),
      contiguous("leftTau", "a.cols"),
      columnMajor("right", ofOrder("a.cols - 1")),
      contiguous("rightTau", "a.cols - 1"),
    ],
    rules: [isTall],
    weight: "a.size()",
  },
  {
    name: "reduceToHessenberg",
    doc: "Overwrites A with its Hessenberg form. The reflectors go in a lower triangle.",
    dtypes: "float",
    args: [
      square("a"),
      columnMajor("reflectors", ofOrder("a.rows - 1")),
      contiguous("tau", "a.rows - 1"),
    ],
    weight: "a.size()",
  },
  {
    name: "divideAndConquer",
    doc: "Overwrites d with the eigenvalues of a symmetric tridiagonal matrix or, given `left`, with the singular values of an upper bidiagonal one. Writes the vectors.",
    dtypes: "realFloat",
    args: [
      square("right"),
      columnMajor("left", { ...ofOrder("right.rows"), ...optional }),
      contiguous("d", "right.rows"),
      contiguous("e", "right.rows - 1"),
    ],
    rules: [isNotEmpty("right")],
    results: { converged: "boolean" },
    weight: "right.size()",
  },
  {
    name: "iterateToSchur",
    doc: "Overwrites a Hessenberg H with its Schur form, and multiplies Z by the Schur vectors. Without Z only the eigenvalues mean anything. If it does not converge, H is still a Hessenberg matrix with the same eigenvalues, and fits Z.",
    dtypes: "float",
    args: [
      square("h"),
      contiguous("eigvals", "h.rows", complex),
      columnMajor("z", { ...ofOrder("h.rows"), ...optional }),
    ],
    rules: [isNotEmpty("h")],
    results: { converged: "boolean" },
    weight: "h.size()",
  },
  {
    name: "substituteEigenvectors",
    doc: "Writes the eigenvectors of Q T Qᴴ as trevc3 does, unless they need scaling against overflow.",
    dtypes: "float",
    args: [
      square("t"),
      columnMajor("q", ofOrder("t.rows")),
      columnMajor("vectors", ofOrder("t.rows")),
      flag("isLeft"),
    ],
    rules: [isNotEmpty("t")],
    results: { isFound: "boolean" },
    weight: "t.size()",
  },
  {
    name: "complexSchur",
    doc: "Makes a triangular Schur form from a real one.",
    dtypes: "realFloat",
    args: [
      square("realT"),
      columnMajor("realQ", ofOrder("realT.rows")),
      columnMajor("t", { ...ofOrder("realT.rows"), ...complex }),
      columnMajor("q", { ...ofOrder("realT.rows"), ...complex }),
    ],
    weight: "t.size()",
  },
  {
    name: "unitEigenvectors",
    doc: "Turns the vectors of trevc3 into complex ones of length 1. Complex `vectors` may be `result`.",
    dtypes: "float",
    args: [
      square("vectors"),
      contiguous("values", "vectors.rows", complex),
      columnMajor("result", { ...ofOrder("vectors.rows"), ...complex }),
    ],
    weight: "vectors.size()",
  },
];

/** Each reads any view, and leaves unsolved whatever needs care. Its results have no gaps. */
const unblocked = {
  rules: [isTall, { holds: "a.size() <= 4096", otherwise: "a must be small" }],
  results: { isSolved: "boolean" },
  weight: "a.size()",
} satisfies Partial<Kernel>;

const small: Omit<Kernel, "namespace">[] = [
  {
    ...unblocked,
    name: "smallSymeig",
    doc: "The eigenvalues and vectors of a small Hermitian matrix, from its lower triangle.",
    dtypes: "float",
    args: [
      view("a", { cols: "a.rows", conjugable: true }),
      contiguous("values", "a.rows", real),
      contiguous("vectors", "a.size()", optional),
    ],
  },
  {
    ...unblocked,
    name: "smallSvd",
    doc: "The thin SVD of a small matrix that is not wide.",
    dtypes: "float",
    args: [
      view("a", { conjugable: true }),
      contiguous("s", "a.cols", real),
      contiguous("u", "a.size()", optional),
      contiguous("v", "std::min(a.rows, a.cols) * a.cols", optional),
    ],
  },
  {
    ...unblocked,
    name: "smallEig",
    doc: "The eigenvalues and unit eigenvectors of a small matrix, which it balances.",
    dtypes: "float",
    args: [
      view("a", { cols: "a.rows", conjugable: true }),
      contiguous("values", "a.rows", complex),
      contiguous("left", "a.size()", { ...complex, ...optional }),
      contiguous("right", "a.size()", { ...complex, ...optional }),
    ],
  },
  {
    ...unblocked,
    name: "smallExpm",
    doc: "The exponential of a small matrix.",
    dtypes: "float",
    args: [
      view("a", { cols: "a.rows", conjugable: true }),
      columnMajor("result", { rows: "a.rows", cols: "a.rows" }),
    ],
  },
  {
    ...unblocked,
    name: "smallSchur",
    doc: "The Schur form of a small matrix.",
    dtypes: "float",
    args: [
      view("a", { cols: "a.rows", conjugable: true }),
      contiguous("eigvals", "a.rows", complex),
      contiguous("t", "a.size()"),
      contiguous("q", "a.size()"),
    ],
  },
];

/** Eigenvalues and singular values. */
export const kernels: Kernel[] = [...stages, ...small].map((kernel) => ({
  ...kernel,
  namespace: "spectral",
}));
