import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { formatNpy, readMatrix, readMatrixSync, writeMatrixSync } from "householder/io";
import { random } from "../harness/inputs.js";
import { contender, type Probe, type Row } from "../harness/row.js";

const SIZES = [2, 16, 256, 1000, 2000];
const MEGABYTE = 1e6;

let folder: string | undefined;

/** A path in a folder that goes when the process ends. */
function scratch(name: string): string {
  if (folder === undefined) {
    const made = (folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-")));
    process.on("exit", () => fs.rmSync(made, { recursive: true }));
  }
  return path.join(folder, name);
}

/** A file of random numbers. "c.npy" is in C order, as numpy.save writes by default. */
function sampleFile(kind: string, nrows: number, ncols: number): string {
  const file = scratch(`${nrows}x${ncols}.${kind}`);
  if (fs.existsSync(file)) return file;
  if (kind === "c.npy") {
    const bytes = Buffer.from(formatNpy(random(nrows, ncols, 1)).buffer);
    bytes.write("False,", bytes.indexOf("True, "));
    fs.writeFileSync(file, bytes);
  } else {
    writeMatrixSync(file, random(nrows, ncols, 1));
  }
  return file;
}

function read(name: string, kind: string, run: string, target?: number): Row {
  return {
    name,
    sizes: SIZES,
    size: 2000,
    target,
    prepare(n) {
      const file = sampleFile(kind, n, n);
      return {
        ours: contender(() => readMatrixSync(file)),
        inputs: { file },
        python: { [run.startsWith("np") ? "numpy" : "scipy"]: { run } },
        tolerance: 0,
      };
    },
  };
}

/** Reading files, which the system has cached. */
export const rows: Row[] = [
  read("read-npy", "c.npy", "np.load(file)", 1),
  read("read-npy-fortran", "npy", "np.load(file)", 1),
  read("read-csv", "csv", "np.loadtxt(file, delimiter=',')", 1),
  read("read-mtx", "mtx", "scipy.io.mmread(file)", 1),
];

const PROBED = ["c.npy", "csv", "mtx", "json"];

/** Prints the peak resident kilobytes of a process that reads one file. */
const READ_AND_REPORT = `
  require("householder/io").readMatrixSync(process.argv[1]);
  const status = "/proc/self/status", fs = require("node:fs");
  // On Linux maxRSS starts from the parent's.
  console.log(fs.existsSync(status)
    ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync(status, "utf8"))[1]
    : process.resourceUsage().maxRSS);`;

function peakMegabytes(file: string): number {
  const kilobytes = execFileSync(process.execPath, ["-e", READ_AND_REPORT, file]).toString();
  return (1024 * Number(kilobytes)) / MEGABYTE;
}

function bestMilliseconds(file: string): number {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    readMatrixSync(file);
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** The longest gap between two ticks of a 1 ms timer while a file is read. */
async function longestStall(file: string): Promise<number> {
  let [last, longest] = [performance.now(), 0];
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await readMatrix(file);
  clearInterval(timer);
  tick();
  return longest;
}

/** What reading costs besides time. */
export const probes: Probe[] = [
  {
    name: "read-memory",
    run: () =>
      PROBED.map((kind) => {
        const [idle, small, large] = [2, 200, 2000].map((n) =>
          peakMegabytes(sampleFile(kind, n, 2000)),
        );
        const limit = (2 * 8 * 2000 ** 2) / MEGABYTE + 100;
        const added = `${(small - idle).toFixed(0)} MB for 200×2000, ${(large - idle).toFixed(0)} MB for 2000×2000`;
        return `${kind}: reading adds ${added}; the process peaks at ${large.toFixed(0)} MB (limit ${limit})`;
      }),
  },
  {
    name: "read-scaling",
    run: () =>
      PROBED.map((kind) => {
        const [small, large] = [200, 2000].map((n) => bestMilliseconds(sampleFile(kind, n, 2000)));
        const times = `${small.toFixed(1)} ms for 200×2000, ${large.toFixed(1)} ms for 2000×2000`;
        return `${kind}: ${times}, a ratio of ${(large / small).toFixed(1)}`;
      }),
  },
  {
    name: "read-stall",
    async run() {
      const lines = [];
      for (const kind of PROBED) {
        const stall = await longestStall(sampleFile(kind, 2000, 2000));
        lines.push(`${kind}, 2000×2000: the event loop waits at most ${stall.toFixed(1)} ms`);
      }
      return lines;
    },
  },
];
