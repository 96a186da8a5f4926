/** Writes the steps through which algorithms call a library: one for each family, on handles. */
import {
  isStored,
  type Library,
  PRECISIONS,
  type Routine,
  routinesOf,
  stepName,
} from "../../routines/catalog.js";
import type { Argument, Family } from "../../routines/declare.js";
import {
  isReturned,
  letterType,
  type Result,
  resultOf,
  scalarValues,
  withImports,
} from "./typescript.js";

/** A step takes a handle for each floating array, which carries the stride and the dtype. */
function stepParameter(arg: Argument): string[] {
  if (arg.kind === "letter") return [`${arg.name}: ${letterType(arg.real + arg.complex)}`];
  if (arg.kind === "integer") return [`${arg.name}: number`];
  if (arg.kind === "scalar") {
    return [`${arg.name}: ${arg.element === "scalar" ? "Complex | number" : "number"}`];
  }
  if (!isStored(arg) || isReturned(arg)) return [];
  const type = arg.element === "integer" ? "Int32Array" : "Handle";
  return [`${arg.name}: ${type}${arg.when ? " | null | undefined" : ""}`];
}

function stepValues(routine: Routine, arg: Argument): string[] {
  const { name } = arg;
  if (arg.kind === "letter") {
    const adjointIsTranspose = arg.complex.includes("C") && !arg.real.includes("C");
    return [adjointIsTranspose && !routine.isComplex ? `${name} === "C" ? "T" : ${name}` : name];
  }
  if (arg.kind === "integer") return [name];
  if (arg.kind === "scalar") {
    return routine.isComplex || arg.element !== "scalar"
      ? scalarValues(routine, arg)
      : [`realPart(${name})`];
  }
  if (!isStored(arg)) return [];
  const ifGiven = (value: string, absent: string): string =>
    arg.when || isReturned(arg) ? `${name} ? ${value} : ${absent}` : value;
  const data = ifGiven(arg.element === "integer" ? name : `startOf(${name})`, "null");
  if (arg.kind === "array") return [data];
  return [
    data,
    ifGiven(`${arg.kind === "matrix" ? "leadingDimension" : "increment"}(${name})`, "1"),
  ];
}

/** The dtype of the first array of the routine's own type, or of a real one if none is given. */
function typeExpression(args: Argument[]): string {
  const arrays = args.filter(isStored);
  const candidates = (["scalar", "real"] as const).flatMap((element) =>
    arrays.filter((arg) => arg.element === element),
  );
  const tried = candidates.slice(0, candidates.findIndex((arg) => !arg.when) + 1);
  return `(${tried.map(({ name }) => name).join(" ?? ")}).type`;
}

function byKind(real: string, complex: string): string {
  return real === complex ? real : `elementType.isComplex ? ${complex} : ${real}`;
}

function stepResult(ends: Routine[]): Result | undefined {
  const [real, complex] = ends.map((routine) => resultOf(routine, "Handle"));
  if (!real || !complex) return undefined;
  const type = [...new Set([real.type, complex.type])].join(" | ");
  return { type, value: byKind(real.value, complex.value) };
}

function stepFunction(library: Library, family: Family): string {
  const name = stepName(family);
  const routines = routinesOf(library, family);
  const table = PRECISIONS.map((precision) => routines.find((r) => r.precision === precision)).map(
    (routine) => (routine ? `/* @__PURE__ */ new Routine("${routine.name}")` : "undefined!"),
  );
  const ends = [routines[0], routines[routines.length - 1]];
  const [real, complex] = ends.map(
    (routine) => `[${routine.args.flatMap((arg) => stepValues(routine, arg)).join(", ")}]`,
  );
  const step = `yield { routine: ${name}Routines[elementType.code], args: ${byKind(real, complex)} }`;
  const args = family.args.filter((arg) => ends.some((routine) => routine.args.includes(arg)));
  const returned = args.find(isReturned)?.name;
  const result = stepResult(ends);
  const lines = [
    `const elementType = ${typeExpression(args)};`,
    ...(returned
      ? [
          `let ${returned} = null as Handle | null;`,
          `${returned} = zeros(elementType, (${step}) as number, 1);`,
        ]
      : []),
    ...(result ? [`const outcome = ${step};`, `return ${result.value};`] : [`${step};`]),
  ];
  return `const ${name}Routines: Routine[] = [${table.join(", ")}];
/** ${family.doc} */
export function* ${name}(${args.flatMap(stepParameter).join(", ")}): Task<${result?.type ?? "void"}> {
  ${lines.join("\n  ")}
}
`;
}

/** The module of steps, each of which chooses the precision by its operands' dtype. */
export function stepSource(library: Library, families: Family[]): string {
  return withImports(families.map((family) => stepFunction(library, family)).join("\n"));
}
