/**
 * Repeats the signatures of the transforms for each flavour, with a sentence on what it does to its
 * receiver. An editor shows a signature's own doc, so mapped types would give all three the same.
 */
import fs from "node:fs";
import path from "node:path";
import { root } from "../setup/project.js";

const SIGNATURES = "lib/matrix/elementwise/signatures.ts";

/** Where the result goes. */
export const FLAVOURS_FILE = "lib/matrix/elementwise/generated/flavours.ts";

const past = (name: string): string => (name.endsWith("e") ? `${name}d` : `${name}ed`);

const FLAVOURS = {
  InPlace: {
    nameOf: (name: string) => name,
    effect: "In place: overwrites this matrix, and returns it.",
  },
  Copying: {
    nameOf: past,
    effect: "Copies: returns a new matrix, and leaves this one as it is.",
  },
  Consuming: {
    nameOf: (name: string) => `into${name[0].toUpperCase()}${past(name).slice(1)}`,
    effect: "Consumes this matrix: the result takes its storage, and using it again throws.",
  },
};

/** A one-line doc, and a method that is generic in its receiver. */
const TRANSFORM = /\/\*\* (.*) \*\/\s+(\w+)(<Self[^;]*;)/g;

/** The source of an interface for each flavour. */
export function flavoursSource(): string {
  const transforms = [...fs.readFileSync(path.join(root, SIGNATURES), "utf8").matchAll(TRANSFORM)];
  const tables = Object.entries(FLAVOURS).flatMap(([flavour, { nameOf, effect }]) => [
    `/** ${effect} */`,
    `export interface ${flavour}Transforms<Current, Element, Other, Result> {`,
    ...transforms.map(
      ([, doc, name, rest]) => `  /** ${doc} ${effect} */\n  ${nameOf(name)}${rest}`,
    ),
    "}\n",
  ]);
  const types = 'import type { OfFloat, OfOrdered, OfRealFloat, Returns } from "../signatures.js";';
  return [`// The signatures are those of ${SIGNATURES}.`, types, "", ...tables].join("\n");
}
