import { mat4 } from "gl-matrix";
import { DMatrix, type Float, SMatrix } from "householder";
import { dgemm } from "householder/blas";
import { random } from "../harness/inputs.js";
import { math, nt, rivals } from "../harness/rivals.js";
import { contender, type Probe, type Row, SQUARE_SIZES } from "../harness/row.js";

const matmulRivals = (...inputs: DMatrix<Float>[]) =>
  rivals(inputs, {
    ml: (x, y) => x.mmul(y),
    mathjs: (x, y) => math.multiply(x, y),
    numpyTs: (x, y) => nt.matmul(x, y),
  });

function matmul(name: string, dtype: Float): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size: 1000,
    target: 0.97,
    prepare(n) {
      const [a, b] = [random(n, n, 1, dtype), random(n, n, 2, dtype)];
      return {
        ours: contender(() => a.matmul(b)),
        inputs: { a, b },
        python: { numpy: { run: "a @ b" } },
        rivals: dtype === "float64" ? matmulRivals(a, b) : {},
        tolerance: dtype === "float32" ? 1e-4 : 1e-12,
        flops: (dtype === "complex128" ? 8 : 2) * n ** 3,
      };
    },
  };
}

/** A 4×4 product against gl-matrix's into a given Float64Array, which we may take `limit` times. */
function smatrix(name: string, limit: number, allocates: boolean): Row {
  return {
    name,
    sizes: [4],
    size: 4,
    target: 1 / limit,
    prepare() {
      const [a, b] = [random(4, 4, 1).toSMatrix(4, 4), random(4, 4, 2).toSMatrix(4, 4)];
      const out = SMatrix.zeros(4, 4);
      const [x, y, z] = [a, b, out].map((m) => Float64Array.from(m.data) as unknown as mat4);
      const answer = () => DMatrix.fromColSlice([...z], 4, 4);
      return {
        ours: allocates ? contender(() => a.matmul(b)) : contender(() => a.matmul(b, { out })),
        rivals: { "gl-matrix": () => contender(() => mat4.multiply(z, x, y), answer) },
      };
    },
  };
}

const rawGemm: Row = {
  name: "dgemm",
  sizes: SQUARE_SIZES,
  size: 1000,
  prepare(n) {
    const [a, b, c] = [random(n, n, 1), random(n, n, 2), DMatrix.zeros(n, n)];
    const [x, y, z] = [a.data, b.data, c.data];
    return {
      ours: contender(
        () => dgemm("N", "N", n, n, n, 1, x, n, y, n, 0, z, n),
        () => c,
      ),
      inputs: { a, b, c },
      python: {
        numpy: { run: "np.matmul(a, b, c)" },
        scipy: { run: "sl.blas.dgemm(1, a, b, 0, c, 0, 0, 1)" },
      },
      flops: 2 * n ** 3,
    };
  },
};

const integerMatmul: Row = {
  name: "matmul-int32",
  sizes: [4, 16, 64, 256, 1000],
  size: 256,
  prepare(n) {
    const [a, b] = [1, 2].map((seed) =>
      DMatrix.fromUniformRandom(-1000, 1000, n, n, { seed }).astype("int32"),
    );
    return {
      ours: contender(() => a.matmul(b)),
      inputs: { a, b },
      python: { numpy: { run: "a @ b" } },
      tolerance: 0,
    };
  },
};

const matrixVector: Row = {
  name: "matvec",
  sizes: SQUARE_SIZES,
  size: 1000,
  prepare(n) {
    const [a, x] = [random(n, n, 1), random(n, 1, 2)];
    return {
      ours: contender(() => a.matmul(x)),
      inputs: { a, x },
      python: { numpy: { run: "a @ x" } },
      rivals: matmulRivals(a, x),
    };
  },
};

/** A times the transpose of B, or of A itself. */
function transposed(name: string, isGram: boolean): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size: 1000,
    prepare(n) {
      const a = random(n, n, 1);
      const b = isGram ? a : random(n, n, 2);
      return {
        ours: contender(() => a.matmul(b.t())),
        inputs: { a, b },
        python: { numpy: { run: isGram ? "a @ a.T" : "a @ b.T" } },
        flops: (isGram ? 1 : 2) * n ** 3,
      };
    },
  };
}

const kron: Row = {
  name: "kron",
  sizes: [2, 4, 16, 40],
  size: 40,
  largestForRivals: 16,
  prepare(n) {
    const [a, b] = [random(n, n, 1), random(n, n, 2)];
    return {
      ours: contender(() => a.kron(b)),
      inputs: { a, b },
      python: { numpy: { run: "np.kron(a, b)" } },
      rivals: rivals([a, b], {
        ml: (x, y) => x.kroneckerProduct(y),
        mathjs: (x, y) => math.kron(x, y),
        numpyTs: (x, y) => nt.kron(x, y),
      }),
    };
  },
};

const dot: Row = {
  name: "dot",
  sizes: SQUARE_SIZES,
  size: 2000,
  prepare(n) {
    const [x, y] = [random(n * n, 1, 1), random(n * n, 1, 2)];
    return {
      ours: contender(() => x.dot(y)),
      inputs: { x, y },
      python: { numpy: { run: "np.vdot(x, y)" } },
      rivals: rivals([x, y], {
        ml: (u, v) => u.dot(v),
        mathjs: (u, v) => math.dot(u, v),
        numpyTs: (u, v) => nt.vdot(u, v),
      }),
    };
  },
};

/** Products. */
export const rows: Row[] = [
  matmul("matmul", "float64"),
  matmul("matmul-float32", "float32"),
  matmul("matmul-complex128", "complex128"),
  rawGemm,
  smatrix("smatrix-matmul-into", 1.5, false),
  smatrix("smatrix-matmul", 4, true),
  transposed("matmul-transposed", false),
  transposed("gram", true),
  integerMatmul,
  matrixVector,
  kron,
  dot,
];

/** The bytes of typed arrays that a call leaves allocated, garbage included. */
async function bytesAllocatedBy(call: () => unknown): Promise<number> {
  // Temporaries of earlier calls would be reused, unseen, for several seconds.
  await new Promise((resolve) => setTimeout(resolve, 8500));
  globalThis.gc?.();
  globalThis.gc?.();
  const before = process.memoryUsage().arrayBuffers;
  call();
  return process.memoryUsage().arrayBuffers - before;
}

/** Shows which operands `matmul` copies. */
export const probes: Probe[] = [
  {
    name: "matmul-copies",
    async run() {
      const n = 1000;
      const [a, b, out] = [random(n, n, 1), random(n, n, 2), DMatrix.zeros(n, n)];
      const calls = {
        "A B": () => a.matmul(b, { out }),
        "Aᵀ B": () => a.t().matmul(b, { out }),
        "A Bᵀ": () => a.matmul(b.t(), { out }),
        "A B, with B's rows reversed, which must be copied": () =>
          a.matmul(b.reverseRows(), { out }),
      };
      const lines: string[] = [];
      for (const [label, call] of Object.entries(calls)) {
        const copies = (await bytesAllocatedBy(call)) / a.data.byteLength;
        lines.push(`${label}: allocates ${copies.toFixed(2)} operands`);
      }
      return lines;
    },
  },
];
