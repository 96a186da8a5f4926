/** Runs a program without the addon. */
import type { ElementType } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import { INPUT, INSTRUCTION_LENGTH, KINDS, type Program, REGISTER } from "./compile.js";
import { Op, OPERATIONS } from "./operations.js";
import { applySmall, type Known } from "./small.js";

/** A larger matrix is taken in halves, which keeps the registers small. */
const LARGEST_BLOCK = 256;

/** A program's inputs, and the shape to which they are repeated. */
interface Region {
  readonly inputs: Handle[];
  readonly nrows: number;
  readonly ncols: number;
}

function run({ code, constants }: Program, inputs: Handle[], out: Handle): void {
  const registers: Handle[] = [];
  const read = (source: number): Known => {
    const index = (source / KINDS) | 0;
    const kind = source % KINDS;
    if (kind === REGISTER) return registers[index];
    return kind === INPUT ? inputs[index] : constants[index];
  };
  for (let at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
    const target =
      at + INSTRUCTION_LENGTH === code.length
        ? out
        : (registers[code[at + 1]] ??= uninitialized(out.type, out.nrows, out.ncols));
    applySmall(
      OPERATIONS[code[at]],
      target,
      read(code[at + 2]),
      read(code[at + 3]),
      read(code[at + 4]),
    );
  }
}

/** The two halves of a region, cut across its longer side. */
function halves({ inputs, nrows, ncols }: Region): Region[] {
  const top = nrows > ncols ? Math.ceil(nrows / 2) : 0;
  const left = nrows > ncols ? 0 : Math.ceil(ncols / 2);
  const part = (i: number, j: number, height: number, width: number): Region => ({
    inputs: inputs.map((input) => {
      const rows = input.nrows === 1 ? [0, 1] : [i, height];
      const cols = input.ncols === 1 ? [0, 1] : [j, width];
      return input.block(rows[0], cols[0], rows[1], cols[1]);
    }),
    nrows: height,
    ncols: width,
  });
  return [part(0, 0, top || nrows, left || ncols), part(top, left, nrows - top, ncols - left)];
}

/** Writes the program's result to `out`. */
export function interpret(program: Program, out: Handle, inputs = program.inputs): void {
  if (out.size <= LARGEST_BLOCK) return run(program, inputs, out);
  for (const half of halves({ inputs: [out, ...inputs], nrows: out.nrows, ncols: out.ncols })) {
    interpret(program, half.inputs[0], half.inputs.slice(1));
  }
}

/** The pairwise sum of a packed matrix, which it overwrites, as a 1×1 matrix. */
function fold(values: Handle): Handle {
  const range = (start: number, length: number): Handle => values.relaid(length, 1, 1, 0, start);
  for (let count = values.size; count > 1; count -= count >> 1) {
    const lower = range(0, count >> 1);
    applySmall(Op.add, lower, lower, range(count - lower.nrows, lower.nrows));
  }
  return range(0, 1);
}

/** The pairwise sum of the program's result over a region that is not empty, as a 1×1 matrix. */
export function interpretSum(program: Program, type: ElementType, region: Region): Handle {
  if (region.nrows * region.ncols <= LARGEST_BLOCK) {
    const values = uninitialized(type, region.nrows, region.ncols);
    run(program, region.inputs, values);
    return fold(values);
  }
  const [sum, rest] = halves(region).map((half) => interpretSum(program, type, half));
  applySmall(Op.add, sum, sum, rest);
  return sum;
}
