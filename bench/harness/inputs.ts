/** Reproducible inputs. */
import {
  complex,
  DMatrix,
  type Field,
  type Float,
  type MatrixView,
  type ScalarInput,
} from "householder";

/** Entries uniform on (-1, 1), the same for the same seed. */
export function random<T extends Float = "float64">(
  nrows: number,
  ncols: number,
  seed: number,
  dtype?: T,
): DMatrix<NoInfer<T>> {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const next = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
  const element = dtype?.startsWith("complex") ? () => complex(next(), next()) : next;
  return DMatrix.fromFn(nrows, ncols, element as () => ScalarInput<T>, { dtype });
}

/** A real matrix as the array of rows that pure JavaScript libraries take. */
export function rowsOf(matrix: MatrixView<Field>): number[][] {
  return Array.from({ length: matrix.nrows }, (_, i) =>
    Array.from({ length: matrix.ncols }, (_, j) => Number(matrix.get(i, j))),
  );
}
