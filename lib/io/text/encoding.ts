/** Brings text in any encoding to bytes in which ASCII stands for itself. */
import { isUtf8 } from "node:buffer";
import { argumentError } from "../../core/options.js";
import { describe } from "../../core/wording.js";
import { DECODED_AT_ONCE } from "../../tuning/files.js";
import type { Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import { chunkSource, type Source } from "../stream/source.js";
import iconv from "iconv-lite";

/** UTF-32 comes first, since its mark begins with UTF-16's. */
const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
  ["efbbbf", "utf-8"],
];

/** Files that people take for text, by their first bytes. */
const BINARY_FORMATS: [hex: string, name: string][] = [
  ["504b0304", "a zip archive; save a workbook as CSV, and give an .npz file to readNpz"],
  ["934e554d5059", "a NumPy array; read it with parseNpy"],
];

/** Recognises UTF-16 without a mark: in digits and separators every other byte is zero. */
function unmarkedEncoding(head: Buffer): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  const [even, odd] = zeros.map((count) => count > head.length / 4);
  if (even === odd) return undefined;
  return even ? "utf-16be" : "utf-16le";
}

function transcoded(reading: Reading, source: Source, encoding: string): Source {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const unit = Number(/^utf-?(16|32)/i.exec(encoding)?.[1] ?? 8) / 8;
  let hasEnded = false;
  return chunkSource(function* () {
    if (hasEnded) return undefined;
    const bytes = Buffer.allocUnsafe(DECODED_AT_ONCE);
    const count = yield* source.read(bytes);
    if (count % unit !== 0) throw reading.malformed(`${encoding} text`, "a truncated character");
    hasEnded = count < bytes.length;
    const text = decoder.write(bytes.subarray(0, count));
    return Buffer.from(hasEnded ? text + (decoder.end() ?? "") : text);
  });
}

/** The text without its byte-order mark: as UTF-8, or in an unknown code page as it came. */
export function* decoded(reading: Reading, source: Source): Job<Source> {
  const { encoding } = reading.options;
  if (encoding !== undefined && (typeof encoding !== "string" || !iconv.encodingExists(encoding))) {
    const wanted = 'the name of an encoding, such as "windows-1252"';
    throw argumentError(reading.operation, "encoding", wanted, encoding);
  }
  const head = yield* source.peek(256);
  const start = head.toString("hex", 0, 8);
  const binary = BINARY_FORMATS.find(([hex]) => start.startsWith(hex));
  if (binary) throw reading.malformed("text", binary[1], { line: 1, column: 1 });

  const mark = BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex));
  if (mark) source.skip(mark[0].length / 2);
  const chosen = mark?.[1] ?? encoding ?? unmarkedEncoding(head);
  return chosen === undefined || chosen === "utf-8" ? source : transcoded(reading, source, chosen);
}

/** A part of what `decoded` gives. What is not UTF-8 is taken for Windows-1252. */
export function textOf(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString("utf8", start, end);
  if (!text.includes("\ufffd")) return text;
  const part = bytes.subarray(start, end);
  return isUtf8(part) ? text : iconv.decode(part, "windows-1252");
}

/**
 * What Western names lack: three accented letters in a row, a word of nothing else, or a sign
 * inside a word. Cyrillic, Greek, East Asian, Central European and DOS text has them, as has UTF-8
 * with a stray byte.
 */
const FOREIGN_LOOK =
  /[^\0-~°µ²³±\xa0]{3}|(?<![a-z])[À-ÿ]{2}(?![a-z])|\p{L}[³¹¿¯£¥¾¼„”†‡‚ƒ‰]\p{L}|Ã[¡-¿]|\ufffd/iu;

/** Warns of a name that `textOf` took from `bytes` for Windows-1252, if it looks like something else. */
export function checkCodePage(reading: Reading, name: string, bytes: Buffer): void {
  const odd = reading.options.encoding === undefined && FOREIGN_LOOK.exec(name);
  if (!odd || bytes.includes(odd[0])) return;
  reading.doubt("encoding", () => [
    `${describe(name)} is not UTF-8, and is read as Windows-1252; if that is wrong, pass its ` +
      `code page, such as { encoding: "windows-1251" } or { encoding: "shift_jis" }`,
  ]);
}
