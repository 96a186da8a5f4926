/** Writes both ends of a call to one of the addon's own kernels. */
import type { Kernel } from "../../routines/declare-kernel.js";
import { capitalized, formOf, isOptional, type Values } from "./kernel-arguments.js";
import { withImports } from "./typescript.js";

const DISPATCHERS = {
  all: "withType(call.dtype()",
  float: "withFloatType(call.floatDType()",
  realFloat: "withRealType(call",
};

/** The path of a kernel's header. */
export function kernelHeaderPath({ name }: Kernel): string {
  const file = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return `cpp/generated/kernels/${file}.h`;
}

function structSource(name: string, members: { name: string; type: string }[]): string {
  return `struct ${name} {\n${members.map(({ name, type }) => `  ${type} ${name};\n`).join("")}};`;
}

/** The statements that read and check the arguments, and then run the kernel. */
function entryBody(kernel: Kernel, argsType: string): string[] {
  const forms = kernel.args.map(formOf);
  const members = forms.flatMap((form) => form.members);
  const results = Object.keys(kernel.results ?? {});
  const invoke = `${kernel.name}(args);`;
  const work = results.length > 0 ? `const auto result = ${invoke}` : invoke;
  const outputs = results.map((name) => ` outputs.add(result.${name});`).join("");
  return [
    ...members.map(({ name, type, read }) => `${type} ${name} = ${read};`),
    ...forms.flatMap((form) => form.checks ?? []),
    ...(kernel.rules ?? []).map(
      ({ holds, otherwise }) => `if (!(${holds})) throw Failure::argument("${otherwise}");`,
    ),
    `const Int callWeight = ${kernel.weight};`,
    `${argsType} given{${members.map(({ name }) => `std::move(${name})`).join(", ")}};`,
    "call.run(callWeight, [args = std::move(given)]([[maybe_unused]] Outputs& outputs) {",
    `  ${work}${outputs}`,
    "});",
  ];
}

/** The header that declares a kernel, and registers the routine that calls it. */
export function kernelHeader(kernel: Kernel): string {
  const { name, dtypes } = kernel;
  const title = capitalized(name);
  const template = dtypes ? "template <typename T>\n" : "";
  const argsType = `${title}Args${dtypes ? "<T>" : ""}`;
  const results = Object.entries(kernel.results ?? {}).map(([name, type]) => ({
    name,
    type: type === "boolean" ? "bool" : "double",
  }));
  const members = kernel.args.flatMap((arg) => formOf(arg).members);
  const statements = entryBody(kernel, argsType);
  const body = dtypes
    ? [
        `${DISPATCHERS[dtypes]}, [&](auto zero) {`,
        ...["using T = decltype(zero);", ...statements].map((line) => `  ${line}`),
        "});",
      ]
    : statements;
  const headers = ["binding/kernel_arguments.h", "binding/registry.h", ...(kernel.headers ?? [])];
  return `#pragma once

${headers.map((header) => `#include "${header}"`).join("\n")}

namespace householder${kernel.namespace ? `::${kernel.namespace}` : ""} {

${template}${structSource(`${title}Args`, members)}
${results.length > 0 ? `\n${structSource(`${title}Result`, results)}\n` : ""}
// ${kernel.doc}
${template}${results.length > 0 ? `${title}Result` : "void"} ${name}(const ${argsType}& args);

static void enter${title}(Call& call) {
  ${body.join("\n  ")}
}
static const Registration ${name}Routine("${name}", enter${title});

}
`;
}

function dtypeValue({ name, dtypes, args }: Kernel): Values[] {
  if (!dtypes) return [];
  const typed = args.find(
    (arg) =>
      (arg.kind === "view" || arg.kind === "columnMajor" || arg.kind === "contiguous") &&
      (arg.element ?? "scalar") === "scalar" &&
      !isOptional(arg),
  );
  if (!typed) throw new Error(`the kernel ${name} has no argument that gives its dtype`);
  return [{ all: [`${typed.name}.type.code`] }];
}

function argumentList(values: Values[]): string {
  const parts = values.map(({ all, onlyWith }) =>
    onlyWith ? `...(${onlyWith} ? [true, ${all.join(", ")}] : [false])` : all.join(", "),
  );
  return parts.join(", ");
}

/** The statements that put the numbers and flags in the registers, and the arguments that are left. */
function throughRegisters(values: Values[]): { stores: string[]; arrays: string } {
  const store = (value: string): string => `registers[at++] = asNumber(${value});`;
  const stores = values.flatMap(({ all, array, onlyWith }) => {
    const own = all.filter((value) => value !== array).map(store);
    if (!onlyWith) return own;
    return [
      store(`!!${onlyWith}`),
      ...(own.length > 0 ? [`if (${onlyWith}) { ${own.join(" ")} }`] : []),
    ];
  });
  const arrays = values.flatMap(({ array, onlyWith }) =>
    onlyWith ? `${onlyWith} && ${array}` : (array ?? []),
  );
  return { stores: ["let at = 0;", ...stores], arrays: arrays.join(", ") };
}

function kernelFunctions(kernel: Kernel): string {
  const { name, doc, args } = kernel;
  const title = capitalized(name);
  const fields = args.map((arg) => `${arg.name}${isOptional(arg) ? "?" : ""}: ${formOf(arg).type}`);
  const parameter =
    args.length > 0 ? `{ ${args.map((a) => a.name).join(", ")} }: ${title}Args` : "";
  const values = [...dtypeValue(kernel), ...args.flatMap((arg) => formOf(arg).values)];
  const list = argumentList(values);
  // A list that is spread may be of any length.
  const usesRegisters = list !== "" && !values.some(({ all }) => all[0].startsWith("..."));
  const { stores, arrays } = usesRegisters
    ? throughRegisters(values)
    : { stores: [], arrays: list };
  const results = Object.entries(kernel.results ?? {});
  const resultType = results.length > 0 ? `${title}Result` : "void";
  const named = results.map(([field, type], index) => {
    const value = results.length > 1 ? `(outcome as number[])[${index}]` : "outcome as number";
    return `${field}: ${type === "boolean" ? `(${value}) !== 0` : value}`;
  });
  const body = (call: string): string =>
    results.length > 0 ? `const outcome = ${call};\n  return { ${named.join(", ")} };` : `${call};`;
  const types = [
    ...(args.length > 0 ? [`${title}Args { ${fields.join("; ")} }`] : []),
    ...(results.length > 0
      ? [`${resultType} { ${results.map((r) => r.join(": ")).join("; ")} }`]
      : []),
  ];
  return `${types.map((type) => `export interface ${type}\n`).join("")}
const ${name}Routine = /* @__PURE__ */ new Routine("${name}");
const ${name}AtOnce = /* @__PURE__ */ new Routine("${name}", ${usesRegisters});

/** ${doc} */
export function* ${name}(${parameter}): Task<${resultType}> {
  ${body(`yield { routine: ${name}Routine, args: [${list}] }`)}
}

/** {@link ${name}}, at once on this thread. */
export function ${name}Now(${parameter}): ${resultType} {
  ${[...stores, body(`${name}AtOnce.call(${arrays})`)].join("\n  ")}
}
`;
}

/** The module of steps and plain calls. */
export function kernelsSource(kernels: Kernel[]): string {
  return withImports(kernels.map(kernelFunctions).join("\n"));
}
