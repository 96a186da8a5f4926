/** The C++ that each kind of argument adds to its routine. */
import { lettersOf, type Routine } from "../../routines/catalog.js";
import type { Argument, ArgumentOf, Element } from "../../routines/declare.js";

const SCALARS = { s: "float", d: "double", c: "Complex64", z: "Complex128" };
const REALS = { s: "float", d: "double", c: "float", z: "double" };

/** One argument of the underlying function. */
export interface Parameter {
  type: string;
  value: string;
  /** Fortran takes it by address, LAPACKE by value. */
  isScalar?: boolean;
  /** What stands in its place in a workspace query. */
  inQuery?: string;
}

/** The parts of a generated function, in the order in which they run. */
export interface Fragments {
  read?: string[];
  /** Checks on letters and numbers. */
  check?: string[];
  /** Checks on strides and lengths, which rely on those. */
  measure?: string[];
  /** Refusals of what is legal but too large. */
  limit?: string[];
  /** The variable that holds its Region. */
  region?: string;
  /** Here the body starts, which may run on another thread. */
  prepare?: string[];
  allocate?: string[];
  parameters: Parameter[];
  finish?: string[];
}

/** The C++ type of an element in the routine's precision. */
export function typeOf({ precision }: Routine, element: Element): string {
  return { scalar: SCALARS[precision], real: REALS[precision], integer: "LapackInt" }[element];
}

function integerParameter(value: string): Parameter {
  return { type: "LapackInt", value: `static_cast<LapackInt>(${value})`, isScalar: true };
}

function readInteger(name: string): string {
  return `Int ${name} = call.integer("${name}");`;
}

/** A variable that the routine writes and the caller gets. */
function result(type: string, name: string, initial: string): Fragments {
  return {
    prepare: [`${type} ${name}Result{${initial}};`],
    parameters: [{ type, value: `&${name}Result` }],
    finish: [`outputs.add(${name}Result);`],
  };
}

function integerFragments(routine: Routine, arg: ArgumentOf<"integer">): Fragments {
  const { name } = arg;
  const parameter = integerParameter(name);
  const isLapack = routine.library === "lapack";
  return {
    read: [readInteger(name)],
    check: [`requireRange("${name}", ${name}, ${arg.least}, ${arg.most ?? "kMaxLapackInt"});`],
    limit: isLapack ? [`requireIndexable("${name}", ${name}, kLargestDimension);`] : [],
    parameters: arg.boundOnly ? [] : [parameter],
    ...(arg.updated ? result("LapackInt", name, parameter.value) : {}),
  };
}

function scalarFragments(type: string, { name, finite, updated }: ArgumentOf<"scalar">): Fragments {
  return {
    read: [`const auto ${name} = call.scalar<${type}>("${name}");`],
    check: finite ? [`requireThat(std::isfinite(${name}), "${name} must be finite");`] : [],
    parameters: [{ type, value: name, isScalar: true }],
    ...(updated ? result(type, name, name) : {}),
  };
}

type StoredArgument = ArgumentOf<"matrix" | "vector" | "array">;

/** How an array is laid out: its stride argument, its checks and its number of rows. */
function layoutOf(arg: StoredArgument): { stride?: string; measure: string[]; rows: string } {
  const { name } = arg;
  const used = (extent: string): string => (arg.when ? `(${arg.when}) ? (${extent}) : 0` : extent);
  const region = (extents: string): string =>
    `const Region ${name}Region = ${arg.kind}Region(${name}, ${extents}, ${arg.access !== "in"});`;
  if (arg.kind === "array") return { measure: [region(used(arg.length))], rows: arg.length };
  if (arg.kind === "matrix") {
    const stride = `ld${name}`;
    const extents = `${used(arg.rows)}, ${arg.cols}`;
    const measure = [
      `requireRange("${stride}", ${stride}, max(1, ${used(arg.rows)}));`,
      `${stride} = usedLeading(${stride}, ${extents});`,
      region(`${extents}, ${stride}`),
    ];
    return { stride, measure, rows: arg.rows };
  }
  const stride = `inc${name}`;
  const passed = arg.negative === "dropped" ? `std::abs(${stride})` : stride;
  const measure = [
    arg.negative === "refused"
      ? `requireRange("${stride}", ${stride}, 1);`
      : `requireThat(${stride} != 0, "${stride} must not be 0");`,
    `${stride} = usedIncrement(${passed}, ${arg.length});`,
    region(`${used(arg.length)}, ${stride}`),
  ];
  return { stride, measure, rows: "1" };
}

/** Where the routine finds an array: in place, in a checked copy or in a private one. */
function storageOf(routine: Routine, arg: StoredArgument, rows: string) {
  const { name, finite } = arg;
  if (arg.kind === "array" && arg.checkedCopy) {
    return { prepare: [`auto ${name}Copy = ${arg.checkedCopy};`], data: `${name}Copy.data()` };
  }
  const reasons = [arg.element === "integer", finite && `${name}IsShared`, arg.fillsGaps].filter(
    Boolean,
  );
  if (reasons.length === 0 && !arg.overrun) return { data: `dataOf(${name}Region)` };
  const wanted = reasons.map((reason) => `(${reason})`).join(" || ") || "false";
  const prepare = [`const PrivateCopy ${name}Copy(${name}Region, ${wanted}, ${arg.overrun ?? 0});`];
  if (finite) {
    const part = [finite.part ?? "'G'", finite.unitDiagonal ?? false, finite.rows ?? rows];
    const values = `${name}Copy.region(), {${part.join(", ")}}, ${finite.withHeadroom ?? false}`;
    prepare.push(`requireFinite<${typeOf(routine, "real")}>(${values});`);
  }
  return { prepare, data: `${name}Copy.data()`, finish: [`${name}Copy.writeBack();`] };
}

function storedFragments(routine: Routine, type: string, arg: StoredArgument): Fragments {
  const { name } = arg;
  const { stride, measure, rows } = layoutOf(arg);
  const { data, ...storage } = storageOf(routine, arg, rows);
  const isReturned = arg.kind === "array" && arg.returned;
  // BLAS indexes matrices in 64 bits, but finds the end of a vector in 32, counting real numbers.
  const isLimited = routine.library === "lapack" || arg.kind === "vector";
  const unit = `Int{sizeof(${arg.kind === "vector" ? `Lane<${type}>` : type})}`;
  return {
    read: [
      `const auto ${name} = call.${arg.when || isReturned ? "optionalArray" : "array"}<${type}>("${name}");`,
      ...(arg.finite ? [`const bool ${name}IsShared = call.lastIsShared();`] : []),
      ...(stride ? [readInteger(stride)] : []),
    ],
    // Without the array that it returns, a routine only reports the length to allocate.
    measure: isReturned
      ? [`if (${name}.length == 0) return reportLength(call, ${arg.length});`, ...measure]
      : measure,
    limit: isLimited ? [`requireIndexable("${name}", ${name}Region.spanBytes() / ${unit});`] : [],
    region: `${name}Region`,
    parameters: [
      { type, value: `static_cast<${type}*>(${data})` },
      ...(stride ? [integerParameter(stride)] : []),
    ],
    ...storage,
  };
}

function workspaceFragments(type: string, arg: ArgumentOf<"workspace">): Fragments {
  const { name } = arg;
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
      ...(arg.queried && !arg.withoutLength ? [length] : []),
    ],
  };
}

function fixedParameter({ type, value }: ArgumentOf<"fixed">): Parameter {
  if (type === "integer") return integerParameter(value);
  return type === "letter" ? { type: "char", value, isScalar: true } : { type: "void", value };
}

function fragmentsOfKind(routine: Routine, arg: Argument): Fragments {
  const { name } = arg;
  const type = "element" in arg ? typeOf(routine, arg.element) : "";
  switch (arg.kind) {
    case "letter":
      return {
        read: [`const char ${name} = call.letter("${name}", "${lettersOf(routine, arg)}");`],
        parameters: [{ type: "char", value: name, isScalar: true }],
      };
    case "integer":
      return integerFragments(routine, arg);
    case "scalar":
      return scalarFragments(type, arg);
    case "output":
      return result(type, name, "");
    case "fixed":
      return { parameters: [fixedParameter(arg)] };
    case "workspace":
      return workspaceFragments(type, arg);
    default:
      return storedFragments(routine, type, arg);
  }
}

/** What one argument adds to each part of the generated function. */
export function fragmentsOf(routine: Routine, arg: Argument): Fragments {
  const fragments = fragmentsOfKind(routine, arg);
  if (!arg.rule) return fragments;
  const rule = `requireThat(${arg.rule.holds}, "${arg.name} must ${arg.rule.must}");`;
  return { ...fragments, check: [...(fragments.check ?? []), rule] };
}
