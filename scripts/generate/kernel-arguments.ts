/** What each kind of argument of our own kernels is in TypeScript, and in C++. */
import type { KernelArgument, KernelElement } from "../../routines/declare-kernel.js";

/** A member of a kernel's struct of arguments. */
export interface Member {
  name: string;
  type: string;
  /** What reads it from `call`. */
  read: string;
}

/** The pieces of code for one argument. */
export interface ArgumentForm {
  /** Its TypeScript type, and the values that go to the addon. */
  type: string;
  values: string;
  members: Member[];
  /** C++ statements that run once every argument is read. */
  checks?: string[];
}

const ELEMENT_TYPES: Record<KernelElement, string> = {
  scalar: "T",
  real: "Lane<T>",
  complex: "std::complex<Lane<T>>",
};

const LAYOUT_FIELDS = ["data", "offset", "nrows", "ncols", "rowStride", "colStride"];

/** `name` with a capital. */
export function capitalized(name: string): string {
  return name[0].toUpperCase() + name.slice(1);
}

/** Whether the caller may leave the argument out. */
export function isOptional(arg: KernelArgument): boolean {
  return "optional" in arg && arg.optional === true;
}

/** An optional argument travels after a flag that says whether it is there. */
function valuesOf(arg: KernelArgument, fields: string[]): string {
  const values = fields.map((field) => `${arg.name}.${field}`).join(", ");
  return isOptional(arg) ? `...(${arg.name} ? [true, ${values}] : [false])` : values;
}

function matrixForm(arg: Extract<KernelArgument, { kind: "view" | "columnMajor" }>): ArgumentForm {
  const { name, optional, conjugable } = arg;
  const element = ELEMENT_TYPES[arg.element ?? "scalar"];
  const [type, read] =
    arg.kind === "view"
      ? [`Strided<${element}>`, `call.strided<${element}>("${name}")`]
      : [`Dense<${element}>`, `columnMajorArgument<${element}>(call, "${name}")`];
  const members = [
    optional
      ? {
          name,
          type: `std::optional<${type}>`,
          read: `call.flag("${name}") ? std::optional(${read}) : std::nullopt`,
        }
      : { name, type, read },
  ];
  const values = [valuesOf(arg, LAYOUT_FIELDS)];
  if (conjugable) {
    members.push({ name: `${name}IsConjugated`, type: "bool", read: 'call.flag("conjugated")' });
    values.push(optional ? `${name}?.conjugated ?? false` : `${name}.conjugated`);
  }
  const checks = (["rows", "cols"] as const).flatMap((side) => {
    if (arg[side] === undefined) return [];
    const [guard, size] = optional ? [`if (${name}) `, `${name}->`] : ["", `${name}.`];
    return `${guard}requireSize("the ${side} of ${name}", ${size}${side}, ${arg[side]});`;
  });
  return { type: "Handle", values: values.join(", "), members, checks };
}

/** The code for an argument. A length or bound may name only the arguments before it. */
export function formOf(arg: KernelArgument): ArgumentForm {
  const { name } = arg;
  const plain = (type: string, cppType: string, read: string, values = name): ArgumentForm => ({
    type,
    values,
    members: [{ name, type: cppType, read }],
  });
  switch (arg.kind) {
    case "view":
    case "columnMajor":
      return matrixForm(arg);
    case "contiguous": {
      const element = ELEMENT_TYPES[arg.element ?? "scalar"];
      const given = `contiguousArgument<${element}>(call, "${name}", ${arg.length})`;
      if (!arg.optional)
        return plain("Handle", `${element}*`, given, `${name}.data, ${name}.offset`);
      // Three values either way, since spreading them would slow the smallest kernels.
      const read = `call.flag("${name}") ? ${given} : (call.value(), call.value(), nullptr)`;
      return plain("Handle", `${element}*`, read, `!!${name}, ${name}?.data, ${name}?.offset`);
    }
    case "int32s": {
      const given = `int32Argument(call, "${name}", ${arg.length})`;
      if (!arg.optional) return plain("Int32Array", "std::int32_t*", given);
      const read = `call.flag("${name}") ? ${given} : nullptr`;
      return plain("Int32Array", "std::int32_t*", read, `...(${name} ? [true, ${name}] : [false])`);
    }
    case "integer": {
      const bounds = `${arg.least}, ${arg.most ?? "kMaxLapackInt"}`;
      return plain("number", "Int", `call.integer("${name}", ${bounds})`);
    }
    case "flag":
      return plain("boolean", "bool", `call.flag("${name}")`);
    case "number":
      return plain("number", "double", `call.number("${name}")`);
    case "choice": {
      const { cppType, choices } = arg;
      const words = choices.map((word) => `"${word}"`);
      const read = `static_cast<${cppType}>(call.integer("${name}", 0, ${choices.length - 1}))`;
      const tests = words.map((word, code) => `${name} === ${word} ? ${code} : `);
      const checks = choices.map(
        (word, code) =>
          `static_assert(static_cast<int>(${cppType}::${capitalized(word)}) == ${code});`,
      );
      return { ...plain(words.join(" | "), cppType, read, `${tests.join("")}-1`), checks };
    }
    case "custom":
      return plain(arg.type, arg.cppType, arg.read, arg.values);
  }
}
