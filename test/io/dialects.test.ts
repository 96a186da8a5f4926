import fc from "fast-check";
import { ParseError } from "householder";
import { parseCsv } from "householder/io";
import { expect, test } from "vitest";
import { rowsOf, warningsOf } from "./support.js";

const value = fc.constantFrom(
  0,
  1,
  2,
  -7,
  234,
  2020,
  0.5,
  -12.25,
  1.125,
  3.0625,
  1e-7,
  NaN,
  Infinity,
);

const dialect = fc.record({
  delimiter: fc.constantFrom(",", ", ", ";", "\t", " ", "   "),
  hasDecimalComma: fc.boolean(),
  quotesAll: fc.boolean(),
  top: fc.constantFrom([], ["# a note, 1 2"], ["Results"], ["Run 3, 12 May 2020", ""]),
  hasHeader: fc.boolean(),
  rowName: fc.constantFrom(undefined, undefined, "", "r", "Run "),
  missing: fc.constantFrom("NaN", "NA", "#N/A"),
  hasTrailingSeparator: fc.boolean(),
  hasEmptyRows: fc.boolean(),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
});

/** The text of the rows in a dialect. Row names that are bare numbers stand under an empty cell. */
function saved(rows: number[][], style) {
  const { delimiter, rowName } = style;
  const quoted = (cell: string) =>
    style.quotesAll || cell.includes(delimiter[0]) || cell === "" ? `"${cell}"` : cell;
  const line = (cells: string[]) =>
    cells.map(quoted).join(delimiter) + (style.hasTrailingSeparator ? delimiter : "");
  const spell = (x: number) =>
    Number.isNaN(x) ? style.missing : String(x).replace(".", style.hasDecimalComma ? "," : ".");
  const named = (name: string, cells: string[]) =>
    rowName === undefined ? cells : [name, ...cells];
  const header = line(
    named(
      rowName && "id",
      rows[0].map((_, j) => `x${j}`),
    ),
  );
  const body = rows.map((row, i) => line(named(`${rowName}${i}`, row.map(spell))));
  const top = style.hasHeader || rowName === "" ? [...style.top, header] : [];
  const gap = style.hasEmptyRows ? style.lineEnd + delimiter : "";
  return [...top, ...body].join(gap + style.lineEnd);
}

test("a table in any dialect is read rightly or refused, and is seldom refused", () => {
  const tables = fc.integer({ min: 1, max: 4 }).chain((length) =>
    fc.array(fc.array(value, { minLength: length, maxLength: length }), {
      minLength: 2,
      maxLength: 5,
    }),
  );
  const numRuns = 3000;
  let refusals = 0;
  for (const [rows, style] of fc.sample(fc.tuple(tables, dialect), { seed: 8, numRuns })) {
    // Nothing tells a bare column of 1,5 from two columns, which is what CSV makes of it.
    if (rows[0].length === 1 && style.hasDecimalComma && !style.hasHeader) continue;
    const text = saved(rows, style);
    try {
      expect(rowsOf(warningsOf(() => parseCsv(text))[0]), JSON.stringify(text)).toEqual(rows);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      refusals++;
    }
  }
  // 1.125 and 1,125 are in doubt wherever no other number shows the decimal mark.
  expect(refusals / numRuns).toBeLessThan(0.06);
});
