/** Orthogonal factorizations and least squares. */
import "../methods/orthogonal.js";

export type * from "../factorizations/orthogonal-types.js";
export type { LstsqOptions, QrOptions, QrPivotedOptions } from "../methods/orthogonal.js";
export type { StreamingQrJSON } from "../streaming/json.js";
export {
  StreamingQr,
  type StreamingQrOptions,
  type StreamingSolveOptions,
} from "../streaming/streaming-qr.js";
