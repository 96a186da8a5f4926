/** What cloning and deep equality see of a matrix: its elements, and not how they are stored. */
import { Handle } from "../core/handle.js";
import type { RawParts } from "../core/raw-parts.js";
import { ownArray } from "../core/storage.js";
import { listProperties, revealValue } from "../core/tools.js";
import type { Allocator } from "../native/memory.js";
import { packedNow } from "../ops/copy.js";

/** The key of a matrix's handle. */
export const HANDLE = Symbol("handle");

const MATRIX = Symbol("matrix");

/** `structuredClone` refuses a symbol, and quotes it: "Symbol(…) could not be cloned." */
const UNCLONEABLE = Symbol(
  "a matrix: send m.toRawParts({ copy: true }), which DMatrix.from restores",
);

/** Never from the pool: a caller may hand the array's whole buffer on. */
export const unpooled: Allocator = (type, nrows, ncols) =>
  new Handle(ownArray(type, nrows * ncols, "uninitialized"), type, nrows, ncols);

function valueOf(a: Handle): Pick<RawParts, "dtype" | "nrows" | "ncols" | "data"> | "moved" {
  if (!a.isAlive) return "moved";
  const { data, type, nrows, ncols } = packedNow(a, unpooled);
  // node:assert compares bytes, and a NaN may have either sign.
  for (let k = 0; type.isFloat && k < data.length; k++) {
    if (Number.isNaN(data[k])) data[k] = NaN;
  }
  return { dtype: type.name, nrows, ncols, data };
}

/** The one property of a matrix that has a string for its key, since most tools skip the others. */
export class Contents {
  readonly uncloneable = UNCLONEABLE;
  declare readonly [MATRIX]: { [HANDLE]: Handle };

  constructor(matrix: { [HANDLE]: Handle }) {
    this[MATRIX] = matrix;
  }

  get [Symbol.toStringTag](): string | undefined {
    return revealValue(this, () => valueOf(this[MATRIX][HANDLE]));
  }
}

// The tools that do follow symbols must not tell equal matrices apart by their strides.
Object.defineProperty(Handle.prototype, Symbol.toStringTag, {
  get(this: Handle) {
    listProperties(this, false);
    return "Handle";
  },
  // lodash blanks the tag before it copies an object, and a copy needs every field.
  set(this: Handle, value: unknown) {
    listProperties(this, true);
    Object.defineProperty(this, Symbol.toStringTag, { value, configurable: true });
  },
});
