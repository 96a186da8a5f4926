/** Writes the reference page of the public routines. */
import path from "node:path";
import { format, resolveConfig } from "prettier";
import {
  type Group,
  isStored,
  lettersOf,
  type Routine,
  routinesOf,
} from "../../routines/catalog.js";
import type { Argument, ArgumentOf, Family, FinitePart } from "../../routines/declare.js";
import { root } from "../setup/project.js";
import { parametersOf } from "./functions.js";
import { isReturned, outputsOf } from "./typescript.js";

/** Where the page is kept. */
export const REFERENCE_PAGE = path.join(root, "docs/routines.md");

const INTRODUCTION = `# BLAS and LAPACK reference

<!-- Generated from routines/ by \`npm run reference\`. Do not edit. -->

The routines of \`householder/blas\` and \`householder/lapack\`; [lapack.md](lapack.md) explains how to
call them. Sizes count elements, so a complex array holds twice as many numbers. A matrix is followed
by its leading dimension, which is at least its number of rows and at least 1. A vector is followed
by its increment. An integer that is not listed is a size, from 0 up.`;

const ACCESS = {
  in: "read",
  out: "written",
  inout: "read and written",
  restored: "changed, then restored",
};

/** A formula as code, without parentheses around the whole. */
function code(formula: string): string {
  return `\`${formula.replace(/^\(([^()]*)\)$/, "$1")}\``;
}

function finiteness({ part, rows }: FinitePart): string {
  if (rows) return `finite in the first ${code(rows)} rows`;
  return part ? "finite where it is read" : "finite";
}

function shapeOf(arg: ArgumentOf<"matrix" | "vector" | "array">): string {
  if (arg.kind === "matrix") return `${code(arg.rows)} × ${code(arg.cols)}`;
  if (arg.length.includes("t.length")) return "as the factorization returned it";
  const kind = { scalar: "elements", real: "real numbers", integer: "integers" }[arg.element];
  return `${code(arg.length)} ${kind}`;
}

function factsOf(ends: Routine[], arg: Argument): (string | false | undefined)[] {
  if (isStored(arg)) {
    return [
      shapeOf(arg),
      ACCESS[arg.access],
      arg.finite && finiteness(arg.finite),
      arg.kind === "vector" && arg.negative === "refused" && "a positive increment",
      arg.when && `may be null unless ${code(arg.when)}`,
    ];
  }
  if (arg.kind === "letter") {
    const [real, complex] = ends.map((routine) => [...lettersOf(routine, arg)].join(", "));
    return [real === complex ? real : `${real} if real; ${complex} if complex`];
  }
  if (arg.kind === "integer") {
    if (arg.most) return [`from ${code(arg.least)} to ${code(arg.most)}`];
    return [arg.least !== "0" && `at least ${code(arg.least)}`];
  }
  return arg.kind === "scalar" ? [arg.element === "real" && "real", arg.finite && "finite"] : [];
}

/** Adds the parameters of a family's wrapper to a list that starts as its arguments do. */
function withWrapped({ wrapped, args }: Family, items: string[][]): string[][] {
  const place = args.findIndex(({ kind }) => kind === "fixed");
  return wrapped ? items.toSpliced(place, 0, ...wrapped.parameters) : items;
}

function signature(routine: Routine): string {
  const { wrapped, returns } = routine.family;
  const declared = routine.args.flatMap((arg) => parametersOf(routine, arg));
  const parameters = withWrapped(routine.family, declared).map(([name]) => name);
  const outputs = outputsOf(routine);
  const fields = [...outputs, ...routine.args.filter(isReturned)].map(({ name }) => name);
  const record = `{ ${[...fields, ...(wrapped?.outputs ?? [])].join(", ")} }`;
  const result = fields.length === 0 ? "" : ` → ${returns ? outputs[0].type : record}`;
  return `${routine.name}(${parameters.join(", ")})${result}`;
}

function section({ library }: Group, family: Family): string {
  const routines = routinesOf(library, family);
  const ends = [routines[0], routines[routines.length - 1]];
  const given = family.args.filter(
    (arg) => !isReturned(arg) && ends.some((routine) => routine.args.includes(arg)),
  );
  const described = given.map((arg) => {
    const facts = [...factsOf(ends, arg), arg.rule && `must ${arg.rule.must}`];
    return [arg.name, facts.filter(Boolean).join("; ")];
  });
  const items = withWrapped(family, described)
    .filter(([, facts]) => facts !== "")
    .map(([name, facts]) => `- \`${name}\`: ${facts}`);
  const doubles = routines.filter(({ precision }) => precision === "d" || precision === "z");
  return [
    `### ${routines.map(({ name }) => name).join(", ")}`,
    family.doc,
    ["```text", ...doubles.map(signature), "```"].join("\n"),
    items.join("\n"),
  ].join("\n\n");
}

/** The page, formatted as the other documents are. */
export async function referencePage(groups: Group[]): Promise<string> {
  const chapters = groups.flatMap((group) => {
    const sections = group.families
      .filter((family) => !family.internal)
      .map((family) => section(group, family));
    const topic = group.name
      .replaceAll("-", " ")
      .replace(/(\d)/, " $1")
      .replace(/\b(lu|qr|svd)\b/, (word) => word.toUpperCase());
    return sections.length === 0
      ? []
      : [`## ${group.library.toUpperCase()}: ${topic}`, ...sections];
  });
  const options = { ...(await resolveConfig(REFERENCE_PAGE)), filepath: REFERENCE_PAGE };
  return format([INTRODUCTION, ...chapters].join("\n\n"), options);
}
