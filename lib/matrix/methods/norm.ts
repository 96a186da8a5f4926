/** Norms. */
import type { Field } from "../../core/dtype.js";
import { choiceOption } from "../../core/options.js";
import { singularNorm } from "../../linalg/singular-norm.js";
import { runSync } from "../../native/task.js";
import { normNow } from "../../ops/norm.js";
import { MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import { floated } from "../floated.js";
import { handleOf } from "../handles.js";

const KINDS = ["fro", "max", "one", "inf", "two", "nuclear"] as const;

/**
 * A matrix norm: Frobenius ("fro"), the largest magnitude ("max"), the largest sum of magnitudes in
 * a column ("one") or a row ("inf"), or the largest ("two") or the sum ("nuclear") of the singular
 * values.
 */
export type NormKind = (typeof KINDS)[number];

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** A norm, "fro" by default, with no spurious overflow or underflow. NaN if an element is. */
    norm(kind?: NormKind): number;
  }
}

defineMethods(MatrixView, {
  norm(choice: unknown) {
    const kind = choiceOption("norm", "kind", choice, KINDS);
    const a = floated(handleOf("norm", this));
    return kind === "two" || kind === "nuclear" ? runSync(singularNorm(a, kind)) : normNow(a, kind);
  },
});
