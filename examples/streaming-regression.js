// Fits the last column of a table to the others, holding only a few rows at a time.
// Usage: node examples/streaming-regression.js [table.csv]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DMatrix, StreamingQr } from "householder";
import { readRows, writeMatrix } from "householder/io";

/** @param {string} file */
async function fit(file) {
  let qr;
  for await (const piece of readRows(file, { rows: 10_000 })) {
    const last = piece.ncols - 1;
    qr ??= new StreamingQr(last);
    qr.push(piece.cols(0, last - 1), piece.col(last));
    piece.dispose();
  }
  if (qr === undefined) throw new Error(`${file} has no rows`);
  console.log(`rows: ${qr.nrows}`);
  console.log(`coefficients: ${[...qr.solve().x].map((value) => value.toFixed(3)).join(" ")}`);
}

async function fitMadeUpTable() {
  const x = DMatrix.fromNormalRandom(0, 1, 25_000, 3, { seed: 1 });
  const noise = DMatrix.fromNormalRandom(0, 0.01, x.nrows, 1, { seed: 2 });
  const y = x.matmul(DMatrix.fromRows([[2], [-1], [0.5]])).add(noise);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
  try {
    const file = path.join(folder, "table.csv");
    await writeMatrix(file, x.hcat(y), { columnNames: ["a", "b", "c", "y"] });
    await fit(file);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

await (process.argv[2] ? fit(process.argv[2]) : fitMadeUpTable());
