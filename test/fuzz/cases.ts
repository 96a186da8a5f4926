// One case of the fuzzer: a legal call with awkward contents, perhaps with some arguments spoilt.
import assert from "node:assert";
import { ArgumentError, LimitError } from "../../lib/core/errors.js";
import type { Routine } from "../../routines/catalog.js";
import {
  arraysOf,
  bytesOf,
  type DeclaredCall,
  type Dice,
  drawCall,
  GAP,
  invoke,
  parameterNames,
} from "../lapack/support/declared-calls.js";
import type { Memory } from "./memory.js";

/** Mostly tiny, but at times past the sizes at which LAPACK blocks, divides or uses threads. */
function drawSizes(dice: Dice) {
  const largest = dice.chance(0.03) ? 200 : dice.pick([2, 5, 5, 12, 40, 70]);
  return () => dice.between(0, dice.chance(0.8) ? largest : 3);
}

/** Ways to fill an array, by name. `huge` and `tiny` are the extremes of its precision. */
export function fillings(dice: Dice, huge: number, tiny: number) {
  const any = () => 2 * dice.uniform() - 1;
  const sprinkled = (special: number[]) => {
    const density = dice.pick([0.002, 0.05, 0.5, 1]);
    return () => (dice.chance(density) ? dice.pick(special) : any());
  };
  return {
    random: () => any,
    dominant: () => (i, j) => (i === j ? 300 : any()),
    triangular: () => (i, j) => (i > j ? 0 : any()),
    sparse: () => sprinkled([0, 0, 1]),
    huge: () => () => any() * huge,
    tiny: () => (i, j) => (i === j ? 300 : any()) * tiny,
    extreme: () => sprinkled([huge, -huge, tiny, 0]),
    nonFinite: () => sprinkled(dice.pick([[NaN], [Infinity], [NaN, Infinity, -Infinity, 0]])),
  };
}

export const AWKWARD_NUMBERS = [
  0,
  -1,
  1,
  0.5,
  NaN,
  Infinity,
  46341,
  65536,
  2 ** 30 + 1,
  2 ** 31 - 1,
  1 - 2 ** 31,
  2 ** 31,
  2 ** 32 + 1,
  1e300,
];
export const FOREIGN_VALUES = [
  undefined,
  null,
  "",
  "N",
  1n,
  true,
  {},
  [1],
  Symbol(),
  new Uint8Array(64),
];

/** Another value for a parameter, which may or may not be legal. */
function spoilt(value, call: DeclaredCall, dice: Dice) {
  if (dice.chance(0.05)) return dice.pick(FOREIGN_VALUES);
  if (typeof value === "string") return dice.pick("ABCEFGHILMNOPQRSTUV1nlt");
  if (typeof value === "number" && dice.chance(0.6)) return value + dice.pick([-2, -1, 1, 2]);
  if (!ArrayBuffer.isView(value)) return dice.pick(AWKWARD_NUMBERS);
  const data = value as Float64Array;
  if (dice.chance(0.3)) return data.subarray(dice.between(1, 3));
  if (dice.chance(0.3)) return call.values[dice.pick(arraysOf(call.routine)).name];
  data[dice.between(0, dice.pick([5, data.length]))] = dice.pick([...AWKWARD_NUMBERS, -2, 2, 3]);
  return data;
}

function describe({ routine, values }: DeclaredCall, changes: object, filled: string[]) {
  const shown = parameterNames(routine).map((name) => {
    const value = name in changes ? changes[name] : values[name];
    const text = ArrayBuffer.isView(value) ? `[${value["length"]}]` : String(value?.re ?? value);
    return `${name}${name in changes ? "!" : ""}=${text}`;
  });
  return `${routine.name}(${shown.join(", ")}) on ${filled.join(", ")}`;
}

function assertGapsIntact(name: string, data, { rows, cols, leading, lanes }) {
  for (let j = 0; rows > 0 && j + 1 < cols; j++) {
    const gap = data.subarray((j * leading + rows) * lanes, (j + 1) * leading * lanes);
    assert(
      gap.every((value) => value === GAP),
      `it wrote between the columns of ${name}`,
    );
  }
}

/** Draws a case, announces it and runs it. Returns whether the routine accepted it. */
export function runCase(
  routine: Routine,
  dice: Dice,
  memory: Memory,
  announce: (text: string) => void,
) {
  memory.reset(dice);
  const isSingle = "sc".includes(routine.precision);
  const kinds = Object.entries(
    isSingle ? fillings(dice, 3e38, 1e-40) : fillings(dice, 1.7e308, 1e-310),
  );
  const isTame = dice.chance(0.4);
  const filled: string[] = [];
  const call = drawCall(routine, dice, {
    size: drawSizes(dice),
    entries() {
      const [name, make] = dice.pick(isTame ? kinds.slice(0, 4) : kinds);
      filled.push(name);
      return make();
    },
    allocate: (Storage, length) => memory.allocate(Storage, length),
  });
  const changes = {};
  for (let left = dice.pick([0, 0, 0, 1, 1, 2, 3]); left > 0; left--) {
    const name = dice.pick(parameterNames(routine));
    changes[name] = spoilt(call.values[name], call, dice);
  }
  const isAsDeclared = Object.keys(changes).length === 0;
  const arrays = arraysOf(routine).map((arg) => {
    const data = call.values[arg.name];
    if (arg.access === "in" && isAsDeclared) memory.freeze(data);
    return { arg, data, before: Buffer.from(bytesOf(data)) };
  });

  announce(describe(call, changes, filled));
  try {
    const info = invoke(call, changes)?.info ?? 0;
    assert(info >= 0, `info is ${info}`);
  } catch (error) {
    if (!(error instanceof ArgumentError || error instanceof LimitError)) throw error;
    assert(!(isAsDeclared && isTame), `it refused a legal call: ${error.message}`);
    for (const { arg, data, before } of arrays) {
      assert(before.equals(bytesOf(data)), `it refused the call after changing ${arg.name}`);
    }
    return false;
  }
  for (const { arg, data, before } of isAsDeclared ? arrays : []) {
    assertGapsIntact(arg.name, data, call.layouts[arg.name]);
    if (arg.access === "in") assert(before.equals(bytesOf(data)), `it changed ${arg.name}`);
  }
  return true;
}
