/** Turns a term into a list of instructions on few registers. It never recurses. */
import type { Scalar } from "../../core/dtype.js";
import { Handle } from "../../core/handle.js";
import { Op } from "./operations.js";
import { Term, type Value } from "./term.js";

/** An instruction is an operation's code, a target register and three sources. */
export const INSTRUCTION_LENGTH = 5;

/** A source is its index times `KINDS`, plus its kind. One that is not used is register 0. */
export const [REGISTER, INPUT, CONSTANT, KINDS] = [0, 1, 2, 3];

/** Up to this many inputs, searching the list beats keeping a Map. */
const FEW_INPUTS = 8;

let compilations = 0;

/** The operand to compute next: the neediest that this compilation has not reached. */
function unseenOperand({ a, b, c }: Term): Term | undefined {
  return needier(needier(needier(undefined, a), b), c);
}

function needier(best: Term | undefined, value: Value | undefined): Term | undefined {
  if (!(value instanceof Term) || value.seenBy === compilations) return best;
  return best === undefined || value.need > best.need ? value : best;
}

/** Each term once, after its operands and with its readers counted. */
function ordered(root: Term): Term[] {
  const order: Term[] = [];
  const path = [root];
  compilations++;
  while (path.length > 0) {
    const term = path[path.length - 1];
    const next = unseenOperand(term);
    if (next !== undefined) {
      next.seenBy = compilations;
      next.readers = 0;
      path.push(next);
      continue;
    }
    if (term.a instanceof Term) term.a.readers++;
    if (term.b instanceof Term) term.b.readers++;
    if (term.c instanceof Term) term.c.readers++;
    order.push(term);
    path.pop();
  }
  return order;
}

/** What both the interpreter and the addon run. The last instruction gives the result. */
export class Program {
  readonly code: number[] = [];
  readonly inputs: Handle[] = [];
  readonly constants: Scalar[] = [];
  /** How many registers it uses. */
  registers = 0;
  /** Whether it has a division, which for integers can fail. */
  divides = false;

  private readonly free: number[] = [];
  private inputIndices: Map<Handle, number> | undefined = undefined;

  constructor(root: Term) {
    for (const term of ordered(root)) {
      const a = this.source(term.a);
      const b = this.source(term.b);
      const c = this.source(term.c);
      term.register = this.free.pop() ?? this.registers++;
      this.code.push(term.operation.code, term.register, a, b, c);
      if (term.operation === Op.div) this.divides = true;
    }
  }

  private source(value: Value | undefined): number {
    if (value === undefined) return REGISTER;
    if (value instanceof Term) {
      if (--value.readers === 0) this.free.push(value.register);
      return value.register * KINDS + REGISTER;
    }
    if (typeof value === "function") return this.inputIndex(value()) * KINDS + INPUT;
    if (value instanceof Handle) return this.inputIndex(value) * KINDS + INPUT;
    return (this.constants.push(value) - 1) * KINDS + CONSTANT;
  }

  private inputIndex(handle: Handle): number {
    const { inputs } = this;
    if (inputs.length === FEW_INPUTS) {
      this.inputIndices ??= new Map(inputs.map((input, index) => [input, index]));
    }
    const known = this.inputIndices
      ? (this.inputIndices.get(handle) ?? -1)
      : inputs.indexOf(handle);
    if (known >= 0) return known;
    this.inputIndices?.set(handle, inputs.length);
    return inputs.push(handle) - 1;
  }
}
