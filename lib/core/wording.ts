/** The wording of error messages: the operation, what it expected and what it got. */

/** Describes any value briefly, without running its code. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object":
      if (value === null) return "null";
      if (ArrayBuffer.isView(value)) return Object.prototype.toString.call(value).slice(8, -1);
      return Array.isArray(value) ? "an array" : "an object";
    default:
      return String(value);
  }
}

/** A shape as "3×4". */
export function shapeText(matrix: { nrows: number; ncols: number }): string {
  return `${matrix.nrows}×${matrix.ncols}`;
}

/** The message for something that is not what an operation needs. */
export function expected(operation: string, wanted: string, got: string): string {
  return `${operation}: expected ${wanted}, got ${got}`;
}
