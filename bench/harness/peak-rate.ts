/** The machine's peak arithmetic rate. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** float64 operations a second on `threads` threads, from a loop built for this processor alone. */
export function measurePeakRate(threads: number): number {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-peak-"));
  const [source, program] = [
    fileURLToPath(new URL("../peak/fma.cc", import.meta.url)),
    `${folder}/fma`,
  ];
  try {
    const flags = ["-std=c++17", "-O2", "-march=native", "-ffp-contract=fast", "-pthread"];
    execFileSync("c++", [...flags, source, "-o", program]);
    return Number(execFileSync(program, [String(threads)]));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
