/** The bodies of the functions that make a batch. */
import { checkFloat, checkSameShape, checkSameType } from "../../core/checks.js";
import { type TypedArrayOf, typeNamed } from "../../core/dtype.js";
import { LimitError, ShapeError } from "../../core/errors.js";
import { Handle } from "../../core/handle.js";
import { argumentError, choiceOption, optionsOf } from "../../core/options.js";
import { checkExtent, typeOfStorage } from "../../core/raw-parts.js";
import { expected } from "../../core/wording.js";
import { Members } from "../../linalg/batch/members.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { convertedNow } from "../../ops/structure/convert.js";
import { MatrixView } from "../classes.js";
import { allocateFor } from "../construct/builders.js";
import { fromAnything } from "../construct/from.js";
import { handleOf } from "../handles.js";

type Sizes = [count: number, nrows: number, ncols: number];

function sizesOf(operation: string, given: unknown[]): Sizes {
  const sizes = ["count", "nrows", "ncols"].map((name, i) =>
    checkExtent(operation, name, given[i]),
  );
  if (sizes.every((size) => size < 2 ** 31) && sizes[1] * sizes[2] < 2 ** 31) return sizes as Sizes;
  const wanted = "fewer than 2³¹ members, each of fewer than 2³¹ elements";
  throw new LimitError(expected(operation, wanted, `${sizes[0]} of ${sizes[1]}×${sizes[2]}`));
}

/** The members that lie in a caller's typed array. */
export function wrapped(given: unknown, sizes: unknown[], options: unknown): Members {
  const { dtype, order } = optionsOf("wrap", options);
  const isRowMajor = choiceOption("wrap", "order", order, ["col", "row"]) === "row";
  const data = given as TypedArrayOf;
  const type = typeOfStorage("wrap", data, dtype);
  const [count, nrows, ncols] = sizesOf("wrap", sizes);
  const storage = new Handle(data, type, nrows * ncols, count);
  checkFloat("wrap", storage);
  if (data.length === storage.extent) return new Members(storage, nrows, ncols, isRowMajor);
  const wanted = `${storage.extent} entries for ${count} ${type.name} matrices of ${nrows}×${ncols}`;
  throw new ShapeError(expected("wrap", wanted, `${data.length}`));
}

/** Members of zeros. */
export function zeroed(sizes: unknown[], options: unknown): Members {
  const [count, nrows, ncols] = sizesOf("zeros", sizes);
  const storage = allocateFor("zeros", nrows * ncols, count, options, zeros);
  checkFloat("zeros", storage);
  return new Members(storage, nrows, ncols);
}

/** A copy of a caller's matrices, or of anything else that `DMatrix.from` takes. */
export function gathered(matrices: unknown, given: unknown): Members {
  const { dtype, shared } = optionsOf("from", given);
  if (typeof matrices !== "object" || matrices === null || !(Symbol.iterator in matrices)) {
    throw argumentError("from", "matrices", "an array or iterable of matrices", matrices);
  }
  // All of the caller's code has run before any storage of its own is looked at.
  const handles = Array.from(matrices as Iterable<unknown>, (item) =>
    item instanceof MatrixView ? item : fromAnything(item, { dtype }),
  ).map((item) => (item instanceof Handle ? item : handleOf("from", item)));
  const first = handles.at(0) ?? uninitialized(typeNamed("from", dtype), 0, 0);
  const [count, nrows, ncols] = sizesOf("from", [handles.length, first.nrows, first.ncols]);
  const options = { dtype, shared };
  const storage = allocateFor("from", nrows * ncols, count, options, uninitialized, first.type);
  checkFloat("from", storage);
  const members = new Members(storage, nrows, ncols);
  handles.forEach((handle, index) => {
    checkSameShape("from", first, handle);
    if (dtype === undefined) checkSameType("from", first, handle);
    const source = handle.type === storage.type ? handle : convertedNow(handle, storage.type);
    copyNow(source, members.at(index));
  });
  return members;
}
