/** The banner and the size line of a Matrix Market file. */
import type { Fields } from "../text/fields.js";

const CHOICES = {
  banner: ["%%matrixmarket", "%matrixmarket"],
  object: ["matrix", "vector"],
  format: ["coordinate", "array"],
  field: ["real", "double", "integer", "unsigned-integer", "complex", "pattern"],
  symmetry: ["general", "symmetric", "skew-symmetric", "hermitian"],
} as const;

/** What the first line declares. */
export type Banner = { [Part in keyof typeof CHOICES]: (typeof CHOICES)[Part][number] };

/** The parts of the first line, in order. */
export const BANNER_PARTS = Object.keys(CHOICES) as (keyof Banner)[];

/** What is expected of a part of the first line. */
export function describePart(part: keyof Banner): string {
  return part === "banner"
    ? "the banner %%MatrixMarket"
    : `the ${part} (${CHOICES[part].join(", ")})`;
}

/** Adds field k to the parts of the banner that came before it. */
export function readBannerPart(
  fields: Fields,
  k: number,
  part: keyof Banner,
  banner: Banner,
): void {
  const word = fields.text(k).toLowerCase();
  if (!(CHOICES[part] as readonly string[]).includes(word)) {
    throw fields.malformed(k, describePart(part));
  }
  if (word === "pattern" && banner.format === "array") {
    throw fields.malformed(k, "a field with values, as the format is array");
  }
  if (part === "symmetry" && word !== "general" && banner.object === "vector") {
    throw fields.malformed(k, "the symmetry of a vector to be general");
  }
  Object.assign(banner, { [part]: word });
}

/** The numbers on the size line. */
export function sizeParts({ object, format }: Banner): string[] {
  const shape = object === "vector" ? ["length"] : ["number of rows", "number of columns"];
  return format === "array" ? shape : [...shape, "number of entries"];
}

/** The numbers on the line of an entry. */
export function entryParts({ object, format, field }: Banner): string[] {
  const indices = object === "vector" ? ["index"] : ["row index", "column index"];
  const values = field === "complex" ? ["real part", "imaginary part"] : ["value"];
  return [...(format === "array" ? [] : indices), ...(field === "pattern" ? [] : values)];
}

/** How many entries the array format stores. */
export function arrayLength({ symmetry }: Banner, nrows: number, ncols: number): number {
  if (symmetry === "general") return nrows * ncols;
  return (nrows * (nrows + (symmetry === "skew-symmetric" ? -1 : 1))) / 2;
}
