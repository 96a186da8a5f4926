import type { DMatrix, Float } from "householder";
import { random } from "../harness/inputs.js";
import { contender, type Row } from "../harness/row.js";

const COUNT = 10;

/** A dense matrix whose j-th singular value is 1/√j; with `isHermitian`, its eigenvalue too. */
function falling(m: number, n: number, isHermitian = false, dtype: Float = "float64") {
  const u = random(m, n, 1, dtype).qr().q;
  const v = isHermitian ? u : random(n, n, 2, dtype).qr().q;
  const values = random(1, n, 0).map((_, __, j) => 1 / Math.sqrt(j + 1));
  return u.mul(values.astype(dtype), { broadcast: true }).matmul(v.h());
}

/** Its eigenvalues crowd at both ends, which is hard for an iteration. */
function crowded(n: number): DMatrix<Float> {
  const a = random(n, n, 1);
  return a.add(a.t());
}

function symeigRow(
  name: string,
  input: (n: number) => DMatrix<Float>,
  settings: Partial<Row>,
): Row {
  return {
    name,
    sizes: [64, 256, 1000, 2000],
    size: 2000,
    ...settings,
    prepare(n) {
      const a = input(n);
      const arpack = `scipy.sparse.linalg.eigsh(a, ${COUNT}, which='LA'`;
      const answer = "np.sort(r[0])";
      return {
        ours: contender(
          () => a.symeig({ largest: COUNT }),
          ({ eigvals }) => eigvals,
        ),
        inputs: { a },
        python: {
          eigsh: { run: `${arpack})`, answer },
          "eigsh, 50 vectors": { run: `${arpack}, ncv=50)`, answer },
          eigh: { run: `sl.eigh(a, subset_by_index=[${n - COUNT}, ${n - 1}])`, answer },
        },
      };
    },
  };
}

/** Some of the eigenvalues or singular values. */
export const rows: Row[] = [
  symeigRow("symeig-largest", crowded, { target: 1.5 }),
  symeigRow("symeig-largest-falling", (n) => falling(n, n, true), { target: 1.5 }),
  symeigRow("symeig-largest-complex128", (n) => falling(n, n, true, "complex128"), {
    sizes: [64, 256, 1000],
    size: 1000,
    target: 1,
  }),
  {
    name: "symeig-indices",
    sizes: [16, 64, 256, 1000],
    size: 1000,
    target: 1,
    prepare(n) {
      const a = crowded(n);
      const indices = [n >> 1, (n >> 1) + Math.floor(n / 20)] as const;
      return {
        ours: contender(
          () => a.symeig({ indices }),
          ({ eigvals }) => eigvals,
        ),
        inputs: { a },
        python: { scipy: { run: `sl.eigh(a, subset_by_index=[${indices}])`, answer: "r[0]" } },
      };
    },
  },
  {
    name: "svd-largest",
    sizes: [64, 256, 1000, 2000],
    size: 2000,
    target: 1.5,
    prepare(n) {
      const a = falling(Math.round(2.5 * n), n);
      const svds = (solver: string) => ({
        run: `scipy.sparse.linalg.svds(a, ${COUNT}, solver='${solver}')`,
        answer: "np.sort(r[1])[::-1]",
      });
      const whole = { run: "np.linalg.svd(a, False)", answer: `r[1][:${COUNT}]` };
      return {
        ours: contender(
          () => a.svd({ largest: COUNT }),
          ({ s }) => s,
        ),
        inputs: { a },
        python: { propack: svds("propack"), arpack: svds("arpack"), ...(n < 500 && { whole }) },
      };
    },
  },
];
