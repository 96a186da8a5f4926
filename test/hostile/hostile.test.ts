// A short run of every property. `npm run hostile` makes a long one, with larger matrices.
import { expect, test } from "vitest";
import { loadProperties, runCase } from "./run.js";

const CASES = 300;
const MAX_SIZE = 100;

test.each(await loadProperties())("$name holds for hostile input", (property) => {
  let answered = 0;
  for (let seed = 0; seed < CASES; seed++) answered += Number(runCase(property, seed, MAX_SIZE));
  // A function that refused everything would break no identity.
  expect(answered).toBeGreaterThan(CASES / 10);
});
