import { FINITE, n, realAndComplex, reals, rwork, selection, square } from "../common.js";
import {
  type Argument,
  array,
  type Family,
  fixed,
  integer,
  letter,
  output,
  queried,
  workspace,
} from "../declare.js";

const pencil = [n, square("a", "inout", FINITE), square("b", "inout", FINITE)];
const eigenvalues = [
  array("alphar", "n", "out", { only: "real" }),
  array("alphai", "n", "out", { only: "real" }),
  array("alpha", "n", "out", { only: "complex" }),
  array("beta", "n", "out"),
];

/** The query leaves nothing for the Sylvester solver behind the condition estimates. */
const ESTIMATE_WORK = "(ijob > 0 ? n * n : 0)";

const ggev: Family = {
  name: "ggev",
  doc: "Finds the eigenvalues alpha / beta of A x = λ B x, and its left and right eigenvectors. For a real pencil, a conjugate pair's vector takes two columns: its real and imaginary parts.",
  args: [
    letter("jobvl", "NV"),
    letter("jobvr", "NV"),
    ...pencil,
    ...eigenvalues,
    square("vl", "out", { when: "jobvl == 'V'" }),
    square("vr", "out", { when: "jobvr == 'V'" }),
    queried("work", "8 * n"),
    rwork("8 * n"),
  ],
};

const gges: Family = {
  name: "gges",
  doc: "Overwrites A and B with their generalised Schur form S and T, where A = VSL S VSRᴴ and B = VSL T VSRᴴ. With sort S, the sdim eigenvalues that selctg accepts come first.",
  // As for gees, lib/lapack/gges.ts sorts afterwards.
  wrapped: {
    parameters: [
      ["sort", "N, S"],
      ["selctg", "a function of an eigenvalue's alpha and beta; null unless `sort == 'S'`"],
    ],
    outputs: ["sdim"],
  },
  args: [
    letter("jobvsl", "NV"),
    letter("jobvsr", "NV"),
    fixed("sort", "letter", "'N'"),
    fixed("selctg", "pointer", "nullptr"),
    ...pencil,
    workspace("sdim", "1", { element: "integer" }),
    ...eigenvalues,
    square("vsl", "out", { when: "jobvsl == 'V'" }),
    square("vsr", "out", { when: "jobvsr == 'V'" }),
    queried("work", "8 * n + 16"),
    rwork("8 * n"),
    fixed("bwork", "pointer", "nullptr"),
  ],
};

/**
 * The routine that takes the same arguments, and works in blocks. It can take shifts from
 * eigenvalues that it has not yet written, and stalls if those are NaN.
 */
function blocked({ name, args }: Family): Family {
  const guarded = args.map((arg) =>
    eigenvalues.includes(arg) ? ({ ...arg, access: "inout", ...FINITE } as Argument) : arg,
  );
  return { name: `${name}3`, doc: `As ${name}, in blocks.`, internal: true, args: guarded };
}

/** The generalised eigenproblem A x = λ B x. */
export const families: Family[] = [
  ...[ggev, gges, blocked(ggev), blocked(gges)].flatMap(realAndComplex),
  ...realAndComplex({
    name: "tgsen",
    doc: "Moves the m eigenvalues of a generalised Schur form whose select is not 0 to the top, and updates Q and Z if wantq and wantz are 1. An ijob above 0 also estimates their condition: pl and pr (1), dif (2, or closer with 3), or both (4, 5). The complex routines take 0 to 2. info is 1 if two are too close to swap.",
    args: [
      // For the closer estimate, the complex routine swaps two blocks of B and reads past its end.
      integer("ijob", "0", "isComplex ? 2 : 5"),
      integer("wantq", "0", "1"),
      integer("wantz", "0", "1"),
      selection,
      ...pencil,
      ...eigenvalues,
      square("q", "inout", { when: "wantq == 1" }),
      square("z", "inout", { when: "wantz == 1" }),
      output("m", "integer"),
      output("pl", "real"),
      output("pr", "real"),
      reals("dif", "2", "out", { when: "ijob >= 2" }),
      queried("work", `4 * n + 16 + ${ESTIMATE_WORK}`),
      queried("iwork", `n + 6 + ${ESTIMATE_WORK}`, { element: "integer" }),
    ],
  }),
];
