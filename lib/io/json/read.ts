/** Reads JSON: our own form of a matrix, an array of rows or records, or a matrix of mathjs. */
import type { NamedHandle, Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { Fields } from "../text/fields.js";
import { MathjsForm } from "./mathjs.js";
import { OwnForm } from "./own-form.js";
import { RowsForm } from "./rows.js";
import { type Form, JsonWalker } from "./tokens.js";

const HEAD_BYTES = 2 ** 16;

/** In our form `[1, 2]` is a complex number, and in the others a row, so the form is chosen first. */
function formOf(reading: Reading, head: string, walker: JsonWalker, keepsText: boolean): Form {
  if (head.trimStart().startsWith("[")) return new RowsForm(reading, walker, { keepsText });
  const isMathjs = /"mathjs"\s*:\s*"\w+Matrix"/.test(head) && !head.includes('"nrows"');
  return isMathjs ? new MathjsForm(reading, walker) : new OwnForm(reading, walker);
}

/** The matrix of a decoded JSON text. */
export function* readJson(reading: Reading, text: Source, keepsText: boolean): Job<NamedHandle> {
  const head = (yield* text.peek(HEAD_BYTES)).toString("latin1");
  const fields = new Fields(reading, text, { delimiter: ",", decimal: ".", quotes: false });
  const walker = new JsonWalker(fields);
  const form = formOf(reading, head, walker, keepsText);
  while (yield* fields.advance(form.valuesFound)) walker.takeBatch(form);
  walker.finish();
  return yield* form.finish();
}
