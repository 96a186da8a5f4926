/** Expands the deflated parts of zip archives and MAT-files. */
import zlib from "node:zlib";
import { Inflate } from "pako";
import type { Reading } from "../reading.js";
import { perform } from "./job.js";
import { chunkSource, type Source } from "./source.js";

/** Deflate expands at most a thousandfold, so this bounds the memory of one step. */
const INFLATED_AT_ONCE = 2 ** 15;
const CHUNK = { chunkSize: 2 ** 16 };

/** Takes compressed bytes, and says what is wrong with them, if anything. */
type Push<Result> = (bytes: Buffer) => Result;

/** Node's zlib cannot stream synchronously. */
function inflaterHere(isRaw: boolean, output: Uint8Array[]): Push<string | undefined> {
  const inflate = new Inflate({ raw: isRaw });
  inflate.onData = (chunk) => void output.push(chunk);
  return (bytes) => (inflate.ended || inflate.push(bytes) ? undefined : inflate.msg);
}

function inflaterOnThread(isRaw: boolean, output: Uint8Array[]): Push<Promise<string | undefined>> {
  const stream = isRaw ? zlib.createInflateRaw(CHUNK) : zlib.createInflate(CHUNK);
  let settle: (problem: string | undefined) => void;
  stream.on("data", (chunk: Buffer) => output.push(chunk));
  stream.on("error", (error) => settle(error.message));
  return (bytes) =>
    new Promise((resolve) => {
      settle = resolve;
      stream.write(bytes, (error) => resolve(error?.message));
    });
}

/** What `source` expands to. Data that are cut short just end early. */
export function inflated(reading: Reading, source: Source, wrapper: "zlib" | "none"): Source {
  const output: Uint8Array[] = [];
  let here: ReturnType<typeof inflaterHere> | undefined;
  let onThread: ReturnType<typeof inflaterOnThread> | undefined;
  return chunkSource(function* () {
    while (output.length === 0) {
      const bytes = yield* source.take(INFLATED_AT_ONCE);
      if (bytes.length === 0) return undefined;
      const problem = yield* perform({
        now: () => (here ??= inflaterHere(wrapper === "none", output))(bytes),
        later: () => (onThread ??= inflaterOnThread(wrapper === "none", output))(bytes),
      });
      if (problem !== undefined) {
        throw reading.malformed("compressed data", `a damaged file (${problem})`);
      }
    }
    return output.shift();
  });
}
