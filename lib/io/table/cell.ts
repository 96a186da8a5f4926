/** What the text of one cell means. */
import { parseReal, splitComplex } from "../text/numbers.js";

/** A decimal mark. */
export type Mark = "." | ",";

/** "missing" also covers NaN and the infinities: words that may be data and may be names. */
export type CellKind = "empty" | "number" | "missing" | "text";

const MISSING = /^(?:NA|na|N\/A|n\/a|#N\/A|#NA|#NV|<NA>|NA_real_|NULL|null|None|missing)$/;
const SPREADSHEET_ERROR = /^#[\p{Lu}\d/¡¿]+[!?]$/u;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’ \u00a0\u2009\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

/** A number such as 1,234 or 1.234, whose one mark may be decimal or may group thousands. */
export const TWO_WAY_NUMBER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Whether a word is one of the usual ones for a missing value. */
export function meansMissing(text: string): boolean {
  return MISSING.test(text);
}

/** The other decimal mark. */
export function otherMark(mark: Mark): Mark {
  return mark === "." ? "," : ".";
}

/** The text without spaces of any kind around it or the end mark of DOS, and with a plain minus. */
export function tidy(text: string): string {
  return text === "\x1a" ? "" : text.trim().replaceAll("−", "-");
}

/**
 * The parts of the real or complex number in a tidy cell, spelled with a point and ungrouped.
 * Undefined if it is no number under this mark.
 */
export function numberParts(text: string, mark: Mark, delimiter: string): string[] | undefined {
  if (MISSING.test(text)) return ["NaN"];
  const group = GROUPED.exec(text)?.[1];
  // Only between semicolons is "1 234" more likely one number than two.
  const isGrouped = group !== undefined && group !== mark && (group !== " " || delimiter === ";");
  let plain = isGrouped ? text.replaceAll(group, "") : text;
  if (mark === ",") {
    if (/\.(?!#)|,(?![\d#])/.test(plain)) return undefined;
    plain = plain.replaceAll(",", ".");
  }
  return parseReal(plain) === undefined ? splitComplex(plain) : [plain];
}

/** The decimal marks under which a tidy cell is a number. */
export function marksOf(text: string, delimiter: string): Mark[] {
  return ([".", ","] as const).filter((mark) => numberParts(text, mark, delimiter));
}

/** What a tidy cell holds, under either decimal mark. */
export function kindOf(text: string, delimiter: string): CellKind {
  if (text === "") return "empty";
  if (marksOf(text, delimiter).length === 0) return "text";
  return /\d/.test(text) ? "number" : "missing";
}

/** Whether a line whose first cell is this text, unquoted, is a comment. */
export function startsComment(text: string): boolean {
  return /^(?:#|%|\/\/)/.test(text) && !MISSING.test(text) && !SPREADSHEET_ERROR.test(text);
}

/** Whether this cell, unquoted and after a value, begins a comment. */
export function startsTrailingComment(text: string, delimiter: string): boolean {
  return delimiter === " " && text.startsWith("#") && startsComment(text);
}

/** Whether the start of a comment could as well be a row name, such as "#1". */
export function mayBeName(text: string): boolean {
  return /^[#%][^\s#%]/.test(text);
}

/** Likewise for "% fat", which is a name only if the rest of its line is a row. */
export function mayBeSpacedName(text: string, delimiter: string): boolean {
  return delimiter !== " " && /^[#%](?:$|\s+[^\s\d#%+.-])/.test(text);
}

/** Whether the text is several numbers with blanks between them. */
export function isJoinedNumbers(text: string): boolean {
  const words = text.split(/[ \t]+/, 8);
  return words.length > 1 && words.every((word) => kindOf(word, " ") !== "text");
}

/** Whether the text is no name but a value that we cannot read: "12%", "$5", "1.5 kg", "TRUE". */
export function isValueLike(text: string): boolean {
  if (/^\d{1,4}([./-])\d{1,2}\1\d{1,4}$|^\d{4}-\d\d$/.test(text)) return false;
  const isAmount = /^[\p{Sc}\d\s.,;%()<>~'?*+-]+$/u.test(text);
  return (
    isAmount ||
    /^[+-]?\d+[.,]\d+\s?\D{1,4}$/.test(text) ||
    /^(?:true|false)$/i.test(text) ||
    SPREADSHEET_ERROR.test(text) ||
    isJoinedNumbers(text)
  );
}
