/** Reads the text files that Octave's `save` writes by default. */
import { complexTypeOf, type ElementType, TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { describe } from "../../core/wording.js";
import { CONVERTED_AT_ONCE } from "../../tuning/files.js";
import { STORED_TYPES } from "../binary/stored-types.js";
import type { Reading } from "../reading.js";
import { densify, indicesIn, type Place } from "../sparse.js";
import { type Job, pause } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { Cells } from "../text/cells.js";
import { Fields, NUMBER } from "../text/fields.js";
import { exactText, parseReal, splitComplex } from "../text/numbers.js";
import { matrixSizes, type Variable, type Variables } from "../variables.js";
import { type Section, Sections } from "./sections.js";

const NUMERIC_TYPE =
  /^(?:(?:sparse |float |complex |bool |diagonal |permutation |u?int(?:8|16|32|64) |null_)*(?:matrix|scalar)|bool|(?:double_)?range)$/;
const OTHER_TYPE =
  /^(?:(?:null_)?(?:sq_)?string|cell|(?:scalar )?struct|class|function handle|lazy_index)$/;
const FIRST_VARIABLE = /^(?:\s*[#%].*[\r\n])*?\s*[#%] ?name: .*[\r\n]+[#%] ?type: (?:global )?(.*)/;

/** Whether a text starts as Octave's files do. */
export function isOctave(head: string): boolean {
  const type = FIRST_VARIABLE.exec(head)?.[1].trim() ?? "";
  return NUMERIC_TYPE.test(type) || OTHER_TYPE.test(type);
}

function dtypeOf(type: string): ElementType {
  const integer = /^(u?)int(\d+)/.exec(type);
  if (integer) return STORED_TYPES[`${integer[1] || "i"}${Number(integer[2]) / 8}`].type;
  if (type.includes("bool")) return TYPES.int8;
  const real = type.includes("float") ? TYPES.float32 : TYPES.float64;
  return type.includes("complex") ? complexTypeOf(real) : real;
}

function* placesOf(count: number, placeOf: (k: number) => [number, number]): Generator<Place> {
  for (let k = 0; k < count; k++) yield [k, ...placeOf(k)];
}

/** Reads the values of one section. */
class MatrixReader {
  private readonly cells: Cells;

  constructor(
    private readonly reading: Reading,
    private readonly text: Sections,
    private readonly section: Section,
  ) {
    this.cells = new Cells(reading, reading.type ?? dtypeOf(section.type), reading.workRoom);
  }

  *read(shape: number[]): Job<Handle> {
    const { type } = this.section;
    this.reading.checkFits(this.cells.type, shape[0], shape[1]);
    let matrix: Handle;
    if (type.endsWith("range")) matrix = yield* this.range();
    else if (type.includes("sparse")) matrix = yield* this.sparse(shape);
    else if (type.includes("diagonal")) matrix = yield* this.diagonal(shape);
    else if (type.includes("permutation")) matrix = yield* this.permutation(shape);
    else matrix = yield* this.dense(shape);
    yield* this.text.checkEnd();
    return matrix;
  }

  /** After "# ndims" the values come by columns, and after "# rows" by rows. */
  private *dense([nrows, ncols]: number[]): Job<Handle> {
    yield* this.text.values(nrows * ncols, (k) => this.addField(this.cells, k));
    return yield* this.cells.toMatrix(nrows, ncols, this.section.dimensions ? "col" : "row");
  }

  private *diagonal(shape: number[]): Job<Handle> {
    const count = Math.min(...shape);
    yield* this.text.values(count, (k) => this.addField(this.cells, k));
    return yield* this.scattered(
      shape,
      placesOf(count, (k) => [k, k]),
    );
  }

  private *sparse(shape: number[]): Job<Handle> {
    const count = this.text.size("nnz");
    const [rows, cols] = [this.plainCells(), this.plainCells()];
    const queues = [rows, cols, this.cells];
    yield* this.text.values(3 * count, (k, index) => this.addField(queues[index % 3], k));
    const [i, j] = [indicesIn(yield* rows.toColumn()), indicesIn(yield* cols.toColumn())];
    return yield* this.scattered(
      shape,
      placesOf(count, (k) => [i[k] - 1, j[k] - 1]),
    );
  }

  private *permutation(shape: number[]): Job<Handle> {
    const order = yield* this.plainNumbers(shape[0]);
    if (
      !order
        .slice()
        .sort()
        .every((index, k) => index === k + 1)
    ) {
      throw this.text.malformed(`a permutation of 1 to ${shape[0]}`, "other numbers");
    }
    order.forEach(() => this.addComputed(1));
    const byRows = this.section.keywords.get("orient") === "r";
    const placeOf = (k: number): [number, number] =>
      byRows ? [k, order[k] - 1] : [order[k] - 1, k];
    return yield* this.scattered(shape, placesOf(order.length, placeOf));
  }

  /** With a step of 0, the second number is the length. */
  private *range(): Job<Handle> {
    const [base, limit, step] = yield* this.plainNumbers(3);
    // As in Octave, a limit that rounding has just missed is reached.
    const steps = Math.floor(((limit - base) / step + 1) * (1 + 3 * Number.EPSILON));
    const length = Math.max(0, step === 0 ? limit : steps);
    if (!Number.isInteger(length))
      throw this.text.malformed("a finite range", `${base}:${step}:${limit}`);
    this.reading.checkFits(this.cells.type, 1, length);
    for (let k = 0; k < length; k++) {
      const value = k === 0 ? base : base + k * step;
      this.addComputed((value - limit) * step > 0 ? limit : value);
      if (k % CONVERTED_AT_ONCE === 0) yield* pause();
    }
    return yield* this.cells.toMatrix(1, length, "col");
  }

  private *scattered(shape: number[], places: Iterable<Place>): Job<Handle> {
    return yield* densify(this.reading, shape, yield* this.cells.toColumn(), places);
  }

  private plainCells(): Cells {
    return new Cells(this.reading, TYPES.float64, this.reading.workRoom);
  }

  private *plainNumbers(count: number): Job<Float64Array> {
    const cells = this.plainCells();
    yield* this.text.values(count, (k) => this.addField(cells, k));
    return indicesIn(yield* cells.toColumn());
  }

  private addComputed(value: number): void {
    const wanted = this.cells.addReal(value, () => exactText(value));
    if (wanted) throw this.reading.malformed(wanted, String(value));
  }

  private addField(cells: Cells, k: number): void {
    const { fields } = this.text;
    let wanted: string | undefined;
    if (fields.kinds[k] & NUMBER) {
      wanted = cells.addReal(fields.values[k], () => fields.text(k));
    } else {
      const word = fields.text(k).replace(/\bNA\b/g, "NaN");
      const mayBeComplex = cells === this.cells && this.section.type.includes("complex");
      const parts = parseReal(word) !== undefined ? [word] : mayBeComplex && splitComplex(word);
      wanted = parts ? cells.addParts(parts) : "a number";
    }
    if (wanted) throw fields.malformed(k, wanted);
  }
}

function shapeOf(reading: Reading, text: Sections, { type, dimensions }: Section): number[] {
  if (!NUMERIC_TYPE.test(type))
    throw reading.malformed("a matrix of numbers", `the type ${describe(type)}`);
  if (dimensions) return matrixSizes(reading, dimensions);
  if (type.endsWith("range")) return [1, 0];
  if (!type.endsWith("matrix")) return [1, 1];
  const keywords = type.includes("permutation") ? ["size", "size"] : ["rows", "columns"];
  return keywords.map((keyword) => text.size(keyword));
}

/** How many of the sections that follow belong to this one. */
function childrenOf({ type, keywords, dimensions }: Section): number {
  if (type.endsWith("string")) return 0;
  if (type !== "cell") return Number(keywords.get("length")) || 0;
  const sizes = dimensions ?? [keywords.get("rows"), keywords.get("columns")].map(Number);
  return sizes.reduce((all, size) => all * size, 1) || 0;
}

/** The variables of a decoded text. */
export function octaveVariables(reading: Reading, source: Source): Variables {
  const text = new Sections(
    new Fields(reading, source, { delimiter: " ", decimal: ".", quotes: false }),
  );
  let previous: Section | undefined;

  /** The result of `find` is stored as a section around a matrix. */
  function* nextSection(): Job<Section | undefined> {
    const outer = yield* text.next();
    const inner = outer?.type === "lazy_index" ? yield* text.next() : undefined;
    return inner ? Object.assign(inner, { name: outer!.name }) : outer;
  }

  return function* (): Job<Variable | undefined> {
    for (let inside = 0; ; inside--) {
      const section = yield* nextSection();
      // A function handle gives its length last, so a section is counted once it has been left.
      if (previous) inside += childrenOf(previous);
      previous = section;
      if (section === undefined) return undefined;
      if (inside > 0) continue;
      const member = reading.within(section.name);
      return {
        name: section.name,
        isRemark: section.type.endsWith("string"),
        open() {
          const shape = shapeOf(member, text, section);
          return new MatrixReader(member, text, section).read(shape);
        },
      };
    }
  };
}
