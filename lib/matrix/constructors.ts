/** The static constructors of DMatrix and SMatrix. */
import { checkSize } from "../core/checks.js";
import { type Field, type ScalarInput, typeNamed } from "../core/dtype.js";
import { toScalar, writeElement } from "../core/elements.js";
import { flagOption, optionsOf } from "../core/options.js";
import { zeros } from "../native/memory.js";
import { DynamicMatrix, type Matrix } from "./classes.js";

/** What every constructor takes. */
export interface StorageOptions<T extends Field> {
  /** The element type; "float64" by default. */
  dtype?: T;
  /** Stores the matrix on a SharedArrayBuffer. */
  shared?: boolean;
}

/** A matrix that owns its storage and is sized at run time. */
export type DMatrix<T extends Field = "float64"> = Matrix<T>;

/** A matrix whose shape is in its type. */
export type SMatrix<T extends Field, R extends number, C extends number> = Matrix<T, R, C>;

/** Makes matrices that are sized at run time. */
export const DMatrix = Object.assign(DynamicMatrix, {
  /** The matrix whose element (i, j) is `element(i, j)`. */
  fromFn<T extends Field = "float64">(
    nrows: number,
    ncols: number,
    element: (i: number, j: number) => ScalarInput<NoInfer<T>>,
    options?: StorageOptions<T>,
  ): DMatrix<T> {
    const { dtype, shared } = optionsOf("fromFn", options);
    const handle = zeros(
      typeNamed("fromFn", dtype),
      checkSize("fromFn", "nrows", nrows),
      checkSize("fromFn", "ncols", ncols),
      flagOption("fromFn", "shared", shared, false),
    );
    for (let j = 0; j < ncols; j++) {
      for (let i = 0; i < nrows; i++) {
        writeElement(handle, i, j, toScalar("fromFn", handle.type, element(i, j)));
      }
    }
    return new DynamicMatrix(handle, false) as DMatrix<T>;
  },
});
