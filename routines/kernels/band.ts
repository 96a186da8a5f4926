import {
  choice,
  columnMajor,
  contiguous,
  flag,
  int32s,
  integer,
  type Kernel,
} from "../declare-kernel.js";

const banded = { dtypes: "float", namespace: "factor" } as const;
const withFactors = { ...banded, headers: ["factor/band/factors.h"] };

/** The fields of `Band` in lib/seam, but for `lower`, which follows from these. */
const band = [columnMajor("diagonals"), integer("upper", "0", "diagonals.cols - 1")];

/** The fields of `BandFactors` in lib/seam. */
const factors = [
  columnMajor("storage"),
  integer("lower", "0", "storage.rows - 1"),
  choice("method", "BandMethod", ["lu", "cholesky", "qr"]),
  int32s("pivots", "method == BandMethod::Lu ? storage.cols : 0"),
];

/** The fields of `PivotMeasures` in lib/seam. */
const pivotMeasures = { smallestPivot: "number", largest: "number", failed: "number" } as const;

/** Band matrices. */
export const kernels: Kernel[] = [
  {
    ...banded,
    name: "measureBand",
    doc: "See `BandMeasures` in lib/linalg. With `isHermitian` the band is the lower half of A.",
    args: [...band, flag("isHermitian")],
    results: { norm: "number", spread: "number", margin: "number" },
    weight: "diagonals.size()",
  },
  {
    ...banded,
    name: "bandExponents",
    doc: "As columnExponents, for a band's columns after `others` for its rows, or the other way round.",
    args: [
      ...band,
      flag("ofRows"),
      int32s("others", "diagonals.rows", { optional: true }),
      int32s("found", "diagonals.rows"),
    ],
    weight: "diagonals.size()",
  },
  {
    ...banded,
    name: "rescaleBand",
    doc: "Multiplies element (i, j) of a band by 2^(rows[i] + cols[j]).",
    args: [...band, int32s("rows", "diagonals.rows"), int32s("cols", "diagonals.rows")],
    weight: "diagonals.size()",
  },
  {
    ...banded,
    name: "multiplyBand",
    doc: "Y ← A X.",
    args: [
      ...band,
      columnMajor("x", { rows: "diagonals.rows" }),
      columnMajor("y", { rows: "x.rows", cols: "x.cols" }),
    ],
    weight: "diagonals.size() * x.cols",
  },
  {
    ...withFactors,
    name: "factorBand",
    doc: "Factors a band into `storage`, column by column.",
    args: [...factors, columnMajor("diagonals", { rows: "storage.cols" })],
    rules: [
      {
        holds:
          "lower < diagonals.cols && storage.rows == " +
          "(method == BandMethod::Cholesky ? lower + 1 : lower + diagonals.cols)",
        otherwise: "storage must have room for the band and its fill",
      },
    ],
    results: pivotMeasures,
    weight: "storage.size() * (lower + 1)",
  },
  {
    ...withFactors,
    name: "measureBandFactors",
    doc: "What factorBand gives, for factors that LAPACK has made.",
    args: factors,
    results: pivotMeasures,
    weight: "storage.size()",
  },
  {
    ...withFactors,
    name: "solveBand",
    doc: "B ← A⁻¹ B or A⁻ᴴ B.",
    args: [...factors, columnMajor("b", { rows: "storage.cols" }), flag("adjoint")],
    weight: "storage.size() * b.cols",
  },
  {
    ...withFactors,
    name: "bandInverseNorm",
    doc: "Estimates the 1-norm of A⁻¹, from below.",
    args: factors,
    results: { norm: "number" },
    weight: "4 * storage.size()",
  },
  {
    ...banded,
    dtypes: "realFloat",
    name: "iterateTridiagonal",
    doc: "What sterf does, to a tridiagonal matrix whose norm is near 1.",
    args: [columnMajor("d", { cols: "1" }), contiguous("e", "d.rows - 1")],
    results: { info: "number" },
    weight: "d.rows * d.rows",
  },
];
