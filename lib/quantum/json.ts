/** The stored form of a unitary. Files in it must stay readable for ever. */
import type { Field } from "../core/dtype.js";
import { ParseError } from "../core/errors.js";
import { expected } from "../core/wording.js";
import { DMatrix, type MatrixJSON } from "../matrix/index.js";
import { type Radices, radicesOf } from "./radices.js";

/** What `JSON.stringify` writes for a unitary. Readers ignore other keys. */
export interface UnitaryJSON {
  /** The number of levels of each qudit, the most significant first. */
  radices: number[];
  /** The entries, in the JSON form of a matrix. */
  matrix: MatrixJSON<Field>;
}

function parsed(operation: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ParseError(`${operation}: ${(error as Error).message}`);
  }
}

/** The parts of a caller's JSON text or parsed object. */
export function readUnitaryJSON(
  operation: string,
  json: unknown,
): { radices: Radices; matrix: DMatrix<Field> } {
  const value = typeof json === "string" ? parsed(operation, json) : json;
  const { radices, matrix } = (value ?? {}) as Partial<UnitaryJSON>;
  if (radices === undefined || matrix === undefined) {
    const got = `no "${radices === undefined ? "radices" : "matrix"}"`;
    throw new ParseError(expected(operation, 'an object with "radices" and "matrix"', got));
  }
  return { radices: radicesOf(operation, radices), matrix: DMatrix.fromJSON(matrix) };
}
