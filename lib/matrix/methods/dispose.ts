/** Gives storage back without waiting for the collector. */
import type { Field } from "../../core/dtype.js";
import { Matrix } from "../classes.js";
import { defineMethods } from "../define.js";
import { disposeMatrix } from "../ownership.js";

declare global {
  // For programs compiled without TypeScript's `esnext.disposable` library.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

declare module "../classes.js" {
  interface Matrix<T extends Field, R extends number, C extends number> {
    /**
     * Gives the storage back at once. Any later use of this matrix, or of a view of it, throws
     * MovedError. A typed array that was taken from it keeps its values. Calling it twice is harmless.
     */
    dispose(): void;
    /** {@link dispose}, for a `using` declaration. */
    [Symbol.dispose](): void;
  }
}

/** Jest's contexts lack the symbol that Node 20 adds to its own. */
export const DISPOSE: symbol = Symbol.dispose ?? Symbol.for("nodejs.dispose");

defineMethods(Matrix, {
  dispose() {
    disposeMatrix(this);
  },
  [DISPOSE]() {
    disposeMatrix(this);
  },
});
