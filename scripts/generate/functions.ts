/** Writes a function on typed arrays for each routine. */
import { lettersOf, type Routine } from "../../routines/catalog.js";
import type { Argument } from "../../routines/declare.js";
import {
  isComplexValue,
  isReturned,
  letterType,
  resultOf,
  scalarValues,
  withImports,
} from "./typescript.js";

const ARRAYS = { s: "Float32Array", d: "Float64Array", c: "Float32Array", z: "Float64Array" };

/** The parameters that an argument adds to the function, as [name, type]. */
export function parametersOf(routine: Routine, arg: Argument): [string, string][] {
  const { name } = arg;
  switch (arg.kind) {
    case "letter":
      return [[name, `Letter<${letterType(lettersOf(routine, arg))}>`]];
    case "integer":
      return [[name, "number"]];
    case "scalar":
      return [[name, isComplexValue(routine, arg.element) ? "Complex | number" : "number"]];
    case "matrix":
    case "vector":
    case "array": {
      const storage = arg.element === "integer" ? "Int32Array" : ARRAYS[routine.precision];
      const data: [string, string] = [name, arg.when ? `${storage} | null` : storage];
      if (arg.kind === "array") return arg.returned ? [] : [data];
      return [data, [(arg.kind === "matrix" ? "ld" : "inc") + name, "number"]];
    }
    default:
      return [];
  }
}

function functionSource(routine: Routine): string {
  const { name, args, family } = routine;
  const parameters = args.flatMap((arg) => parametersOf(routine, arg));
  const call = (returned: string): string => {
    const values = args.flatMap((arg) => {
      if (arg.kind === "scalar") return scalarValues(routine, arg);
      return isReturned(arg) ? [returned] : parametersOf(routine, arg).map(([id]) => id);
    });
    return `${name}Routine.call(${values.join(", ")})`;
  };
  const storage = ARRAYS[routine.precision];
  const returned = args.find(isReturned)?.name ?? "";
  const result = resultOf(routine, storage);
  const length = `${routine.isComplex ? "2 * " : ""}(${call("null")} as number)`;
  const count = parameters.length;
  const lines = [
    `if (arguments.length > ${count}) checkCall("${name}", arguments, ${count});`,
    ...(returned ? [`const ${returned} = new ${storage}(${length});`] : []),
    ...(result
      ? [`const outcome = ${call(returned)};`, `return ${result.value};`]
      : [`${call(returned)};`]),
  ];
  return `const ${name}Routine = /* @__PURE__ */ new Routine("${name}");
/** ${family.doc} */
export function ${name}(${parameters.map((p) => p.join(": ")).join(", ")}): ${result?.type ?? "void"} {
  ${lines.join("\n  ")}
}
`;
}

/** A module that exports the routines under their own names. */
export function functionsSource(routines: Routine[]): string {
  return withImports(routines.map(functionSource).join("\n"));
}
