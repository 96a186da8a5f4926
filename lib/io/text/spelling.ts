/** Writes numbers with few digits, such that reading them gives the same bits. */
import { type ElementType, realTypeOf, TYPES } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { SPELLED_AT_ONCE } from "../../tuning/files.js";
import { piecesOf } from "../pieces.js";
import { isSingleTie } from "./numbers.js";

function spellDouble(value: number): string {
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0";
  if (Math.abs(value) === Infinity) return value > 0 ? "Inf" : "-Inf";
  return String(value);
}

function spellSingle(value: number): string {
  for (let digits = 6; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    // A tie would depend on whether the reader rounds once or by way of a double.
    if (Math.fround(short) === value && !isSingleTie(short)) return spellDouble(short);
  }
  return spellDouble(value);
}

/** The text of a real element, or of one part of a complex one. */
type Speller = (value: number | bigint) => string;

function spellerOf(type: ElementType): Speller {
  if (!type.isFloat) return String;
  return (realTypeOf(type) === TYPES.float32 ? spellSingle : spellDouble) as Speller;
}

/** The text of each element in column-major order, in batches. `join` makes a complex one. */
export function* spelled(
  matrix: Handle,
  join: (re: string, im: string) => string,
  spell = spellerOf(matrix.type),
): Generator<string[]> {
  for (const piece of piecesOf(matrix, SPELLED_AT_ONCE)) {
    const texts = new Array<string>(piece.nrows);
    for (let i = 0; i < texts.length; i++) {
      const value = readElement(piece, i, 0);
      texts[i] = typeof value === "object" ? join(spell(value.re), spell(value.im)) : spell(value);
    }
    yield texts;
  }
}
