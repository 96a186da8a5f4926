/** Writes the C++ that checks a routine's arguments and calls it. */
import { hasInfo, type Routine } from "../../routines/catalog.js";
import { type Fragments, fragmentsOf, type Parameter, typeOf } from "./cpp-arguments.js";

/** How a routine is reached: the prototype that it needs, and a statement that calls it. */
interface Linkage {
  prototype: string;
  call(values: string[]): string;
}

/** Whether the routine goes through LAPACKE, whose header may clash with our prototypes. */
export function usesLapacke({ library, family }: Routine): boolean {
  return library === "lapack" && !family.fortranOnly && !family.driver;
}

/** For a C or C++ function that returns the routine's value or its `info`. */
function plainLinkage(routine: Routine, callee: string, leading: string[]): Linkage {
  const target = routine.family.returns ? "value" : "info";
  return {
    prototype: "",
    call: (values) => `${target} = ${callee}(${[...leading, ...values].join(", ")});`,
  };
}

/** Fortran compilers disagree on how to return a complex number, so CBLAS does it. */
function cblasLinkage({ name }: Routine, parameters: Parameter[]): Linkage {
  const types = parameters.map(({ type, isScalar }) => (isScalar ? type : "const void*"));
  return {
    prototype: `extern "C" void cblas_${name}_sub(${types.join(", ")}, void*);`,
    call: (values) => `cblas_${name}_sub(${values.join(", ")}, &value);`,
  };
}

/** A reference is passed as an address. Fortran also wants the length of each string, last. */
function fortranLinkage(routine: Routine, parameters: Parameter[]): Linkage {
  const { returns } = routine.family;
  const info = hasInfo(routine) ? ["&info"] : [];
  const lengths = parameters.filter(({ type }) => type === "char").map(() => "1");
  const types = [
    ...parameters.map(({ type, isScalar }) => (isScalar ? `const ${type}&` : `${type}*`)),
    ...info.map(() => "LapackInt*"),
    ...lengths.map(() => "std::size_t"),
  ];
  const result = returns ? typeOf(routine, returns) : "void";
  return {
    prototype: `extern "C" ${result} ${routine.name}_(${types.join(", ")});`,
    call: (values) =>
      `${returns ? "value = " : ""}${routine.name}_(${[...values, ...info, ...lengths].join(", ")});`,
  };
}

function linkageOf(routine: Routine, parameters: Parameter[]): Linkage {
  const { name, family } = routine;
  if (family.driver) return plainLinkage(routine, `drivers::${family.name}`, []);
  if (usesLapacke(routine)) {
    // The wrappers of routines without a matrix take no layout.
    const layout = routine.args.some((arg) => arg.kind === "matrix") ? ["LAPACK_COL_MAJOR"] : [];
    return plainLinkage(routine, `LAPACKE_${name}_work`, layout);
  }
  const returnsComplex = routine.isComplex && family.returns === "scalar";
  return (returnsComplex ? cblasLinkage : fortranLinkage)(routine, parameters);
}

function routineSource(routine: Routine): string {
  const { name, family, args } = routine;
  const parts = args.map((arg) => fragmentsOf(routine, arg));
  const all = (key: Exclude<keyof Fragments, "parameters">): string[] =>
    parts.flatMap((part) => part[key] ?? []);
  const parameters = parts.flatMap((part) => part.parameters);
  const linkage = linkageOf(routine, parameters);
  const invoke = (values: string[]): string[] => [
    (family.skipWhen ? `if (!(${family.skipWhen})) ` : "") + linkage.call(values),
    "requireAccepted(info);",
  ];
  const hasQuery = args.some((arg) => arg.kind === "workspace" && arg.queried);
  const checks = [
    `[[maybe_unused]] constexpr bool isComplex = ${routine.isComplex};`,
    ...all("read"),
    ...all("check"),
    ...all("measure"),
    ...all("limit"),
    ...(family.largestIndex ? [`requireIndexable("the problem", ${family.largestIndex});`] : []),
  ];
  const body = [
    "LapackInt info = 0;",
    ...(family.returns ? [`${typeOf(routine, family.returns)} value{};`] : []),
    ...all("prepare"),
    "clearRefusal();",
    ...(hasQuery ? invoke(parameters.map(({ value, inQuery }) => inQuery ?? value)) : []),
    ...all("allocate"),
    ...invoke(parameters.map(({ value }) => value)),
    ...(hasInfo(routine) ? ["outputs.add(info);"] : []),
    ...(family.returns ? ["outputs.add(value);"] : []),
    ...all("finish"),
  ];
  return `${linkage.prototype}
static void ${name}(Call& call) {
  ${checks.join("\n  ")}
  const Int weight = requireDisjoint({${all("region").join(", ")}});
  call.runPlain(weight, [=]([[maybe_unused]] Outputs& outputs) {
    ${body.join("\n    ")}
  });
}
static const Registration ${name}Routine("${name}", ${name});
`;
}

const HEADERS = [
  "binding/contents.h",
  "binding/private_copy.h",
  "host/refusals.h",
  "binding/registry.h",
  "runtime/workspace.h",
];

/** A source file for routines of which all or none use LAPACKE. */
export function cppSource(routines: Routine[]): string {
  const headers = new Set([
    ...HEADERS,
    ...routines.flatMap(({ family }) => family.driver ?? []),
    ...(usesLapacke(routines[0]) ? ["base/lapacke_api.h"] : []),
  ]);
  return `${[...headers].map((header) => `#include "${header}"`).join("\n")}

namespace householder {
${routines.map(routineSource).join("\n")}
}  // namespace householder
`;
}
