/** Prints how many bytes one run of a row adds to this fresh process at its peak. Linux only. */
import fs from "node:fs";
import { loadCatalog } from "./catalog.js";
import { random } from "./inputs.js";

function statusBytes(field: string): number {
  const status = fs.readFileSync("/proc/self/status", "utf8");
  return 1024 * Number(status.match(new RegExp(`${field}:\\s*(\\d+)`))?.[1]);
}

const [name, size] = process.argv.slice(2);
const row = (await loadCatalog()).rows.find((candidate) => candidate.name === name)!;
const { ours } = row.prepare(Number(size));

// OpenBLAS touches its own buffers once for the life of the process; that is not the row's cost.
const warmUp = [random(1000, 1000, 1), random(1000, 1000, 2)];
warmUp.push(warmUp[0].matmul(warmUp[1]));

fs.writeFileSync("/proc/self/clear_refs", "5");
const before = statusBytes("VmRSS");
await ours.run();
console.log(statusBytes("VmHWM") - before);
warmUp.length = 0;
