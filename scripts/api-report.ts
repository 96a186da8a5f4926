/**
 * Writes api/*.txt, the signature of every public name; with --check, fails if they are out of
 * date. API Extractor cannot follow the merged declarations of the matrix classes.
 */
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { ENTRY_POINTS } from "./setup/bundle.js";
import { root } from "./setup/project.js";

const { NoTruncation, InTypeAlias, UseAliasDefinedOutsideCurrentScope } = ts.TypeFormatFlags;
const FORMAT = NoTruncation | UseAliasDefinedOutsideCurrentScope;

const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const program = ts.createProgram(Object.values(ENTRY_POINTS), options);
const checker = program.getTypeChecker();
const problems: string[] = [];

function isPublic(member: ts.Symbol): boolean {
  const declaration = member.declarations?.[0];
  if (declaration === undefined) return member.name !== "prototype";
  const isHidden =
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isOurs = !declaration.getSourceFile().fileName.includes("node_modules");
  const isInternal = member.getJsDocTags().some(({ name }) => name === "internal");
  return isOurs && !isHidden && !isInternal && !member.name.startsWith("#");
}

function typeText(type: ts.Type, flags = FORMAT): string {
  return checker.typeToString(type, undefined, flags);
}

function signatureLines(name: string, signatures: readonly ts.Signature[]): string[] {
  return signatures.map(
    (signature) => name + checker.signatureToString(signature, undefined, FORMAT),
  );
}

/** A line for each member that the type does not merely inherit. */
function memberLines(prefix: string, type: ts.Type): string[] {
  const bases = type.isClassOrInterface() ? checker.getBaseTypes(type) : [];
  const inherited = new Set(
    bases.flatMap((base) => base.getProperties().map((member) => member.valueDeclaration)),
  );
  return type
    .getProperties()
    .filter(
      (member) =>
        isPublic(member) && !(member.valueDeclaration && inherited.has(member.valueDeclaration)),
    )
    .flatMap((member) => {
      const optional = member.flags & ts.SymbolFlags.Optional ? "?" : "";
      const name = prefix + checker.symbolToString(member) + optional;
      const memberType = checker.getTypeOfSymbol(member);
      const calls = signatureLines(name, memberType.getCallSignatures());
      return calls.length > 0 ? calls : [`${name}: ${typeText(memberType)}`];
    });
}

/** A base that is not exported still shapes the type, so all its members are listed too. */
function ownAndHiddenLines(prefix: string, type: ts.Type): string[] {
  const bases = type.isClassOrInterface() ? checker.getBaseTypes(type) : [];
  const hidden = bases.filter((base) => !exported.has(base.symbol));
  return [type, ...hidden].flatMap((each) => memberLines(prefix, each));
}

function typeLines(name: string, symbol: ts.Symbol): string[] {
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const declaration = symbol.declarations?.find((node) => !ts.isVariableDeclaration(node));
  const parameters = (declaration as ts.InterfaceDeclaration).typeParameters?.map((p) =>
    p.getText(),
  );
  const heading = `type ${name}${parameters ? `<${parameters.join(", ")}>` : ""}`;
  if (!type.isClassOrInterface()) return [`${heading} = ${typeText(type, FORMAT | InTypeAlias)}`];
  const bases = checker.getBaseTypes(type);
  return [
    heading + bases.map((base) => ` extends ${typeText(base)}`).join(""),
    ...ownAndHiddenLines(`${name}#`, type),
  ];
}

function valueLines(name: string, symbol: ts.Symbol): string[] {
  const type = checker.getTypeOfSymbol(symbol);
  const constructors = type.getConstructSignatures().filter(({ declaration }) => {
    const isPrivate =
      declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private;
    return (
      !isPrivate &&
      !(declaration && ts.getJSDocTags(declaration).some((tag) => tag.tagName.text === "internal"))
    );
  });
  const lines = [
    ...signatureLines(name, type.getCallSignatures()),
    ...signatureLines(`new ${name}`, constructors),
    ...ownAndHiddenLines(`${name}.`, type),
  ];
  return lines.length > 0 ? lines : [`value ${name}`];
}

function exportsOf(file: string): [string, ts.Symbol][] {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  return checker
    .getExportsOfModule(module)
    .map((symbol) => [
      symbol.name,
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    ]);
}

const exported = new Set(
  Object.values(ENTRY_POINTS).flatMap((file) => exportsOf(file).map(([, symbol]) => symbol)),
);

for (const [entry, file] of Object.entries(ENTRY_POINTS)) {
  const lines = exportsOf(file).flatMap(([name, symbol]) => {
    if (symbol.getDocumentationComment(checker).length === 0)
      problems.push(`${name} has no doc comment.`);
    return [
      ...(symbol.flags & ts.SymbolFlags.Type ? typeLines(name, symbol) : []),
      ...(symbol.flags & ts.SymbolFlags.Value ? valueLines(name, symbol) : []),
    ];
  });
  problems.push(
    ...lines.filter((line) => /(?<!#)\bany\b/.test(line)).map((line) => `any in ${line}`),
  );

  const report = `${[...new Set(lines)].sort().join("\n")}\n`;
  const target = path.join(root, "api", `${entry}.txt`);
  if (!process.argv.includes("--check")) {
    fs.writeFileSync(target, report);
  } else if (fs.readFileSync(target, "utf8") !== report) {
    problems.push(`api/${entry}.txt differs. If no program can break, run \`npm run api\`.`);
  }
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
