// Builds the threads and schedules of cpp/runtime alone, and runs them under ThreadSanitizer.
import fs from "node:fs";
import path from "node:path";
import { reportingProblems, root, run } from "./setup/project.js";

const PARTS = [
  "cores",
  "governor",
  "parallel",
  "pipeline",
  "pool",
  "rounds",
  "scheduler",
  "thread",
];
const program = "build/scheduler/stress";

await reportingProblems(async () => {
  fs.mkdirSync(path.join(root, path.dirname(program)), { recursive: true });
  run("g++", [
    ...["-std=c++17", "-O1", "-g", "-fsanitize=thread", "-pthread", "-Icpp", "-o", program],
    ...["test/scheduler/stress.cc", "cpp/tuning/tunable.cc"],
    ...PARTS.map((name) => `cpp/runtime/${name}.cc`),
  ]);
  for (const [scenario, tuning] of [
    ["all", "threadsPerCpu=8"],
    // The governor would retire most helpers on a machine with few CPUs.
    ["overlap", "threadsPerCpu=8,toleratedLossMicroseconds=1000000000"],
    ["overlap", "threadsPerCpu=8,toleratedLossMicroseconds=1000000000,spinMicroseconds=5"],
    ["absent", "threadsPerCpu=8"],
  ]) {
    const env = { ...process.env, HOUSEHOLDER_TUNING: tuning, TSAN_OPTIONS: "halt_on_error=1" };
    // The sanitizer cannot place its shadow memory under the address randomization of new kernels.
    run("setarch", ["-R", "timeout", "300", program, scenario], { env });
    console.log(`${scenario} with ${tuning}: clean`);
  }
});
