/** Reads the dense and sparse matrices of mathjs. */
import { TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { shapeText } from "../../core/wording.js";
import type { NamedHandle, Reading } from "../reading.js";
import { byColumns, densify, indicesIn } from "../sparse.js";
import type { Job } from "../stream/job.js";
import { Cells } from "../text/cells.js";
import { matrixSizes } from "../variables.js";
import { RowsForm } from "./rows.js";
import type { Form, JsonWalker } from "./tokens.js";

/** Hands the array under each key to a reader of its own. */
export class MathjsForm implements Form {
  private readonly arrays = new Map<string, RowsForm>();
  private current: RowsForm | undefined;
  private currentKey = "";

  constructor(
    private readonly reading: Reading,
    private readonly walker: JsonWalker,
  ) {}

  get valuesFound(): number {
    return [...this.arrays.values()].reduce((sum, array) => sum + array.valuesFound, 0);
  }

  key(name: string, depth: number): void {
    if (depth > 1) return this.current?.key(name, depth);
    if (this.arrays.has(name)) throw this.walker.malformed("each key once");
    [this.currentKey, this.current] = [name, undefined];
  }

  open(bracket: string, depth: number): void {
    const { reading, currentKey: key } = this;
    if (depth === 1 && ["data", "values", "size", "index", "ptr"].includes(key)) {
      const workType =
        key === "data" ? undefined : (key === "values" && reading.type) || TYPES.float64;
      this.arrays.set(
        key,
        (this.current = new RowsForm(reading, this.walker, { depth, workType })),
      );
    }
    this.current?.open(bracket, depth);
  }

  close(depth: number): void {
    this.current?.close(depth);
  }

  number(value: number, depth: number): void {
    this.current?.number(value, depth);
  }

  word(text: string, depth: number): void {
    this.current?.word(text, depth);
  }

  *finish(): Job<NamedHandle> {
    const { reading, arrays } = this;
    const sizes = indicesIn(yield* this.array("size"));
    const [nrows, ncols] = matrixSizes(reading, [...sizes.subarray(0, 64)]);
    if (!arrays.has("data")) {
      const [starts, rows] = [
        indicesIn(yield* this.array("ptr")),
        indicesIn(yield* this.array("index")),
      ];
      const values = arrays.has("values")
        ? yield* this.array("values")
        : yield* this.ones(rows.length);
      return {
        matrix: yield* densify(
          reading,
          [nrows, ncols],
          values,
          byColumns(reading, ncols, starts, rows),
        ),
      };
    }
    const matrix = yield* this.array("data");
    if (matrix.nrows === 0 && nrows * ncols === 0)
      return { matrix: yield* densify(reading, [nrows, ncols], matrix, []) };
    if (reading.options.columns || (matrix.nrows === nrows && matrix.ncols === ncols))
      return { matrix };
    throw reading.malformed(`data of the size ${shapeText({ nrows, ncols })}`, shapeText(matrix));
  }

  private *array(key: string): Job<Handle> {
    const found = this.arrays.get(key);
    if (found) return (yield* found.finish()).matrix;
    throw this.reading.malformed(`the array "${key}" of a mathjs matrix`, "none");
  }

  /** A pattern matrix stores no values. */
  private *ones(count: number): Job<Handle> {
    const cells = new Cells(
      this.reading,
      this.reading.type ?? TYPES.float64,
      this.reading.workRoom,
    );
    while (cells.length < count) cells.addReal(1, () => "1");
    return yield* cells.toColumn();
  }
}
