// Runs every case of programs/ in one job of each size. Their assertions run inside the job.
import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { launch } from "./jobs.js";
import { CASES } from "./programs/all-cases.js";

describe.each([1, 2, 3, 4])("on %i processes", (size) => {
  let job;
  let outcomes: Record<string, unknown>[];

  beforeAll(async () => {
    job = await launch(size, "cases");
    outcomes = Array.from({ length: size }, (_, rank) => {
      const file = `${job.cwd}/outcomes-${rank}.json`;
      return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {};
    });
  });

  test("the job ends well, and ScaLAPACK complains of nothing", () => {
    expect(job).toMatchObject({ status: 0, stdout: "", stderr: "", hasHung: false });
  });

  test.for(Object.keys(CASES))("%s", (name, { skip }) => {
    skip(size < (CASES[name].leastProcesses ?? 1));
    expect(outcomes.map((own) => own[name])).toEqual(new Array(size).fill(outcomes[0][name]));
    expect(outcomes[0][name]).toMatchObject({ failure: null });
  });
});
