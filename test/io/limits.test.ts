// Small files that declare or expand to a great deal, read by a process with a small heap.
import zlib from "node:zlib";
import { expect, test } from "vitest";
import { runNode } from "../support/child.js";
import { matBuilder } from "./mat-files.js";
import { npyFile, npyHeader, octaveText, scratch, zipOf } from "./support.js";

const file = scratch();
const mat = matBuilder();

function endless(start: string, unit: string) {
  const member = zlib.gzipSync(unit.repeat(2 ** 20 / unit.length), { level: 1 });
  return Buffer.concat([zlib.gzipSync(start), ...new Array(200).fill(member)]);
}

const PROGRAM = `
  const io = require("householder/io");
  (async () => {
    const before = process.memoryUsage.rss();
    let growth = 0;
    for (const [file, options] of JSON.parse(process.argv[1])) {
      const outcome = await io.readTable(file, options).then(() => "read", (error) => error.name);
      const { rss, arrayBuffers } = process.memoryUsage();
      growth = Math.max(growth, rss - before, arrayBuffers);
      console.log(outcome);
    }
    console.log(growth);
  })();`;

test("memory follows the bytes that arrive, and stops at the limits", async () => {
  const [n, data] = [22_000, Buffer.alloc(2 ** 20)];
  const npy = Buffer.concat([npyFile(npyHeader("<f8", `(${n}, ${n})`)), data]);
  const declared = mat.tagged(9, data, 8 * n * n);
  const sized = `# rows: ${n}\n# columns: ${n}\n`;
  const small = { maxBytes: 1e5 };
  const cases: [string, Buffer | string, string, object?][] = [
    ["a.npy.gz", zlib.gzipSync(npy), "ParseError"],
    ["a.npz", await zipOf({ npy }, 8 * n * n + 128), "ParseError"],
    ["a.mat", mat.file(mat.compressed(mat.array("a", 6, [n, n], declared))), "ParseError"],
    ["b.mat", mat.file(mat.compressed(mat.array("a", 5, [n, n], declared))), "ParseError"],
    ["c.mat", mat.file(mat.array("a", 5, [2 ** 30, 2 ** 30])), "LimitError"],
    [
      "a.mtx.gz",
      zlib.gzipSync(`%%MatrixMarket matrix array real symmetric\n${n} ${n}\n${"1\n".repeat(n)}`),
      "ParseError",
    ],
    ["a.txt", octaveText("a", "matrix", `${sized} 1 2`), "ParseError"],
    ["b.txt", octaveText("a", "range", "0 1e12 1"), "LimitError"],
    [
      "c.txt",
      endless(
        octaveText("a", "sparse matrix", "# nnz: 999999999\n# rows: 1\n# columns: 1"),
        "1 1 1\n",
      ),
      "LimitError",
      small,
    ],
    ["d.txt", endless(octaveText("a", "scalar", "1"), `#${"-".repeat(999)}\n`), "LimitError"],
    ["a.json", endless("[", "[1,2],"), "LimitError", small],
    ["b.json", endless("[[", "1,"), "LimitError"],
    ["c.json", endless("[", `{"x":1,"t":"${"t".repeat(999)}"},`), "LimitError"],
    ["d.json", endless("[", "{},"), "LimitError", small],
    ["a.csv", endless("", `1,${"t".repeat(999)}\n`), "LimitError"],
    ["b.csv", endless("", `${"n".repeat(999)},1\n`), "LimitError"],
  ];
  const calls = cases.map(([name, contents, , options]) => [file(name, contents), options ?? {}]);
  const { stdout, stderr } = await runNode([
    "--max-old-space-size=64",
    "-e",
    PROGRAM,
    JSON.stringify(calls),
  ]);
  const lines = stdout.trim().split("\n");
  expect(stderr).toBe("");
  expect(cases.map(([name], k) => [name, lines[k]])).toEqual(
    cases.map(([name, , error]) => [name, error]),
  );
  // The sanitizer holds on to freed memory, so this leaves room. Believing a file would take 3.9 GB.
  expect(Number(lines.at(-1))).toBeLessThan(1e9);
});
