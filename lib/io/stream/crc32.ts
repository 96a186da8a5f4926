/** The checksum of zip archives. */
import zlib from "node:zlib";

let remainders: Int32Array | undefined;

function remainderOf(byte: number): number {
  let bits = byte;
  for (let bit = 0; bit < 8; bit++) bits = bits & 1 ? 0xedb88320 ^ (bits >>> 1) : bits >>> 1;
  return bits;
}

/** The CRC-32 of `bytes` after others whose checksum is `before`. Electron 25 has no zlib.crc32. */
export function crc32(bytes: Uint8Array, before: number): number {
  if (typeof zlib.crc32 === "function") return zlib.crc32(bytes, before);
  remainders ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte));
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
