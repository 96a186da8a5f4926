/** Writes the checked C++ of the cluster addon, and the TypeScript that calls it. */
import { hasInfo, isStored, lettersOf, type Routine, routinesOf } from "../../routines/catalog.js";
import type { Argument, Family } from "../../routines/declare.js";
import { families } from "../../routines/scalapack/families.js";
import { typeOf } from "./cpp-arguments.js";
import { letterType } from "./typescript.js";

type Parameter = [type: string, value: string];

const INTEGER = "const LapackInt&";
const LETTER = "const char&";
const INDICES = "const LapackInt*";

/** The statement that reads or makes an argument, and what the routine gets for it. */
function bindingOf(routine: Routine, arg: Argument): [statement: string, ...Parameter[]] {
  const { name } = arg;
  const type = "element" in arg ? typeOf(routine, arg.element) : "";
  const read = (expression: string): string => `const auto ${name} = ${expression};`;
  switch (arg.kind) {
    case "letter":
      return [read(`call.letter("${name}", "${lettersOf(routine, arg)}")`), [LETTER, name]];
    case "integer": {
      const bounds = `${arg.least}, ${arg.most ?? "kMaxLapackInt"}`;
      return [read(`call.integer("${name}", ${bounds})`), [INTEGER, name]];
    }
    case "scalar":
      return [read(`${type}(call.number("${name}"))`), [`const ${type}&`, name]];
    case "array":
      return [read(`call.array<${type}>("${name}", ${arg.length})`), [`${type}*`, name]];
    case "matrix":
      return [
        read(`call.matrix<${type}>("${name}", ${arg.rows}, ${arg.cols}, nb)`),
        [`${type}*`, `${name}.data`],
        [INTEGER, "1"],
        [INTEGER, "1"],
        [INDICES, `${name}.descriptor.data()`],
      ];
    case "fixed":
      return ["", [{ letter: LETTER, integer: INTEGER, pointer: INDICES }[arg.type], arg.value]];
    case "workspace": {
      const declaration = `Workspace<${type}> ${name};`;
      const data: Parameter = [`${type}*`, `${name}.data()`];
      if (arg.queried) return [declaration, data, [INTEGER, `${name}.length()`]];
      return [`${declaration} ${name}.allocate(${arg.length});`, data];
    }
    default:
      throw new Error(`${routine.name}: the cluster addon takes no ${arg.kind} argument`);
  }
}

function cppFunction(routine: Routine): string {
  const name = `p${routine.name}`;
  const bindings = routine.args.map((arg) => bindingOf(routine, arg));
  const parameters = bindings.flatMap(([, ...each]) => each);
  const lengths = parameters.filter(([type]) => type === LETTER).length;
  if (hasInfo(routine)) parameters.push(["LapackInt*", "&info"]);
  parameters.push(...new Array<Parameter>(lengths).fill(["std::size_t", "1"]));
  const allocations = routine.args.flatMap((arg) =>
    arg.kind === "workspace" && arg.queried ? `${arg.name}.allocate(${arg.length});` : [],
  );
  const statements = [
    ...bindings.map(([statement]) => statement).filter(Boolean),
    "const auto run = [&] {",
    "  call.callBack(agree);",
    "  LapackInt info = 0;",
    `  ${name}_(${parameters.map(([, value]) => value).join(", ")});`,
    `  return ${hasInfo(routine) ? "commonInfo(info)" : "info"};`,
    "};",
    ...(allocations.length > 0 ? ["run();", ...allocations] : []),
    "return run();",
  ];
  return `extern "C" void ${name}_(${parameters.map(([type]) => type).join(", ")});
static double ${name}(Call& call) {
  [[maybe_unused]] constexpr bool isComplex = ${routine.isComplex};
  napi_value agree = call.value();
  const Int nb = call.integer("nb", 1);
  ${statements.join("\n  ")}
}
`;
}

function cppSource(routines: Routine[]): string {
  return `#include "cluster/call.h"

namespace householder::cluster {

${routines.map(cppFunction).join("\n")}
std::vector<Entry> routines() {
  return {${routines.map(({ name }) => `{"p${name}", p${name}}`).join(", ")}};
}

}  // namespace householder::cluster
`;
}

/** An argument's parameter type in TypeScript, and the values that the addon gets for it. */
function passingOf(arg: Argument): [type: string, values: string] | undefined {
  const { name } = arg;
  if (arg.kind === "integer" || arg.kind === "scalar") return ["number", name];
  if (arg.kind === "matrix") return ["Part", `${name}.leadingDimension, ${name}.local.data`];
  if (isStored(arg)) {
    return arg.element === "integer" ? ["Int32Array", name] : ["Handle", `${name}.data`];
  }
  if (arg.kind !== "letter") return undefined;
  const adjointIsTranspose = arg.complex.includes("C") && !arg.real.includes("C");
  const value = adjointIsTranspose ? `${name} === "C" && !a.type.isComplex ? "T" : ${name}` : name;
  return [letterType(arg.real + arg.complex), value];
}

function typeScriptFunction(family: Family): string {
  const names = routinesOf("lapack", family).map(({ name }) => `"p${name}"`);
  const given = family.args.flatMap((arg) => {
    const passing = passingOf(arg);
    return passing ? { parameter: `${arg.name}: ${passing[0]}`, values: passing[1] } : [];
  });
  const values = given.map(({ values }) => values).join(", ");
  return `/** ${family.doc} */
export function ${family.name}(${given.map(({ parameter }) => parameter).join(", ")}): number {
  return step([${names.join(", ")}][a.type.code], a.blockSize, ${values});
}
`;
}

const IMPORTS = `import type { Handle } from "../../core/handle.js";
import { step } from "../collective.js";
import type { Part } from "../part.js";
`;

/** The generated files, by path. Each function takes its precision from `a`, and returns `info`. */
export function clusterSources(): [string, string][] {
  const routines = families.flatMap((family) => routinesOf("lapack", family));
  return [
    ["cpp/cluster/generated/routines.cc", cppSource(routines)],
    [
      "lib/cluster/generated/routines.ts",
      [IMPORTS, ...families.map(typeScriptFunction)].join("\n"),
    ],
  ];
}
