import { execFileSync, spawnSync } from "node:child_process";
import { describe } from "vitest";

const PYTHON = process.env.PYTHON ?? "python3";
const PROBE = "import importlib.util as u; assert u.find_spec('numpy') and u.find_spec('scipy')";
const isPresent = spawnSync(PYTHON, ["-c", PROBE]).status === 0;

/** Runs Python code that reads `given` and sets `result`, both of which travel as JSON. */
export function python(code: string, given: unknown) {
  const lines = [
    "import json, sys, numpy as np, scipy.io, scipy.sparse",
    "given = json.load(sys.stdin)",
    code,
    "print(json.dumps(result))",
  ];
  const options = { input: JSON.stringify(given), encoding: "utf8" } as const;
  return JSON.parse(execFileSync(PYTHON, ["-c", lines.join("\n")], options));
}

/** A suite that needs NumPy and SciPy, and says that it was skipped without them. */
export function describeWithSciPy(title: string, body: () => void) {
  if (isPresent) return void describe(title, body);
  console.warn(`Skipped "${title}": NumPy or SciPy is absent.`);
  describe.todo(`${title} (skipped: NumPy or SciPy is absent)`);
}
