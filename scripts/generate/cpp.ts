/** Writes the C++ that checks a routine's arguments and calls it. */
import type { Routine } from "../../routines/catalog.js";
import type { Argument, Element } from "../../routines/declare.js";

const SCALARS = { s: "float", d: "double", c: "Complex64", z: "Complex128" };
const REALS = { s: "float", d: "double", c: "float", z: "double" };

/** One argument of the underlying function. */
interface Parameter {
  type: string;
  value: string;
  /** Fortran takes it by address, LAPACKE by value. */
  isScalar?: boolean;
  /** What stands in its place in a workspace query. */
  inQuery?: string;
}

/** What one argument adds to each part of the generated function. */
interface Fragments {
  read?: string[];
  check?: string[];
  region?: string;
  prepare?: string[];
  allocate?: string[];
  parameters: Parameter[];
  output?: string;
}

/** Whether the routine is called by its Fortran symbol rather than through LAPACKE. */
export function isFortran({ library, family }: Routine): boolean {
  return library === "blas" || family.fortranOnly === true;
}

function typeOf({ precision }: Routine, element: Element): string {
  return { scalar: SCALARS[precision], real: REALS[precision], integer: "LapackInt" }[element];
}

function integerParameter(name: string): Parameter {
  return { type: "LapackInt", value: `static_cast<LapackInt>(${name})`, isScalar: true };
}

function fragmentsOf(routine: Routine, arg: Argument): Fragments {
  const { name } = arg;
  const type = "element" in arg ? typeOf(routine, arg.element) : "";
  const readInteger = (id: string): string => `const Int ${id} = call.integer("${id}");`;
  const readArray = `const auto ${name} = call.array<${type}>("${name}");`;
  const data = { type, value: `${name}.data` };
  const written = "access" in arg && arg.access !== "in";

  switch (arg.kind) {
    case "letter": {
      const allowed = routine.isComplex ? arg.complex : arg.real;
      return {
        read: [`const char ${name} = call.letter("${name}", "${allowed}");`],
        parameters: [{ type: "char", value: name, isScalar: true }],
      };
    }
    case "integer":
      return {
        read: [readInteger(name)],
        check: [`requireRange("${name}", ${name}, ${arg.least}, ${arg.most ?? "kMaxLapackInt"});`],
        parameters: [integerParameter(name)],
      };
    case "scalar":
      return {
        read: [`const auto ${name} = call.scalar<${type}>("${name}");`],
        parameters: [{ type, value: name, isScalar: true }],
      };
    case "matrix":
      return {
        read: [readArray, readInteger(`ld${name}`)],
        check: [`requireRange("ld${name}", ld${name}, max(1, ${arg.rows}));`],
        region: `matrixRegion(${name}, ${arg.rows}, ${arg.cols}, ld${name}, ${written})`,
        parameters: [data, integerParameter(`ld${name}`)],
      };
    case "vector":
      return {
        read: [readArray, readInteger(`inc${name}`)],
        check: [`if (inc${name} == 0) throw Failure::argument("inc${name} must not be 0");`],
        region: `vectorRegion(${name}, ${arg.length}, inc${name}, ${written})`,
        parameters: [data, integerParameter(`inc${name}`)],
      };
    case "array":
      return {
        read: [readArray],
        region: `arrayRegion(${name}, ${arg.length}, ${written})`,
        prepare: arg.checkedCopy ? [`auto ${name}Copy = ${arg.checkedCopy};`] : [],
        parameters: [arg.checkedCopy ? { type, value: `${name}Copy.data()` } : data],
      };
    case "output":
      return {
        prepare: [`${type} ${name}{};`],
        parameters: [{ type, value: `&${name}` }],
        output: name,
      };
    case "workspace": {
      const answer = arg.queried ? `std::real(${name}Query)` : "0";
      const length = { ...integerParameter(`l${name}`), inQuery: "LapackInt{-1}" };
      return {
        prepare: [`[[maybe_unused]] ${type} ${name}Query{};`],
        allocate: [
          `const LapackInt l${name} = workspaceLength(${answer}, ${arg.length});`,
          `const Workspace<${type}> ${name}(l${name});`,
        ],
        parameters: [
          { type, value: `${name}.data()`, inQuery: `&${name}Query` },
          ...(arg.queried ? [length] : []),
        ],
      };
    }
  }
}

/** The prototype that the routine needs, and a statement that calls it. */
function linkage(routine: Routine, parameters: Parameter[]) {
  const valuesFor = (query: boolean): string[] =>
    parameters.map(({ value, inQuery }) => (query && inQuery) || value);
  if (!isFortran(routine)) {
    const call = (query: boolean): string =>
      `info = LAPACKE_${routine.name}_work(LAPACK_COL_MAJOR, ${valuesFor(query).join(", ")});`;
    return { prototype: "", call };
  }
  // A reference is passed as an address. Fortran also wants the length of each string, last.
  const info = routine.library === "lapack" ? ["&info"] : [];
  const lengths = parameters.filter(({ type }) => type === "char").map(() => "1");
  const types = [
    ...parameters.map(({ type, isScalar }) => (isScalar ? `const ${type}&` : `${type}*`)),
    ...info.map(() => "LapackInt*"),
    ...lengths.map(() => "std::size_t"),
  ];
  return {
    prototype: `extern "C" void ${routine.name}_(${types.join(", ")});`,
    call: (query: boolean): string =>
      `${routine.name}_(${[...valuesFor(query), ...info, ...lengths].join(", ")});`,
  };
}

function routineSource(routine: Routine): string {
  const parts = routine.args.map((arg) => fragmentsOf(routine, arg));
  const all = (key: Exclude<keyof Fragments, "parameters">): string[] =>
    parts.flatMap((part) => part[key] ?? []);
  const { prototype, call } = linkage(
    routine,
    parts.flatMap((part) => part.parameters),
  );
  const hasInfo = routine.library === "lapack";
  const hasQuery = routine.args.some((arg) => arg.kind === "workspace" && arg.queried);
  const body = [
    ...(hasInfo ? ["LapackInt info = 0;"] : []),
    ...all("prepare"),
    ...(hasQuery ? [call(true)] : []),
    ...all("allocate"),
    call(false),
    ...[...(hasInfo ? ["info"] : []), ...all("output")].map((name) => `outputs.add(${name});`),
  ];
  return `${prototype}
static void ${routine.name}(Call& call) {
  ${[...all("read"), ...all("check")].join("\n  ")}
  const Int weight = requireDisjoint({${all("region").join(", ")}});
  call.run(weight, [=]([[maybe_unused]] Outputs& outputs) {
    ${body.join("\n    ")}
  });
}
static const Registration ${routine.name}Routine("${routine.name}", ${routine.name});
`;
}

/** A source file for routines that are all Fortran or all LAPACKE, whose prototypes may clash. */
export function cppSource(routines: Routine[]): string {
  return `#include "binding/contents.h"
#include "binding/extents.h"
#include "binding/registry.h"
#include "runtime/workspace.h"
${isFortran(routines[0]) ? "" : '#include "binding/lapacke_api.h"'}

namespace householder {
${routines.map(routineSource).join("\n")}
}  // namespace householder
`;
}
