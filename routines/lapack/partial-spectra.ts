import { FINITE, FINITE_TRIANGLE, indices, m, n, reals, square, uplo } from "../common.js";
import {
  type Argument,
  type Family,
  type Formula,
  letter,
  matrix,
  output,
  provided,
  scalar,
  size,
} from "../declare.js";

const driver = "drivers/subsets.h";
const range = letter("range", "AVI");
const K = "min(m, n)";

/** The bounds on the values, and on their positions among `count`. Only `range`'s are read. */
function bounds(count: Formula): Argument[] {
  return [
    scalar("vl", "real"),
    provided(scalar("vu", "real"), "range != 'V' || vl < vu", "be above vl if range is V"),
    provided(
      size("il"),
      `range != 'I' || (il >= 1 && il <= max(1, ${count}))`,
      `be from 1 to ${count} if range is I`,
    ),
    provided(
      size("iu"),
      `range != 'I' || (iu >= min(il, ${count}) && iu <= ${count})`,
      `be from il to ${count} if range is I`,
    ),
  ];
}

/** How many vectors there must be room for. */
const most = (count: Formula): Formula => `(range == 'I' ? iu - il + 1 : ${count})`;

/** Some of the eigenvalues or singular values. */
export const families: Family[] = [
  {
    name: "syevr",
    complexName: "heevr",
    doc: "Finds m eigenvalues w, ascending: all (range A), those in (vl, vu] (V), or the il-th to the iu-th (I). With jobz V, Z gets their eigenvectors, and isuppz the first and last row of each that may not be zero. A is destroyed.",
    driver,
    args: [
      letter("jobz", "NV"),
      range,
      uplo,
      n,
      square("a", "inout", FINITE_TRIANGLE),
      ...bounds("n"),
      scalar("abstol", "real", { finite: true }),
      output("m", "integer"),
      reals("w", "n", "out"),
      matrix("z", "n", most("n"), "out", { when: "jobz == 'V'" }),
      { ...indices("isuppz", `2 * ${most("n")}`), when: "jobz == 'V'" } as Argument,
    ],
  },
  {
    name: "gesvdx",
    doc: "Finds ns singular values s, descending: all (range A), those in (vl, vu] (V), or the il-th to the iu-th (I). Each job V asks for their vectors. A is destroyed.",
    driver,
    largestIndex: `jobu == 'N' && jobvt == 'N' ? 128 * ${K} : ${K} * (5 * ${K} + 128) + max(m, n)`,
    args: [
      letter("jobu", "NV"),
      letter("jobvt", "NV"),
      range,
      m,
      n,
      matrix("a", "m", "n", "inout", FINITE),
      ...bounds(K),
      output("ns", "integer"),
      reals("s", K, "out"),
      matrix("u", "m", most(K), "out", { when: "jobu == 'V'" }),
      matrix("vt", most(K), "n", "out", { when: "jobvt == 'V'" }),
    ],
  },
];
