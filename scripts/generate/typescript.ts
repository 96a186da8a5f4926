/** What the generated functions and steps have in common. */
import { hasInfo, type Routine } from "../../routines/catalog.js";
import type { Argument, ArgumentOf, Element } from "../../routines/declare.js";

/** A union of option letters. */
export function letterType(letters: string): string {
  return [...new Set(letters)].map((letter) => `"${letter}"`).join(" | ");
}

/** Whether such an element is a complex number in this routine. */
export function isComplexValue(routine: Routine, element: Element): boolean {
  return routine.isComplex && element === "scalar";
}

/** Whether the routine allocates this array and returns it. */
export function isReturned(arg: Argument): arg is ArgumentOf<"array"> & { returned: true } {
  return arg.kind === "array" && arg.returned === true;
}

/** The numbers that the addon takes for a scalar. */
export function scalarValues(routine: Routine, { name, element }: ArgumentOf<"scalar">): string[] {
  return isComplexValue(routine, element) ? [`realPart(${name})`, `imagPart(${name})`] : [name];
}

/** A scalar that a routine returns. */
export interface Output {
  name: string;
  type: "number" | "Complex";
  /** An expression over the addon's `outcome`. */
  value: string;
}

/** The routine's scalar results, in the addon's order. */
export function outputsOf(routine: Routine): Output[] {
  const { returns } = routine.family;
  const declared: [string, Element][] = hasInfo(routine) ? [["info", "integer"]] : [];
  if (returns) declared.push(["value", returns]);
  for (const arg of routine.args) {
    if (arg.kind === "output" || (arg.kind === "scalar" && arg.updated)) {
      declared.push([arg.name, arg.element]);
    } else if (arg.kind === "integer" && arg.updated) {
      declared.push([arg.name, "integer"]);
    }
  }
  let count = 0;
  const next = (): string => `(outcome as number[])[${count++}]`;
  return declared.map(([name, element]) =>
    isComplexValue(routine, element)
      ? { name, type: "Complex", value: `{ re: ${next()}, im: ${next()} }` }
      : { name, type: "number", value: declared.length === 1 ? "outcome as number" : next() },
  );
}

/** The type of a result and the expression that makes it; undefined for none. */
export interface Result {
  type: string;
  value: string;
}

/** The routine's result, in which a returned array has the type `arrayType`. */
export function resultOf(routine: Routine, arrayType: string): Result | undefined {
  const arrays = routine.args.filter(isReturned);
  const fields = [
    ...outputsOf(routine),
    ...arrays.map(({ name }) => ({ name, type: arrayType, value: name })),
  ];
  if (fields.length === 0 || routine.family.returns) return fields[0];
  return {
    type: `{ ${fields.map(({ name, type }) => `${name}: ${type}`).join("; ")} }`,
    value: `{ ${fields.map(({ name, value }) => `${name}: ${value}`).join(", ")} }`,
  };
}

const IMPORTS: Record<string, string[]> = {
  "core/calls": ["checkCall"],
  "core/complex": ["type Complex", "imagPart", "realPart"],
  "core/handle": ["type Handle"],
  "native/layout": ["increment", "leadingDimension", "startOf"],
  "native/letter": ["type Letter"],
  "native/memory": ["zeros"],
  "native/routine": ["asNumber", "registers", "Routine", "type Task"],
};

/** A module: `body`, after the imports that it uses. */
export function withImports(body: string): string {
  const code = body.replace(/\/\*\*.*?\*\//gs, "");
  const lines = Object.entries(IMPORTS).flatMap(([module, names]) => {
    const used = names.filter((name) =>
      new RegExp(`\\b${name.replace("type ", "")}\\b`).test(code),
    );
    return used.length > 0 ? [`import { ${used.join(", ")} } from "../../${module}.js";`] : [];
  });
  return `${lines.join("\n")}\n\n${body}`;
}
