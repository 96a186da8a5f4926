/** Chooses among the variables of a file that holds several: .npz, .mat or Octave's text. */
import { ArgumentError, ParseError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { argumentError } from "../core/options.js";
import { describe, expected } from "../core/wording.js";
import { listed, literal } from "./advice.js";
import type { Reading } from "./reading.js";
import type { Job } from "./stream/job.js";
import { isStringList } from "./table/options.js";

/** One variable. It can be opened until the next is asked for. */
export interface Variable {
  name: string;
  /** It is a string, such as a description beside the one matrix of its file. */
  isRemark?: boolean;
  /** Reads what says whether it is a matrix, where that is not known yet. */
  prepare?(): Job<void>;
  /** Gives the job that reads it, or throws a ParseError that says what else it is. */
  open(): Job<Handle>;
}

/** Gives the next variable of a file, and undefined after the last. */
export type Variables = () => Job<Variable | undefined>;

/** About what a variable's name and matrix take on the JavaScript heap. */
const VARIABLE_BYTES = 512;

/** What a pass over a file has found. */
class Survey {
  readonly matrices = new Map<string, Handle>();
  /** Every name, and those of the chosen variables that are matrices. */
  readonly present: string[] = [];
  readonly readable = new Set<string>();
  /** Why the first chosen variable that is no matrix cannot be read. */
  refusal: ParseError | undefined;

  constructor(private readonly reading: Reading) {}

  /** Reads the chosen variables, until it is clear that the call will be refused. */
  *run(next: Variables, isChosen: (variable: Variable) => boolean, most: number): Job<this> {
    const { reading, matrices, readable } = this;
    for (let variable; (variable = yield* next());) {
      const { name } = variable;
      reading.holdOnHeap(VARIABLE_BYTES + 2 * name.length);
      this.present.push(name);
      const read = isChosen(variable) ? yield* this.open(variable) : undefined;
      if (read === undefined) continue;
      if (readable.has(name)) {
        reading.doubt("repeated", () => [`${literal(name)} is stored twice; the last is read`]);
      }
      readable.add(name);
      if (!this.refusal && readable.size <= most) matrices.set(name, reading.keep(yield* read));
    }
    return this;
  }

  /** Throws unless the file has each of these names. */
  checkHas(option: string, names: Iterable<string>): void {
    const present = new Set(this.present);
    const missing = [...names].find((name) => !present.has(name));
    if (missing === undefined) return;
    const wanted = `${option} from ${this.present.slice(0, 20).map(describe).join(", ")}`;
    throw new ArgumentError(expected(this.reading.subject(), wanted, describe(missing)));
  }

  /** Throws the refusal, if there is one, with advice on the rest if there is any. */
  checkReadable(advise: (names: string[]) => string): void {
    if (this.refusal === undefined) return;
    if (this.readable.size === 0) throw this.refusal;
    const { message, line, column, file } = this.refusal;
    throw new ParseError(`${message}; ${advise([...this.readable])}`, line, column, file);
  }

  private *open(variable: Variable): Job<Job<Handle> | undefined> {
    try {
      if (variable.prepare) yield* variable.prepare();
      return variable.open();
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.refusal ??= error;
      return undefined;
    }
  }
}

/** The rows and columns of an array with these dimensions. One dimension makes a column. */
export function matrixSizes(reading: Reading, sizes: number[]): number[] {
  const [nrows, ncols = 1, ...rest] = sizes;
  if (sizes.length === 0 || !sizes.every((size) => Number.isInteger(size) && size >= 0)) {
    throw reading.malformed("the dimensions of a matrix", describe(sizes.join("×")));
  }
  if (rest.every((size) => size === 1)) return [nrows, ncols];
  const got = `a ${sizes.length}-D array of size ${sizes.slice(0, 8).join("×")}`;
  throw reading.malformed("at most 2 dimensions", got);
}

/** The option `names`, checked. */
export function namesOption({ operation, options: { names } }: Reading): Set<string> | undefined {
  if (names === undefined) return undefined;
  if (isStringList(names)) return new Set(names);
  throw argumentError(operation, "names", "an array of strings", names);
}

/** The matrices that the option `names` chooses; all by default. */
export function* readRecord(reading: Reading, next: Variables): Job<Map<string, Handle>> {
  const names = namesOption(reading);
  const found = yield* new Survey(reading).run(
    next,
    ({ name }) => names?.has(name) ?? true,
    Infinity,
  );
  found.checkReadable((rest) => `pass { names: [${listed(rest)}] } to read the rest`);
  found.checkHas("names", names ?? []);
  return found.matrices;
}

/** The matrix that the option `name` chooses, or the only one. `readAll` is the reader of records. */
export function* readSingle(reading: Reading, next: Variables, readAll: string): Job<Handle> {
  const { name } = reading.options;
  if (name !== undefined && typeof name !== "string") {
    throw argumentError(reading.operation, "name", "a string", name);
  }
  const isChosen = (variable: Variable): boolean =>
    name === undefined ? !variable.isRemark : variable.name === name;
  const found = yield* new Survey(reading).run(next, isChosen, 1);
  const advise = (names: string[]): string =>
    `pass { name: ${literal(names[0])} }, or call ${readAll} with { names: [${listed(names)}] }`;
  found.checkReadable(advise);
  found.checkHas("name", name === undefined ? [] : [name]);
  const names = [...found.readable];
  if (names.length === 1) return found.matrices.get(names[0])!;
  if (names.length > 1) throw reading.malformed("one matrix", `${names.length}; ${advise(names)}`);
  const got = found.present.length > 0 ? `only text: ${listed(found.present)}` : "no variable";
  throw reading.malformed("a matrix", got);
}
