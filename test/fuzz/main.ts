// Calls every BLAS and LAPACK routine, and the kernels of batches, with random arguments: see
// docs/lapack.md. A case fails if it crashes, hangs, prints, throws anything but a refusal, or
// writes where it should not.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { allRoutines, loadGroups } from "../../routines/catalog.js";
import { kernels as batchKernels } from "../../routines/kernels/batches.js";
import { buildVariant, releasedObjects } from "../../scripts/instrument/build.js";

const { values: flags, positionals: patterns } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: "string", default: "2000" },
    seed: { type: "string", default: String(Date.now() % 1e6) },
  },
});
const [cases, seed] = [Number(flags.cases), Number(flags.seed)];
const HANG_SECONDS = 10;

/** The released objects, linked with guard pages around each workspace. */
function guardedAddon() {
  return buildVariant({
    name: "guarded",
    sources: ["test/fuzz/guard_pages.cc"],
    flags: [],
    objects: releasedObjects(),
  });
}

const names = [...allRoutines(await loadGroups()), ...batchKernels]
  .map(({ name }) => name)
  .filter((name) => patterns.length === 0 || patterns.some((pattern) => name.match(pattern)));
if (!(names.length * cases > 0)) throw new Error("there are no cases to run");
const guarded = process.env.HOUSEHOLDER_ADDON === undefined;
const env = { ...process.env, HOUSEHOLDER_ADDON: process.env.HOUSEHOLDER_ADDON ?? guardedAddon() };
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fuzz-"));
const file = path.join(folder, "progress");

/** Runs the cases from `start` on, until one fails. */
async function runFrom(start: number) {
  fs.writeFileSync(file, "");
  const script = fileURLToPath(new URL("child.ts", import.meta.url));
  const job = JSON.stringify({ names, seed, cases, start, guarded, file });
  const child = spawn(process.execPath, ["--import", "tsx", script, job], { env });
  let [output, seen] = ["", ""];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const watchdog = setInterval(() => {
    const note = fs.readFileSync(file, "utf8");
    if (note !== "" && note === seen) {
      output += "it hangs";
      child.kill("SIGKILL");
    }
    seen = note;
  }, HANG_SECONDS * 1000);
  const [status, signal] = await once(child, "close");
  clearInterval(watchdog);
  const note = fs.readFileSync(file, "utf8");
  if (note === "") throw new Error(`the fuzzer did not start:\n${output}`);
  const cause = output.match(/^(?:\w*Error|SUMMARY)\b.*/m)?.[0] ?? output;
  return {
    ...JSON.parse(note),
    problem: status === 0 && output === "" ? undefined : `${signal ?? ""} ${cause}`,
  };
}

let [accepted, failures] = [0, 0];
for (let start = 0; start < names.length * cases;) {
  const last = await runFrom(start);
  accepted += last.accepted;
  if (last.problem === undefined) break;
  console.error(`${last.text}\n  ${last.problem.trim()}`);
  failures++;
  // One failure is enough for a routine.
  start = (Math.floor(last.position / cases) + 1) * cases;
}
fs.rmSync(folder, { recursive: true });
console.log(
  `${names.length} routines, ${cases} cases each from seed ${seed}, ` +
    `${guarded ? "between guard pages" : "on the heap"}: ${accepted} ran, ${failures} routines failed.`,
);
process.exitCode = failures === 0 ? 0 : 1;
