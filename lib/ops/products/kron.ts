/** The Kronecker product. */
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { kronNow } from "../../native/kernels.js";
import { isColumnMajor } from "../../native/layout.js";
import { uninitialized } from "../../native/memory.js";
import { LARGEST_SMALL_COPY } from "../../tuning/ops.js";
import { packedNow } from "../copy.js";
import { isRealFloat, ringOf } from "../scalars.js";

function kronSmall(a: Handle, b: Handle, c: Handle): void {
  const ring = ringOf(c.type);
  const isReal = isRealFloat(c.type);
  for (let j = 0; j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      const factor = readElement(a, i, j);
      for (let q = 0; q < b.ncols; q++) {
        for (let p = 0; p < b.nrows; p++) {
          const row = i * b.nrows + p;
          const col = j * b.ncols + q;
          if (isReal)
            numbersOf(c)[c.indexOf(row, col)] = (factor as number) * numbersOf(b)[b.indexOf(p, q)];
          else writeElement(c, row, col, ring.multiply(factor, readElement(b, p, q)));
        }
      }
    }
  }
}

/** A ⊗ B, for handles of one dtype, as a new column-major matrix. */
export function kron(a: Handle, b: Handle): Handle {
  const c = uninitialized(a.type, a.nrows * b.nrows, a.ncols * b.ncols);
  if (c.size > LARGEST_SMALL_COPY) {
    const left = a.conjugated ? packedNow(a) : a;
    const right = isColumnMajor(b) ? b : packedNow(b);
    kronNow({ a: left, b: right, c });
  } else if (c.size > 0) {
    kronSmall(a, b, c);
  }
  return c;
}
