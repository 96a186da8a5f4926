import { choice, custom, type Kernel } from "../declare-kernel.js";

/** Memory. */
export const kernels: Kernel[] = [
  {
    name: "advisePages",
    doc: "Asks for huge pages for a buffer, or gives its pages back and loses its contents.",
    args: [
      custom("words", {
        type: "Float64Array",
        values: "words",
        array: "words",
        cppType: "Array<double>",
        read: 'call.array<double>("words")',
      }),
      choice("advice", "PageAdvice", ["huge", "discard"]),
    ],
    weight: "0",
    headers: ["runtime/pages.h"],
  },
];
