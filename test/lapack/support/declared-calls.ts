// Random legal calls of any routine, worked out from its declaration alone.
import * as blas from "householder/blas";
import * as lapack from "householder/lapack";
import * as hiddenBlas from "../../../lib/blas/generated/internal.js";
import * as hidden from "../../../lib/lapack/generated/internal.js";
import {
  allRoutines,
  isStored,
  lettersOf,
  loadGroups,
  type Routine,
} from "../../../routines/catalog.js";
import type { Argument } from "../../../routines/declare.js";
import { parametersOf } from "../../../scripts/generate/functions.js";

export const ROUTINES = allRoutines(await loadGroups());

/** The generated function of each routine, exported or not. */
export const FUNCTIONS = { ...blas, ...lapack, ...hiddenBlas, ...hidden };

/** Draws from a source of uniform numbers in [0, 1). */
export class Dice {
  constructor(readonly uniform: () => number) {}

  between(least: number, most: number) {
    return least + Math.floor(this.uniform() * (most - least + 1));
  }

  pick<T>(choices: ArrayLike<T>) {
    return choices[this.between(0, choices.length - 1)];
  }

  chance(probability: number) {
    return this.uniform() < probability;
  }
}

const HELPERS = { min: Math.min, max: Math.max, ceilDiv: (a, b) => Math.ceil(a / b) };
const compiled = new Map();

/** The value of a formula from routines/. */
export function evaluate(formula: string, values: object) {
  if (!compiled.has(formula)) {
    compiled.set(
      formula,
      new Function("helpers", "values", `with (helpers) with (values) return ${formula};`),
    );
  }
  return compiled.get(formula)(HELPERS, values);
}

/** Where an array's elements lie: `cols` runs of `rows`, `leading` apart, each of `lanes` numbers. */
export interface Layout {
  rows: number;
  cols: number;
  leading: number;
  lanes: number;
}

/** A call, by parameter name. */
export interface DeclaredCall {
  routine: Routine;
  values: Record<string, any>; // eslint-disable-line @typescript-eslint/no-explicit-any
  layouts: Record<string, Layout>;
}

export const parameterNames = (routine: Routine) =>
  routine.args.flatMap((arg) => parametersOf(routine, arg).map(([name]) => name));

export function invoke({ routine, values }: DeclaredCall, changes = {}) {
  const merged = { ...values, ...changes };
  return FUNCTIONS[routine.name](...parameterNames(routine).map((name) => merged[name]));
}

/** The arrays that the caller gives. */
export const arraysOf = (routine: Routine) =>
  routine.args.filter(isStored).filter((arg) => arg.kind !== "array" || !arg.returned);

/** The name of an array's leading dimension or increment, if it has one. */
export const strideName = ({ kind, name }: Argument) =>
  ({ matrix: `ld${name}`, vector: `inc${name}` })[kind];

export const boundsOf = (arg, values) => [
  evaluate(arg.least, values),
  evaluate(arg.most ?? "Infinity", values),
];

function isLegal(arg: Argument, values) {
  if (arg.rule && !evaluate(arg.rule.holds, values)) return false;
  if (arg.kind !== "integer") return true;
  const [least, most] = boundsOf(arg, values);
  return values[arg.name] >= least && values[arg.name] <= most;
}

/** Letters and numbers that satisfy every bound and rule. */
function drawScalars(routine: Routine, dice: Dice, size: () => number) {
  for (;;) {
    const values: DeclaredCall["values"] = { isComplex: routine.isComplex };
    for (const arg of routine.args) {
      if (arg.kind === "letter") values[arg.name] = dice.pick(lettersOf(routine, arg));
      if (arg.kind === "integer") values[arg.name] = size();
      if (arg.kind !== "scalar") continue;
      const re = dice.pick([0, 1, -1, dice.uniform(), dice.uniform()]);
      values[arg.name] =
        routine.isComplex && arg.element === "scalar" ? { re, im: dice.pick([0, 0.5]) } : re;
    }
    for (const arg of routine.args) {
      if (arg.kind !== "integer" || isLegal(arg, values)) continue;
      const [least, most] = boundsOf(arg, values);
      values[arg.name] = dice.between(least, Math.min(most, least + size() + 2));
    }
    if (routine.args.every((arg) => isLegal(arg, values))) return values;
  }
}

/** gemqr and gemlq take an opaque T, whose length its own header decides. */
export const isOpaque = (arg: Argument) => arg.kind === "array" && arg.length.includes("t.length");

function drawOpaque({ family }: Routine, values, dice: Dice) {
  const { k } = values;
  const order = values.side === "L" ? values.m : values.n;
  const [panel, block] = [dice.between(1, order + 1), dice.between(1, k + 1)];
  const panels = panel <= k || panel >= order ? 1 : Math.ceil((order - k) / (panel - k));
  const length = 5 + block * k * panels;
  return family.name === "gemqr" ? [length, panel, block] : [length, block, panel];
}

/** The leading elements of an array whose contents are checked, where it is one. */
function drawIndices(arg: Argument, length: number, values, dice: Dice): number[] {
  const check = (arg.kind === "array" && arg.checkedCopy) || "";
  const draw = (most) => Array.from({ length }, () => dice.between(1, most));
  if (check.startsWith("checkedPivots")) return draw(evaluate(check.match(/(\w+)\)$/)[1], values));
  if (check.startsWith("checkedBalancing")) return draw(length);
  if (!check.startsWith("checkedBlockPivots")) return [];
  const pivots = draw(length);
  for (let i = 0; i + 1 < length; i++) {
    if (dice.chance(0.3)) pivots[i + 1] = pivots[i] = -pivots[i++];
  }
  return pivots;
}

function drawLayout(routine: Routine, arg, values, dice: Dice): Layout {
  const lanes = routine.isComplex && arg.element === "scalar" ? 2 : 1;
  const isUsed = evaluate(arg.when ?? "true", values);
  const extent = (formula) => (isUsed ? Math.max(0, evaluate(formula, values)) : 0);
  if (arg.kind === "array") return { rows: extent(arg.length), cols: 1, leading: 0, lanes };
  if (arg.kind === "vector") {
    const step = dice.pick(arg.negative === "refused" ? [1, 2] : [1, 1, 2, 3, -1, -2]);
    values[strideName(arg)] = step;
    return { rows: 1, cols: extent(arg.length), leading: Math.abs(step), lanes };
  }
  const rows = extent(arg.rows);
  const leading = (values[strideName(arg)] = Math.max(1, rows) + dice.pick([0, 0, 1, 3]));
  return { rows, cols: extent(arg.cols), leading, lanes };
}

/** What fills the gaps between columns. */
export const GAP = -77;

/** How a call is drawn. */
export interface Recipe {
  size(): number;
  /** Makes the source of one array's floating values, by row and column. */
  entries(): (i: number, j: number) => number;
  allocate(Storage, length: number, arg: Argument);
}

/** A legal call in which every array is as short as it may be. */
export function drawCall(routine: Routine, dice: Dice, recipe: Recipe): DeclaredCall {
  const values = drawScalars(routine, dice, recipe.size);
  const layouts = {};
  const Floats = "sc".includes(routine.precision) ? Float32Array : Float64Array;
  for (const arg of arraysOf(routine)) {
    const header = isOpaque(arg) ? drawOpaque(routine, values, dice) : undefined;
    const sized = header ? { ...arg, length: String(header[0]) } : arg;
    const { rows, cols, leading, lanes } = (layouts[arg.name] = drawLayout(
      routine,
      sized,
      values,
      dice,
    ));
    const length = rows * cols === 0 ? 0 : ((cols - 1) * leading + rows) * lanes;
    const isInteger = arg.element === "integer";
    const data = recipe.allocate(isInteger ? Int32Array : Floats, length, arg).fill(GAP);
    const entry = isInteger ? () => dice.pick([0, 0, 1, -5, 2 ** 30]) : recipe.entries();
    for (let j = 0; j < cols; j++) {
      for (let at = 0; at < rows * lanes; at++)
        data[j * leading * lanes + at] = entry(Math.floor(at / lanes), j);
    }
    (header ?? drawIndices(arg, rows, values, dice)).forEach(
      (value, i) => (data[i * lanes] = value),
    );
    values[arg.name] = data;
  }
  return { routine, values, layouts };
}

/** The bytes of a typed array. */
export const bytesOf = (data: ArrayBufferView) =>
  Buffer.from(data.buffer, data.byteOffset, data.byteLength);
