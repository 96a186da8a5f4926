/** The body of `DMatrix.from`. */
import { isComplex } from "../../core/complex.js";
import { Handle } from "../../core/handle.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { handleOfParts, isStorageOf } from "../../core/raw-parts.js";
import { uninitialized } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { convertedNow } from "../../ops/structure/convert.js";
import { MatrixView } from "../classes.js";
import { Expr } from "../elementwise/expr.js";
import { handleOf } from "../handles.js";
import { readJson } from "../json.js";
import { allocateFor, fromElements, fromLines } from "./builders.js";
import { foreignArray, foreignMatrix, type Strided } from "./foreign.js";
import { readFunction } from "./values.js";

const SOURCES = "an array of rows, a matrix, raw parts, an ndarray or a tensor";

/** A copy in the dtype that the options name, by the rules of `astype`. */
function copied(source: Handle, options: unknown): Handle {
  const { type, nrows, ncols } = source;
  const to = allocateFor("from", nrows, ncols, options, uninitialized, type);
  copyNow(to.type === type ? source : convertedNow(source, to.type), to);
  return to;
}

function fromStrided(array: Strided, options: unknown): Handle {
  const { data, type, nrows, ncols, rowStride, colStride, offset } = array;
  if (type === undefined) return fromElements("from", array, options);
  if (isStorageOf(type, data)) {
    return copied(new Handle(data, type, nrows, ncols, rowStride, colStride, offset), options);
  }
  const widened = uninitialized(type, nrows, ncols);
  readFunction("from", array.at, widened);
  return copied(widened, options);
}

/** The matrix that one of our objects is or stands for. */
function ownMatrix(x: object): unknown {
  if (x instanceof Expr) return x.eval();
  // A UnitaryMatrix, which belongs to a higher layer.
  return "radices" in x && "matrix" in x ? x.matrix : x;
}

function isScalar(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint" || isComplex(value);
}

/** A copy of anything that holds a matrix. */
export function fromAnything(x: unknown, given: unknown): Handle {
  if (typeof x !== "object" || x === null) throw argumentError("from", "x", SOURCES, x);
  // Their getters run now, and not once the source has been looked at.
  const { dtype, shared } = optionsOf("from", given);
  const options = { dtype, shared };
  if (Array.isArray(x) && !isScalar(x[0])) return fromLines("from", x, options, true);
  const own = ownMatrix(x);
  if (own instanceof MatrixView) return copied(handleOf("from", own), options);
  const array = foreignArray("from", x);
  if (array !== undefined) return fromStrided(array, options);
  if ("rowStride" in x) return copied(handleOfParts(x, false), options);
  if ("data" in x && "nrows" in x) return readJson(x, options);
  const matrix = foreignMatrix("from", x);
  if (matrix !== undefined) return fromElements("from", matrix, options);
  if (Symbol.iterator in x) return fromLines("from", x, options, true);
  throw argumentError("from", "x", SOURCES, x);
}
