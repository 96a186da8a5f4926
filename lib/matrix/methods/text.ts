/** A matrix as text: printed for people, and JSON for programs. */
import { inspect } from "node:util";
import { keysOf } from "../../core/calls.js";
import type { Field } from "../../core/dtype.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { shapeText } from "../../core/wording.js";
import { HANDLE, MatrixView } from "../classes.js";
import type { MatrixJSON } from "../construct/signatures.js";
import { defineMethods } from "../define.js";
import { gridLines } from "../grid.js";
import { type AnyView, handleOf } from "../handles.js";
import { toJson } from "../json.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The class, shape and dtype above an aligned grid, without the middle of a large matrix.
     * `precision` is the number of digits after the point; by default six significant digits show.
     */
    toString(options?: { precision?: number }): string;
    /** What `JSON.stringify` writes and `fromJSON` reads. Every value survives. */
    toJSON(): MatrixJSON<T, R, C>;
  }
}

/** The keys of the options of `toString`. */
export const TEXT_OPTIONS = keysOf<{ precision?: number }>({ precision: true });

const MOST_DECIMALS = 100;

function decimalsOf(precision: unknown): number | undefined {
  if (precision === undefined) return undefined;
  const decimals = precision as number;
  if (Number.isInteger(decimals) && decimals >= 0 && decimals <= MOST_DECIMALS) return decimals;
  throw argumentError("toString", "precision", `an integer from 0 to ${MOST_DECIMALS}`, precision);
}

function heading(matrix: AnyView): string {
  return `${matrix.constructor.name} ${shapeText(matrix)} ${matrix.dtype}`;
}

defineMethods(MatrixView, {
  toString: {
    options: TEXT_OPTIONS,
    body(options: unknown) {
      const decimals = decimalsOf(optionsOf("toString", options).precision);
      const lines = gridLines(handleOf("toString", this), decimals);
      return [heading(this), ...lines].join("\n");
    },
  },
  toJSON: {
    // JSON.stringify passes the key.
    count: 1,
    body() {
      return toJson(handleOf("toJSON", this));
    },
  },
  [inspect.custom](depth: number | null) {
    // Logging must not throw: it is how one finds out what went wrong.
    const { isAlive, owner } = this[HANDLE];
    if (!isAlive) return `[${this.constructor.name} (${owner.isDisposed ? "disposed" : "moved"})]`;
    return depth !== null && depth < 0 ? `[${heading(this)}]` : this.toString();
  },
});
