// Generated from the declarations: each argument of each routine is made wrong in turn.
import { ArgumentError } from "householder";
import { expect, test } from "vitest";
import { isStored, lettersOf } from "../../routines/catalog.js";
import { seeded } from "../support/dense.js";
import {
  arraysOf,
  boundsOf,
  bytesOf,
  type DeclaredCall,
  Dice,
  drawCall,
  evaluate,
  invoke,
  parameterNames,
  ROUTINES,
  strideName,
} from "./support/declared-calls.js";

const NOT_NUMBERS = [undefined, "1", 1n, { valueOf: () => 1 }];
const NOT_INTEGERS = [...NOT_NUMBERS, 1.5, NaN, 2 ** 31, -(2 ** 31), 2 ** 32 + 2];

function detached(Storage) {
  const data = new Storage(64);
  structuredClone(data.buffer, { transfer: [data.buffer] });
  return data;
}

const DETACHED = new Map(
  [Float32Array, Float64Array, Int32Array].map((type) => [type, detached(type)]),
);

/** Contents that LAPACK would follow out of the array, or on which it would hang. */
function wrongContents(arg, { values, layouts }: DeclaredCall) {
  const data = values[arg.name];
  if (arg.finite) {
    // An element that each kind of part includes.
    const { rows, leading, lanes } = layouts[arg.name];
    const part = evaluate(arg.finite.part ?? "'G'", values);
    const at = part === "L" ? rows * lanes - 1 : part === "U" ? leading * lanes : 0;
    return [NaN, Infinity, -Infinity].map((value) => data.with(at, value));
  }
  if (arg.element !== "integer" || !arg.checkedCopy?.includes("Pivots")) return [];
  return [0, 1000, -1000, -(2 ** 31)].map((value) => data.with(-1, value));
}

function wrongArrays(arg, call: DeclaredCall) {
  const data = call.values[arg.name];
  const Other = data instanceof Float64Array ? Float32Array : Float64Array;
  const wrongTypes = [
    undefined,
    0,
    [...data],
    new Other(2 * data.length),
    new DataView(data.buffer),
  ];
  if (data.length === 0) return wrongTypes;
  return [
    ...wrongTypes,
    null,
    data.subarray(0, -1),
    DETACHED.get(data.constructor),
    ...wrongContents(arg, call),
  ];
}

function wrongStrides(arg, { layouts }: DeclaredCall) {
  const tooSmall = arg.kind === "matrix" ? [layouts[arg.name].rows - 1, -1] : [];
  return [...NOT_INTEGERS, 0, ...tooSmall, ...(arg.negative === "refused" ? [-1] : [])];
}

function wrongScalars(arg, { routine, values }: DeclaredCall) {
  const breaksRule = (value) =>
    arg.rule && !evaluate(arg.rule.holds, { ...values, [arg.name]: value });
  if (arg.kind === "letter") {
    const legal = lettersOf(routine, arg);
    const letters = [..."CHNOTXZ"].filter(
      (letter) => !legal.includes(letter) || breaksRule(letter),
    );
    return [
      undefined,
      78,
      "",
      "\0",
      legal[0] + legal[0],
      String.fromCharCode(256 + legal.charCodeAt(0)),
      ...letters,
    ];
  }
  const ruledOut = [0, -1].filter(breaksRule);
  if (arg.kind === "scalar") {
    const complexForReal = typeof values[arg.name] === "number" ? [{ re: 1, im: 0 }] : [];
    return [
      ...NOT_NUMBERS,
      null,
      { re: 1 },
      ...complexForReal,
      ...ruledOut,
      ...(arg.finite ? [NaN, Infinity] : []),
    ];
  }
  const [least, most] = boundsOf(arg, values);
  const isOutside = (value) => {
    const bounds = boundsOf(arg, { ...values, [arg.name]: value });
    return value < bounds[0] || value > bounds[1];
  };
  return [...NOT_INTEGERS, ...[least - 1, most + 1].filter(isOutside), ...ruledOut];
}

/** Each parameter, with values that are wrong for it. */
function wrongValues(call: DeclaredCall): [string, unknown[]][] {
  const parameters = parameterNames(call.routine);
  return call.routine.args
    .filter(({ name }) => parameters.includes(name))
    .flatMap((arg) => {
      if (!isStored(arg)) return [[arg.name, wrongScalars(arg, call)]];
      const stride = strideName(arg) ? [[strideName(arg), wrongStrides(arg, call)]] : [];
      return [[arg.name, wrongArrays(arg, call)], ...stride];
    });
}

/** Pairs of arrays, of which one is written, placed at one address. */
function overlaps({ routine, values }: DeclaredCall) {
  const used = arraysOf(routine).filter(({ name }) => values[name].length > 0);
  return used.flatMap((first, index) =>
    used.slice(index + 1).flatMap((second) => {
      if (first.access === "in" && second.access === "in") return [];
      const [a, b] = [values[first.name], values[second.name]];
      const buffer = new ArrayBuffer(Math.max(a.byteLength, b.byteLength));
      const moved = (data) => new data.constructor(buffer, 0, data.length);
      const message = `${second.name} must not overlap ${first.name}`;
      return [{ message, changes: { [first.name]: moved(a), [second.name]: moved(b) } }];
    }),
  );
}

function refusalOf(call: DeclaredCall, changes) {
  try {
    invoke(call, changes);
    return "no error";
  } catch (error) {
    return error instanceof ArgumentError ? error.message : `not an ArgumentError: ${error}`;
  }
}

test.each(ROUTINES)("$name refuses each wrong argument by name, and changes nothing", (routine) => {
  const dice = new Dice(seeded(ROUTINES.indexOf(routine)));
  const call = drawCall(routine, dice, {
    size: () => dice.between(2, 5),
    entries: () => () => dice.uniform(),
    allocate: (Storage, length) => new Storage(length),
  });
  const contents = () =>
    Buffer.concat(arraysOf(routine).map(({ name }) => bytesOf(call.values[name])));
  const before = contents();
  const attempts = [
    ...wrongValues(call).flatMap(([name, values]) =>
      values.map((value) => ({ message: `${name} must`, changes: { [name]: value } })),
    ),
    ...overlaps(call),
  ];
  const missed = attempts
    .map((attempt) => ({ ...attempt, got: refusalOf(call, attempt.changes) }))
    .filter(({ message, got }) => !got.startsWith(`${routine.name}: ${message}`));

  expect(missed).toEqual([]);
  expect(wrongValues(call).map(([name]) => name)).toEqual(parameterNames(routine));
  expect(contents().equals(before)).toBe(true);
  expect(refusalOf(call, {})).toBe("no error");
});
