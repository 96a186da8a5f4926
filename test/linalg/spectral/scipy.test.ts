import {
  type DMatrix,
  solveDiscreteLyapunov,
  solveDiscreteRiccati,
  solveRiccati,
} from "householder";
import { expect, test } from "vitest";
import { describeWithSciPy, python } from "../../io/python.js";
import { Dense, randomMatrix } from "../../support/dense.js";

const sizes = (values) => values.magnitude().sorted("all");
const projector = (q, count: number) => q.cols(0, count - 1).matmul(q.cols(0, count - 1).h());

type Inputs = Record<"a" | "b" | "c" | "h" | "p" | "r", DMatrix<"float64" | "complex128">>;

/** Ours, and an expression for SciPy's. Bases are compared by their projectors. */
const CASES: [(given: Inputs) => unknown, string][] = [
  [({ h }) => h.symeigvals({ largest: 3 }), "sl.eigvalsh(h, subset_by_index=[9, 11])"],
  [
    ({ h, p }) => h.symeigvals({ b: p, values: [0, 9] }),
    "sl.eigvalsh(h, p, subset_by_value=[0, 9])",
  ],
  [({ h }) => projector(h.symeig({ indices: [2, 5] }).eigvecs, 4), "on(sl.eigh(h)[1][:, 2:], 4)"],
  [({ a }) => projector(a.svd({ largest: 2 }).u, 2), "on(sl.svd(a)[0], 2)"],
  [({ a, b }) => sizes(a.eigvals({ b })), "np.sort(abs(sl.eigvals(a, b)))"],
  [
    ({ a }) => (({ q, count }) => projector(q, count))(a.schur({ sort: "left" })),
    "on(*sl.schur(a, sort='lhp')[1:])",
  ],
  [
    ({ a, b }) => (({ z, count }) => projector(z, count))(a.qz(b, { sort: "inside" })),
    "on(sl.ordqz(a, b, sort='iuc')[5], sum(abs(sl.eigvals(a, b)) < 1))",
  ],
  [({ c }) => c.polar().u, "sl.polar(c)[0]"],
  [({ c }) => c.polar({ side: "left" }).p, "sl.polar(c, 'left')[1]"],
  [({ a, p }) => solveDiscreteLyapunov(a, p), "sl.solve_discrete_lyapunov(a, p)"],
  [({ a, c, p, r }) => solveRiccati(a, c, p, r), "sl.solve_continuous_are(a, c, p, r)"],
  [({ a, c, p, r }) => solveDiscreteRiccati(a, c, p, r), "sl.solve_discrete_are(a, c, p, r)"],
];

const CODE = `
import scipy.linalg as sl
on = lambda q, count: q[:, :count] @ q[:, :count].conj().T
result = []
for inputs in given:
    for name, (rows, re, im) in inputs.items():
        parts = np.array(re) + 1j * np.array(im) if any(im) else np.array(re)
        globals()[name] = parts.reshape(rows, -1, order="F")
    answers = [np.ravel(x, "F") for x in (${CASES.map(([, code]) => code).join(", ")})]
    result.append([[x.real.tolist(), x.imag.tolist()] for x in answers])`;

function inputsOf(dtype: "float64" | "complex128"): Inputs {
  const [a, b, c] = [12, 12, 5].map((ncols, seed) => randomMatrix(dtype, 12, ncols, seed));
  return { a, b, c, h: a.add(a.h()), p: b.matmul(b.h()), r: c.h().matmul(c) } as Inputs;
}

function listed(matrix) {
  const { nrows, re, im } = Dense.of(matrix);
  return [nrows, [...re], [...im]] as const;
}

describeWithSciPy("spectra and control against SciPy", () => {
  test("real and complex answers agree", () => {
    const inputs = [inputsOf("float64"), inputsOf("complex128")];
    const given = inputs.map((each) =>
      Object.fromEntries(Object.entries(each).map(([name, m]) => [name, listed(m)])),
    );
    python(CODE, given).forEach((answers: number[][][], which: number) => {
      CASES.forEach(([ours, code], i) => {
        const [got, wanted] = [listed(ours(inputs[which])).slice(1).flat(), answers[i].flat()];
        expect(got.length, code).toBe(wanted.length);
        const error = Math.hypot(...got.map((part, at) => part - wanted[at]));
        expect(error / Math.hypot(...wanted), code).toBeLessThan(1e-9);
      });
    });
  });
});
