import fs from "node:fs";
import { Readable } from "node:stream";
import zlib from "node:zlib";
import { ArgumentError, complex, DMatrix, DTypeError, LimitError } from "householder";
import * as io from "householder/io";
import { describe, expect, test } from "vitest";
import { npyFile, npyHeader, rowsOf, scratch } from "./support.js";

const file = scratch();
const m = DMatrix.fromFn(7, 3, (i, j) => i + j / 4 + 0.125);
const hexOf = (values: Iterable<number>) =>
  Buffer.from(Float64Array.from(values).buffer).toString("hex");
const inCOrder = npyFile(npyHeader("<f8", "(7, 3)"), hexOf(rowsOf(m).flat()));

/** Reuses one small buffer, as some producers do. */
async function* trickle(bytes: Uint8Array) {
  const buffer = new Uint8Array(5);
  for (let at = 0; at < bytes.length; at += 5) {
    buffer.set(bytes.subarray(at, at + 5));
    yield buffer.subarray(0, bytes.length - at);
  }
}

async function piecesOf(input, options?) {
  const pieces = [];
  for await (const piece of io.readRows(input, options)) pieces.push(piece);
  return pieces;
}

describe.each(["csv", "tsv.gz", "npy", "npy.gz", "c.npy", "mtx", "json", "mat", "npz"])(
  "%s",
  (extension) => {
    test("from a path, a Blob and streams, whole and in pieces", async () => {
      const path = file(`m.${extension}`);
      if (extension === "c.npy") fs.writeFileSync(path, inCOrder);
      else if (extension === "mat") await io.writeMat(path, { m }, { compress: true });
      else if (extension === "npz") await io.writeNpz(path, { m }, { compress: true });
      else await io.writeMatrix(path, m);
      const bytes = fs.readFileSync(path);
      const inputs = [
        () => path,
        () => new Blob([bytes]),
        () => fs.openAsBlob(path),
        () => new Blob([bytes]).stream(),
        () => fs.createReadStream(path),
        () => trickle(bytes),
      ];
      for (const input of inputs) {
        expect(await io.readMatrix(await input())).toEqual(m);
        expect(await piecesOf(await input(), { rows: 3 })).toEqual(
          [m.rows(0, 2), m.rows(3, 5), m.rows(6, 6)].map((view) => DMatrix.from(view)),
        );
      }
    });
  },
);

test("a stream is closed however reading ends, and its own error comes through", async () => {
  const endless = (line: string) =>
    new Readable({
      read() {
        this.push(line.repeat(9000));
      },
    });
  const [left, refused] = [endless("1.5,2\n"), endless("1.5,2\n3\n")];
  for await (const piece of io.readRows(left, { rows: 2 })) if (piece.nrows === 2) break;
  await expect(io.readMatrix(refused)).rejects.toThrow(/cells/);
  expect([left.destroyed, refused.destroyed]).toEqual([true, true]);
  await expect(io.readMatrix(endless("1.5,2\n"), { maxBytes: 1e4 })).rejects.toThrow(LimitError);
  await expect(io.readMatrix(fs.createReadStream(file("none")))).rejects.toMatchObject({
    code: "ENOENT",
  });
  await expect(io.readMatrix(Readable.from(["1,2"]))).rejects.toThrow(/each chunk/);
});

describe("readRows", () => {
  test.each(["csv", "csv.gz", "npy"])(
    "maxBytes bounds a piece of a long %s file",
    async (extension) => {
      const long = DMatrix.fromFn(70_001, 2, (i, j) => (j ? i : 1 / (1 + (i % 4))));
      await io.writeMatrix(file(`long.${extension}`), long);
      const pieces = await piecesOf(file(`long.${extension}`), { rows: 10_000, maxBytes: 160_000 });
      expect(pieces.map((piece) => piece.nrows)).toEqual([...new Array(7).fill(10_000), 1]);
      expect(pieces[0].vcat(...pieces.slice(1)).equals(long)).toBe(true);
    },
  );

  test("every piece has the table's width and dtype", async () => {
    const pieces = await piecesOf(new Blob(["5,,\n6,2i,\n"]), { rows: 1 });
    expect(pieces.map(rowsOf)).toEqual([
      [[complex(5), complex(NaN)]],
      [[complex(6), complex(0, 2)]],
    ]);
    const start = "5.5,6,\n".repeat(9000);
    await expect(piecesOf(new Blob([start, "1,2,3\n"]))).rejects.toThrow("{ columns: [0, 1, 2] }");
    await expect(piecesOf(new Blob([start, "1,2i,\n"]))).rejects.toThrow('{ dtype: "complex128" }');
  });

  test("table options apply, and no rows give no pieces", async () => {
    const pieces = await piecesOf(new Blob(["x,kind,y\n1,a,2\n3,b,4\n"]), {
      rows: 1,
      columns: ["y", "x"],
    });
    expect(pieces.map(rowsOf)).toEqual([[[2, 1]], [[4, 3]]]);
    expect(await piecesOf(new Blob(["# empty 0x2\n"]))).toEqual([]);
  });

  test("bad input", async () => {
    for (const rows of [0, 1.5, "3"])
      expect(() => io.readRows("a.csv", { rows } as never)).toThrow(ArgumentError);
    for (const bytes of [inCOrder, io.formatNpy(m)]) {
      await expect(piecesOf(new Blob([bytes.subarray(0, -1)]))).rejects.toThrow(
        /168 bytes of data/,
      );
    }
    const endless = new Blob([npyFile(npyHeader("<f8", "(1000000000000000, 0)"))]);
    await expect(piecesOf(endless)).rejects.toThrow(LimitError);
    await expect(piecesOf(new Blob([zlib.gzipSync(inCOrder).subarray(0, -1)]))).rejects.toThrow(
      /truncated/,
    );
  });
});

describe("plain lines far down a file", () => {
  const lines = (count: number, line: (k: number) => string) =>
    Array.from({ length: count }, (_, k) => line(k)).join("");

  test.each([",", " ", ";"])(
    "of a table parted by %j keep their values and places",
    (delimiter) => {
      const spellings = [
        "7",
        "-0",
        "+1.25",
        "1e-3",
        ".5",
        "2.",
        "1D2",
        "123456789012345678",
        "0.1000000000000000055",
      ];
      const cell = (k: number) => (k % 20_011 === 20_010 ? "NaN" : spellings[k % spellings.length]);
      const text = lines(90_000, (k) => `${k}.5${delimiter}${cell(k)}${k % 3 ? "\n" : " \r\n"}`);
      const wanted = DMatrix.fromFn(90_000, 2, (k, j) =>
        j ? Number(cell(k).replace("D", "e")) : k + 0.5,
      );
      expect(Buffer.compare(io.formatNpy(io.parseCsv(text)), io.formatNpy(wanted))).toBe(0);
      for (const fault of ["1", `1${delimiter}2${delimiter}3`, `1${delimiter}2e`, "1-2"]) {
        expect(() => io.parseCsv(`${text}${fault}\n1${delimiter}2\n`)).toThrow(/line 90001/);
      }
    },
  );

  test("of Matrix Market", () => {
    const start = (count: number) =>
      `%%MatrixMarket matrix coordinate complex hermitian\n200 200 ${count}\n`;
    const entries = lines(
      20_000,
      (k) => `${101 + (k % 100)} ${1 + Math.floor(k / 200)} ${k % 100} 0.5\n`,
    );
    const a = io.parseMatrixMarket(start(20_000) + entries);
    expect([a.get(199, 99), a.get(99, 199), a.get(0, 0)]).toEqual([
      complex(198, 1),
      complex(198, -1),
      complex(0),
    ]);
    expect(() => io.parseMatrixMarket(`${start(20_001)}${entries}1 201 1 1\n`)).toThrow(
      /line 20003, column 3/,
    );
    expect(() => io.parseMatrixMarket(start(19_999) + entries)).toThrow(
      /line 20002.*the end of the file/,
    );
    for (const dtype of ["float64", "complex128"] as const) {
      const dense = DMatrix.fromFn(151, 149, (i, j) => i - j / 8).astype(dtype);
      expect(io.parseMatrixMarket(io.formatMatrixMarket(dense)).equals(dense)).toBe(true);
    }
  });
});

test("readMatrixBatch reads both orders", async () => {
  const counted = hexOf(new Array(12).keys());
  const second = async (order: string) => {
    const batch = await io.readMatrixBatch(
      file("b.npy", npyFile(npyHeader("<f8", "(2, 2, 3)", order), counted)),
    );
    return [batch.count, ...rowsOf(batch.at(1))];
  };
  expect(await second("False")).toEqual([2, [6, 7, 8], [9, 10, 11]]);
  expect(await second("True")).toEqual([2, [1, 5, 9], [3, 7, 11]]);
  const bytes = new Blob([npyFile(npyHeader("|u1", "(1, 1, 1)"), "09")]);
  await expect(io.readMatrixBatch(bytes)).rejects.toThrow(DTypeError);
  expect((await io.readMatrixBatch(bytes, { dtype: "float32" })).data).toEqual(Float32Array.of(9));
  await expect(io.readMatrixBatch(new Blob([inCOrder]))).rejects.toThrow(/3 dimensions/);
  await expect(io.readMatrix(bytes)).rejects.toThrow(/readMatrixBatch/);
});
