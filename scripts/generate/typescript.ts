/** Writes a library's public functions, and the steps through which algorithms call it. */
import { type Library, PRECISIONS, type Routine, routinesOf } from "../../routines/catalog.js";
import type { Argument, Element, Family } from "../../routines/declare.js";

const ARRAYS = { s: "Float32Array", d: "Float64Array", c: "Float32Array", z: "Float64Array" };

function letterType(letters: string): string {
  return [...new Set(letters)].map((letter) => `"${letter}"`).join(" | ");
}

function isComplexValue(routine: Routine, element: Element): boolean {
  return routine.isComplex && element === "scalar";
}

/** The parameters that an argument adds to the public function, as [name, type]. */
function publicParameters(routine: Routine, arg: Argument): [string, string][] {
  const { name } = arg;
  switch (arg.kind) {
    case "letter":
      return [[name, letterType(routine.isComplex ? arg.complex : arg.real)]];
    case "integer":
      return [[name, "number"]];
    case "scalar":
      return [[name, isComplexValue(routine, arg.element) ? "Complex | number" : "number"]];
    case "matrix":
    case "vector":
      return [
        [name, ARRAYS[routine.precision]],
        [(arg.kind === "matrix" ? "ld" : "inc") + name, "number"],
      ];
    case "array":
      return [[name, arg.element === "integer" ? "Int32Array" : ARRAYS[routine.precision]]];
    default:
      return [];
  }
}

/** The type of the routine's result, and the expression that makes it from `outcome`. */
function resultOf(routine: Routine): { type: string; value: string } | undefined {
  const outputs = routine.args.filter((arg) => arg.kind === "output");
  const names = [...(routine.library === "lapack" ? ["info"] : []), ...outputs.map((a) => a.name)];
  if (names.length === 0) return undefined;
  const valueAt = (index: number): string =>
    names.length === 1 ? "outcome as number" : `(outcome as number[])[${index}]`;
  return {
    type: `{ ${names.map((name) => `${name}: number`).join("; ")} }`,
    value: `{ ${names.map((name, index) => `${name}: ${valueAt(index)}`).join(", ")} }`,
  };
}

function scalarValues(routine: Routine, arg: Argument & { kind: "scalar" }): string[] {
  const { name } = arg;
  return isComplexValue(routine, arg.element) ? [`realPart(${name})`, `imagPart(${name})`] : [name];
}

function publicFunction(routine: Routine): string {
  const { name, args, family } = routine;
  const parameters = args.flatMap((arg) => publicParameters(routine, arg));
  const values = args.flatMap((arg) =>
    arg.kind === "scalar"
      ? scalarValues(routine, arg)
      : publicParameters(routine, arg).map(([id]) => id),
  );
  const result = resultOf(routine);
  const call = `${name}Routine.call(${values.join(", ")})`;
  return `const ${name}Routine = new Routine("${name}");
/** ${family.doc} */
export function ${name}(${parameters.map((p) => p.join(": ")).join(", ")}): ${result?.type ?? "void"} {
  ${result ? `const outcome = ${call};\n  return ${result.value};` : `${call};`}
}
`;
}

/** A step takes a handle for each floating array, which carries the stride and the dtype. */
function stepParameter(arg: Argument): string[] {
  switch (arg.kind) {
    case "letter":
      return [`${arg.name}: ${letterType(arg.real + arg.complex)}`];
    case "integer":
      return [`${arg.name}: number`];
    case "scalar":
      return [`${arg.name}: ${arg.element === "scalar" ? "Complex | number" : "number"}`];
    case "matrix":
    case "vector":
    case "array":
      return [`${arg.name}: ${arg.element === "integer" ? "Int32Array" : "Handle"}`];
    default:
      return [];
  }
}

function stepValues(routine: Routine, arg: Argument): string[] {
  const { name } = arg;
  switch (arg.kind) {
    case "letter": {
      const adjointIsTranspose = arg.complex.includes("C") && !arg.real.includes("C");
      return [adjointIsTranspose && !routine.isComplex ? `${name} === "C" ? "T" : ${name}` : name];
    }
    case "integer":
      return [name];
    case "scalar":
      return routine.isComplex ? scalarValues(routine, arg) : [`realPart(${name})`];
    case "matrix":
      return [`startOf(${name})`, `leadingDimension(${name})`];
    case "vector":
      return [`startOf(${name})`, `increment(${name})`];
    case "array":
      return [arg.element === "integer" ? name : `startOf(${name})`];
    default:
      return [];
  }
}

function stepFunction(library: Library, family: Family): string {
  const routines = routinesOf(library, family);
  const table = PRECISIONS.map((precision) => routines.find((r) => r.precision === precision)).map(
    (routine) => (routine ? `new Routine("${routine.name}")` : "undefined!"),
  );
  const typed = family.args.find((arg) => "access" in arg && arg.element === "scalar")?.name;
  const [real, complex] = [routines[0], routines[routines.length - 1]].map(
    (routine) => `[${routine.args.flatMap((arg) => stepValues(routine, arg)).join(", ")}]`,
  );
  const args = real === complex ? real : `${typed}.type.isComplex ? ${complex} : ${real}`;
  const step = `yield { routine: ${family.name}Routines[${typed}.type.code], args: ${args} }`;
  const result = resultOf(routines[0]);
  const parameters = family.args.flatMap(stepParameter).join(", ");
  return `const ${family.name}Routines: Routine[] = [${table.join(", ")}];
/** ${family.doc} */
export function* ${family.name}(${parameters}): Task<${result?.type ?? "void"}> {
  ${result ? `const outcome = ${step};\n  return ${result.value};` : `${step};`}
}
`;
}

const IMPORTS: Record<string, string[]> = {
  "core/complex": ["type Complex", "imagPart", "realPart"],
  "core/handle": ["type Handle"],
  "native/layout": ["increment", "leadingDimension", "startOf"],
  "native/routine": ["Routine"],
  "native/task": ["type Task"],
};

function withImports(body: string): string {
  const code = body.replace(/\/\*\*.*?\*\//gs, "");
  const lines = Object.entries(IMPORTS).flatMap(([module, names]) => {
    const used = names.filter((name) =>
      new RegExp(`\\b${name.replace("type ", "")}\\b`).test(code),
    );
    return used.length > 0 ? [`import { ${used.join(", ")} } from "../../${module}.js";`] : [];
  });
  return `${lines.join("\n")}\n\n${body}`;
}

/** The module behind `householder/blas` or `householder/lapack`. */
export function publicSource(library: Library, families: Family[]): string {
  const routines = families.flatMap((family) => routinesOf(library, family));
  return withImports(routines.map(publicFunction).join("\n"));
}

/** The module of steps: one for each family, choosing the precision by the operands' dtype. */
export function stepSource(library: Library, families: Family[]): string {
  return withImports(families.map((family) => stepFunction(library, family)).join("\n"));
}
