import type { DMatrix, MatrixBatch } from "householder";
import * as io from "householder/io";
import { typeOf } from "../same.js";

// Programs that pass only paths, and keep their options and readers in variables.
const format: io.Format = "csv.gz";
const options: io.FileReadOptions<"float32"> = { format, dtype: "float32" };
const readers: ((path: string | URL) => Promise<unknown>)[] = [
  io.readMatrix,
  io.readTable,
  io.readNpz,
];
typeOf(readers.length).is<number>();
typeOf(io.readMatrix("a.csv", options)).is<Promise<DMatrix<"float32">>>();
typeOf(io.readTable(new URL("file:///a.csv"))).is<Promise<io.Table>>();
typeOf(io.readNpz("a.npz")).is<Promise<Record<string, DMatrix>>>();

typeOf(io.readMat(new Blob([]), { names: ["a"] })).is<Promise<Record<string, DMatrix>>>();
typeOf(io.readRows("a.csv", { rows: 9, dtype: "int8" })).is<
  AsyncIterableIterator<DMatrix<"int8">>
>();
typeOf(io.readMatrixBatch("a.npy", { dtype: "float32" })).is<Promise<MatrixBatch<"float32">>>();
typeOf(io.readTableSync("a.csv").textColumns[0].values).is<string[]>();
// @ts-expect-error A Blob cannot be read synchronously.
io.readMatrixSync(new Blob([]));
