// Runs cases for main.ts. Before each it notes the case in a file, which outlives a crash.
import fs from "node:fs";
import { Dice, ROUTINES } from "../lapack/support/declared-calls.js";
import { seeded } from "../support/dense.js";
import { runBatchCase } from "./batches.js";
import { runCase } from "./cases.js";
import { GuardedMemory, HeapMemory } from "./memory.js";

const { names, seed, cases, start, guarded, file } = JSON.parse(process.argv[2]);
const memory = guarded ? new GuardedMemory() : new HeapMemory();
const progress = fs.openSync(file, "w");
const indices = names.map((name) => ROUTINES.findIndex((routine) => routine.name === name));
let accepted = 0;

for (let position = start; position < names.length * cases; position++) {
  const index = indices[Math.floor(position / cases)];
  const caseSeed = seed + (position % cases);
  const announce = (text: string) => {
    const note = JSON.stringify({ position, accepted, text: `--seed ${caseSeed} ${text}` });
    fs.writeSync(progress, note.padEnd(1024), 0);
  };
  const dice = new Dice(seeded(caseSeed * 1009 + index));
  const hasRun =
    index < 0
      ? runBatchCase(names[Math.floor(position / cases)], dice, memory, announce)
      : runCase(ROUTINES[index], dice, memory, announce);
  if (hasRun) accepted++;
}
