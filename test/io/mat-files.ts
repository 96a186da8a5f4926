// Builds MAT-files byte by byte, in forms that SciPy does not write.
import zlib from "node:zlib";

const ELEMENTS = {
  1: Int8Array,
  2: Uint8Array,
  3: Int16Array,
  5: Int32Array,
  6: Uint32Array,
  7: Float32Array,
  9: Float64Array,
};

export function matBuilder(isBigEndian = false) {
  const bytesOf = (type: number, values: number[]) => {
    const array = ELEMENTS[type].from(values);
    const bytes = Buffer.from(array.buffer);
    const width = array.BYTES_PER_ELEMENT;
    return isBigEndian && width > 1 ? bytes[`swap${8 * width}`]() : bytes;
  };
  const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 7)]);
  const tagged = (type: number, data: Buffer, length = data.length) =>
    Buffer.concat([
      bytesOf(6, length > 0 && length <= 4 ? [length * 2 ** 16 + type] : [type, length]),
      data,
    ]);
  const numbers = (type: number, values: number[]) => padded(tagged(type, bytesOf(type, values)));
  const array = (name: string, flags: number, sizes: number[], ...parts: Buffer[]) =>
    tagged(
      14,
      Buffer.concat([
        numbers(6, [flags, 0]),
        numbers(5, sizes),
        numbers(1, [...Buffer.from(name)]),
        ...parts,
      ]),
    );
  return {
    tagged,
    numbers,
    array,
    compressed: (element: Buffer) => tagged(15, zlib.deflateSync(element)),
    file: (...elements: Buffer[]) =>
      Buffer.concat([
        Buffer.from("MATLAB 5.0 MAT-file".padEnd(124)),
        Buffer.from(isBigEndian ? "\x01\0MI" : "\0\x01IM"),
        ...elements,
      ]),
  };
}

/** One variable of each kind of matrix. */
export function everyKind({ array, numbers }: ReturnType<typeof matBuilder>) {
  const pattern = [numbers(5, [1, 0]), numbers(5, [0, 1, 1, 2])];
  return [
    array("narrowed", 6, [2, 2], numbers(2, [1, 2, 3, 200])),
    array("z", 0x807, [1, 2], numbers(7, [1.5, 2]), numbers(3, [-300, 4])),
    array("i", 10, [1, 1, 1], numbers(3, [-2])),
    array("mask", 0x209, [1, 3], numbers(2, [1, 0, 1])),
    array("sparse", 0x805, [2, 3], ...pattern, numbers(9, [5, 6]), numbers(9, [0, -1])),
    array("none", 6, [0, 3], numbers(9, [])),
  ];
}
