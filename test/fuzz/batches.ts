// One case of the fuzzer for a kernel of routines/kernels/batches.ts.
import assert from "node:assert";
import { realTypeOf, TYPES } from "../../lib/core/dtype.js";
import { ArgumentError, LimitError } from "../../lib/core/errors.js";
import * as kernels from "../../lib/native/kernels.js";
import { bytesOf, type Dice, GAP } from "../lapack/support/declared-calls.js";
import { AWKWARD_NUMBERS, fillings, FOREIGN_VALUES } from "./cases.js";
import type { Memory } from "./memory.js";

/** Makes the arguments of one call, and remembers its arrays. */
class Draw {
  readonly type;
  readonly count: number;
  readonly operands = [];
  readonly results = [];
  private readonly largest: number;

  constructor(
    readonly dice: Dice,
    private readonly memory: Memory,
  ) {
    this.type = TYPES[dice.pick(["float32", "float64", "float64", "complex64", "complex128"])];
    this.largest = dice.pick([2, 4, 4, 9, 18, 42]);
    this.count = dice.between(1, this.largest < 9 && dice.chance(0.1) ? 2000 : 19);
  }

  side() {
    return this.dice.between(1, this.largest);
  }

  /** Members in columns, with gaps between them at times. */
  private columns(nrows: number, ncols: number, type) {
    const colStride = nrows + this.dice.pick([0, 0, 1, 5]);
    const length = ncols === 0 ? 0 : (ncols - 1) * colStride + nrows;
    const data = this.memory.allocate(type.Storage, length * type.lanes).fill(GAP);
    return { data, type, offset: 0, nrows, ncols, rowStride: 1, colStride };
  }

  /** Each member has contents of its own kind. */
  operand(name: string, m: number, n: number, mayBeSingle = false) {
    const { dice, type } = this;
    const handle = this.columns(m * n, mayBeSingle && dice.chance(0.3) ? 1 : this.count, type);
    const [huge, tiny] = type.epsilon > 1e-10 ? [3e38, 1e-40] : [1.7e308, 1e-310];
    const kinds = Object.values(fillings(dice, huge, tiny));
    for (let index = 0; index < handle.ncols; index++) {
      const element = dice.pick(kinds)();
      for (let part = 0; part < m * n * type.lanes; part++) {
        const at = Math.floor(part / type.lanes);
        handle.data[index * handle.colStride * type.lanes + part] = element(
          at % m,
          Math.floor(at / m),
        );
      }
    }
    this.operands.push(handle);
    return { [name]: handle, [`${name}IsRowMajor`]: dice.chance(0.5) };
  }

  result(size: number, type = this.type) {
    this.results.push(this.columns(size, this.count, type));
    return this.results.at(-1);
  }

  settings() {
    return {
      verdicts: this.memory.allocate(Int8Array, this.count),
      usesLapack: this.dice.chance(0.25),
    };
  }
}

const CALLS = {
  combineMembers(draw: Draw) {
    const [m, n] = [draw.side(), draw.side()];
    const [aRows, aCols, bRows, bCols] = [m, n, m, n].map((size) =>
      draw.dice.pick([size, size, 1]),
    );
    const operands = {
      ...draw.operand("a", aRows, aCols, true),
      ...draw.operand("b", bRows, bCols, true),
    };
    const how = draw.dice.pick(["copy", "add", "sub", "mul"]);
    return { how, m, n, aRows, bRows, ...operands, x: draw.result(m * n) };
  },

  multiplyMembers(draw: Draw) {
    const [m, k, n] = [draw.side(), draw.side(), draw.side()];
    const operands = { ...draw.operand("a", m, k, true), ...draw.operand("b", k, n, true) };
    return { m, k, n, ...operands, x: draw.result(m * n), usesLapack: draw.dice.chance(0.25) };
  },

  solveMembers(draw: Draw) {
    const isInverse = draw.dice.chance(0.3);
    const n = draw.side();
    const k = isInverse ? n : draw.side();
    const b = isInverse ? { bIsRowMajor: false } : draw.operand("b", n, k, true);
    const assume = draw.dice.pick(["general", "general", "hermitian", "definite"]);
    const request = { assume, checksCondition: draw.dice.chance(0.7), ...draw.settings() };
    return { n, k, ...draw.operand("a", n, n), ...b, x: draw.result(n * k), ...request };
  },

  factorMembers(draw: Draw) {
    const operation = draw.dice.pick(["determinant", "cholesky", "qr", "symeig", "svd"]);
    const m = draw.side();
    const n = operation === "qr" || operation === "svd" ? draw.side() : m;
    const isFull = draw.dice.chance(0.3);
    const [left, right] = isFull ? [m, n] : [Math.min(m, n), Math.min(m, n)];
    const hasValues = operation === "symeig" || operation === "svd";
    const sizes = { determinant: [1], qr: [m * left, left * n], svd: [m * left, n * right] };
    const wanted = hasValues && draw.dice.chance(0.3) ? [] : (sizes[operation] ?? [m * n]);
    const [x, y] = wanted.map((size) => draw.result(size));
    const values = hasValues ? draw.result(Math.min(m, n), realTypeOf(draw.type)) : undefined;
    return {
      operation,
      m,
      n,
      ...draw.operand("a", m, n),
      isFull,
      x,
      y,
      values,
      ...draw.settings(),
    };
  },
};

/** Another value for an argument, or for a field of one, which may or may not be legal. */
function spoilt(value, draw: Draw) {
  const { dice } = draw;
  if (typeof value === "number" && dice.chance(0.95)) {
    return dice.chance(0.6) ? value + dice.pick([-2, -1, 1, 2]) : dice.pick(AWKWARD_NUMBERS);
  }
  if (typeof value === "boolean" && dice.chance(0.8)) return !value;
  if (typeof value === "string") return dice.pick(["qr", "svd", "symeig", "definite", "mul"]);
  if (ArrayBuffer.isView(value) && dice.chance(0.8)) return (value as Int8Array).subarray(1);
  if (value?.data === undefined) return dice.pick(FOREIGN_VALUES);
  if (dice.chance(0.2)) return dice.pick([...draw.operands, ...draw.results]);
  const field = dice.pick(["data", "offset", "nrows", "ncols", "rowStride", "colStride"]);
  return { ...value, [field]: spoilt(value[field], draw) };
}

/** A member is finite if it is solved and NaN if not, and nothing between members is written. */
function assertResults({ results }: Draw, verdicts: Int8Array | undefined) {
  for (const { data, type, nrows, colStride } of results) {
    data.forEach((value, part) => {
      const at = Math.floor(part / type.lanes);
      const verdict = verdicts?.[Math.floor(at / colStride)];
      if (at % colStride >= nrows) assert(value === GAP, "it wrote between members");
      else if (verdict === 0) assert(Number.isFinite(value), "a solved member is not finite");
      else if (verdicts)
        assert(Number.isNaN(value) && verdict <= 2, "an unsolved member is not NaN");
    });
  }
}

/** As `runCase`. */
export function runBatchCase(
  name: string,
  dice: Dice,
  memory: Memory,
  announce: (text: string) => void,
) {
  memory.reset(dice, 64);
  const draw = new Draw(dice, memory);
  const args = CALLS[name](draw);
  const changed = Array.from({ length: dice.pick([0, 0, 0, 1, 1, 2]) }, () =>
    dice.pick(Object.keys(args).filter((key) => args[key] !== undefined)),
  );
  for (const key of changed) args[key] = spoilt(args[key], draw);
  const isAsDeclared = changed.length === 0;
  if (isAsDeclared) draw.operands.forEach(({ data }) => memory.freeze(data));
  const arrays = [...draw.operands, ...draw.results].map(({ data }) => bytesOf(data));
  const before = arrays.map((bytes) => Buffer.from(bytes));
  const isUnchanged = (count) =>
    before.slice(0, count).every((bytes, i) => bytes.equals(arrays[i]));

  const shown = Object.entries(args).filter(([, value]) => typeof value !== "object");
  const settings = shown.map(([key, value]) => `${key}=${String(value)}`).join(", ");
  announce(`${name}(${settings}) on ${draw.count} of ${draw.type.name}, spoiling [${changed}]`);
  try {
    kernels[`${name}Now`](args);
  } catch (error) {
    if (isAsDeclared || !(error instanceof ArgumentError || error instanceof LimitError))
      throw error;
    assert(isUnchanged(arrays.length), "it refused the call after writing");
    return false;
  }
  if (isAsDeclared) {
    assert(isUnchanged(draw.operands.length), "it changed an operand");
    assertResults(draw, args.verdicts);
  }
  return true;
}
