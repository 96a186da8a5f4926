import fs from "node:fs";
import * as blas from "householder/blas";
import * as lapack from "householder/lapack";
import { expect, test } from "vitest";
import { loadGroups, stepName } from "../../routines/catalog.js";
import { REFERENCE_PAGE, referencePage } from "../../scripts/generate/reference.js";
import { ROUTINES } from "./support/declared-calls.js";

test("every family has a test of its identity", () => {
  const sources = ["test/blas/", "test/lapack/"].flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((file) => file.endsWith(".test.ts"))
      .map((file) => fs.readFileSync(folder + file, "utf8")),
  );
  const tested = [...sources.join().matchAll(/^identity\(\s*"([\w ]+)"/gm)].flatMap((match) =>
    match[1].split(" "),
  );
  expect(
    ROUTINES.filter(({ family }) => !tested.includes(stepName(family))).map(({ name }) => name),
  ).toEqual([]);
});

test("the entry points export the routines that are not internal, and nothing else", () => {
  for (const [library, exported] of Object.entries({ blas, lapack })) {
    const declared = ROUTINES.filter(
      (routine) => routine.library === library && !routine.family.internal,
    );
    expect(Object.keys(exported).sort()).toEqual(declared.map(({ name }) => name).sort());
  }
});

test("the reference page is current: `npm run reference` rewrites it", async () => {
  expect(fs.readFileSync(REFERENCE_PAGE, "utf8")).toBe(await referencePage(await loadGroups()));
});
