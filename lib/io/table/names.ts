/**
 * Keeps names text. A spreadsheet takes a leading apostrophe to mean "text", so one is put before a
 * name that it would run as a formula, and before a column name that would be read as data.
 */
import { kindOf, tidy } from "./cell.js";

function needsGuard(name: string, isColumn: boolean): boolean {
  const core = name.replace(/^'+/, "");
  if (/^(?:[\t\r]|\s*(?:[=+\-@＝＋－＠]|sep=|$))/i.test(core)) return true;
  return isColumn && kindOf(tidy(core), ";") !== "text";
}

/** A name as a quoted cell. */
export function nameToCell(name: string, isColumn: boolean): string {
  return `"${needsGuard(name, isColumn) ? "'" : ""}${name.replaceAll('"', '""')}"`;
}

/** The name in a cell's text. */
export function nameFromCell(text: string, isColumn: boolean): string {
  return text.startsWith("'") && needsGuard(text, isColumn) ? text.slice(1) : text;
}
