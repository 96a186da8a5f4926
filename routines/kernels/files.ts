import { custom, flag, integer, type Kernel, number, view } from "../declare-kernel.js";

/** A typed array, with its length. */
function array(name: string, type: string, element: string) {
  const read = `call.array<${element}>("${name}")`;
  return custom(name, { type, values: name, array: name, cppType: `Array<${element}>`, read });
}

/** Reading files. */
export const kernels: Kernel[] = [
  {
    name: "readFile",
    doc: "Fills `to`, column by column, with the rest of an open file, whose own position stays.",
    dtypes: "all",
    args: [
      integer("descriptor", "0"),
      number("inode"),
      integer("position", "0", "(Int{1} << 53) - 1"),
      view("to"),
    ],
    results: { isRead: "boolean" },
    weight: "to.size()",
  },
  {
    name: "scanFields",
    doc: "Cuts text into fields: the kind, the value and the two offsets of each.",
    args: [
      array("text", "Uint8Array", "std::uint8_t"),
      integer("delimiter", "0", "127"),
      integer("decimal", "0", "127"),
      flag("quotes"),
      flag("isLast"),
      flag("isMidLine"),
      array("kinds", "Uint8Array", "std::uint8_t"),
      array("values", "Float64Array", "double"),
      array("bounds", "Int32Array", "std::int32_t"),
    ],
    rules: [
      {
        holds: "text.length <= kMaxLapackInt",
        otherwise: "the text is too long for 32-bit offsets",
      },
    ],
    results: { fields: "number", bytes: "number", lineEnds: "number" },
    // It needs neither other threads nor a large stack.
    weight: "0",
  },
  {
    name: "scanNumbers",
    doc: "Converts the leading lines that are `width` plain numbers each, as many as `values` holds.",
    args: [
      array("text", "Uint8Array", "std::uint8_t"),
      integer("delimiter", "0", "127"),
      integer("decimal", "0", "127"),
      integer("width", "1"),
      array("values", "Float64Array", "double"),
    ],
    // `needsMore` says that it stopped because no whole line was left.
    results: { lines: "number", bytes: "number", needsMore: "boolean" },
    weight: "text.length",
  },
];
