/** What each kind of argument of our own kernels is in TypeScript, and in C++. */
import type { KernelArgument, KernelElement } from "../../routines/declare-kernel.js";

/** A member of a kernel's struct of arguments. */
export interface Member {
  name: string;
  type: string;
  /** What reads it from `call`. */
  read: string;
}

/** Values that go to the addon together. */
export interface Values {
  /** TypeScript expressions, in the order in which the addon reads them. */
  all: string[];
  /** The one of them that is a typed array. The others are numbers and flags. */
  array?: string;
  /** They travel after a flag that says whether this optional argument is there, and only if it is. */
  onlyWith?: string;
}

/** The pieces of code for one argument. */
export interface ArgumentForm {
  /** Its TypeScript type, and the values that go to the addon. */
  type: string;
  values: Values[];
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

/** The values of an argument that begin with its typed array. */
function arrayValues(arg: KernelArgument, all: string[]): Values {
  return { all, array: all[0], onlyWith: isOptional(arg) ? arg.name : undefined };
}

function fieldsOf(arg: KernelArgument, fields: string[]): Values {
  return arrayValues(
    arg,
    fields.map((field) => `${arg.name}.${field}`),
  );
}

/** What reads an argument, or gives `absent` for an optional one that is not there. */
function readIfGiven(arg: KernelArgument, read: string, absent: string): string {
  return isOptional(arg) ? `call.isGiven("${arg.name}") ? ${read} : ${absent}` : read;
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
          read: readIfGiven(arg, `std::optional(${read})`, "std::nullopt"),
        }
      : { name, type, read },
  ];
  const values = [fieldsOf(arg, LAYOUT_FIELDS)];
  if (conjugable) {
    members.push({ name: `${name}IsConjugated`, type: "bool", read: 'call.flag("conjugated")' });
    values.push({ all: [optional ? `${name}?.conjugated ?? false` : `${name}.conjugated`] });
  }
  const checks = (["rows", "cols"] as const).flatMap((side) => {
    if (arg[side] === undefined) return [];
    const [guard, size] = optional ? [`if (${name}) `, `${name}->`] : ["", `${name}.`];
    return `${guard}requireSize("the ${side} of ${name}", ${size}${side}, ${arg[side]});`;
  });
  return { type: "Handle", values, members, checks };
}

/** The code for an argument. A length or bound may name only the arguments before it. */
export function formOf(arg: KernelArgument): ArgumentForm {
  const { name } = arg;
  const plain = (
    type: string,
    cppType: string,
    read: string,
    values: Values = { all: [name] },
  ): ArgumentForm => ({
    type,
    values: [values],
    members: [{ name, type: cppType, read }],
  });
  switch (arg.kind) {
    case "view":
    case "columnMajor":
      return matrixForm(arg);
    case "contiguous": {
      const element = ELEMENT_TYPES[arg.element ?? "scalar"];
      const given = `contiguousArgument<${element}>(call, "${name}", ${arg.length})`;
      const read = readIfGiven(arg, given, "nullptr");
      return plain("Handle", `${element}*`, read, fieldsOf(arg, ["data", "offset"]));
    }
    case "int32s": {
      const given = `int32Argument(call, "${name}", ${arg.length})`;
      const read = readIfGiven(arg, given, "nullptr");
      return plain("Int32Array", "std::int32_t*", read, arrayValues(arg, [name]));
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
      return {
        ...plain(words.join(" | "), cppType, read, { all: [`${tests.join("")}-1`] }),
        checks,
      };
    }
    case "custom":
      return plain(arg.type, arg.cppType, arg.read, {
        all: arg.values.split(", "),
        array: arg.array,
      });
  }
}
