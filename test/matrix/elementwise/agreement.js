// Compares what TypeScript and the addon make of the same values, over the whole range of each
// floating dtype. Plain JavaScript, so that a child process can run it on another instruction set.
import { DMatrix } from "householder";

const EXACT = `abs ceil floor fract nextDown nextUp recip round roundTiesEven signum sqrt toDegrees
  toRadians trunc`.split(/\s+/);
const ELEMENTARY = `acos acosh asin asinh atan atanh cbrt cos cosh exp exp2 expM1 gamma ln ln1p
  log10 log2 sin sinh tan tanh`.split(/\s+/);

const unary = (name, ulps, ...args) => [`${name}(${args})`, ulps, (x) => x[name](...args)];
const binary = (name, ulps) => [name, ulps, (x, y) => x[name](y)];

const REAL_CASES = [
  ...EXACT.map((name) => unary(name, 0)),
  ...ELEMENTARY.map((name) => unary(name, 2)),
  ...["add", "sub", "mul", "div", "copysign", "divEuclid", "remEuclid"].map((f) => binary(f, 0)),
  ...["atan2", "hypot", "powf"].map((name) => binary(name, 2)),
  ...[-3, 0, 2, 7, 2 ** 24 + 1].map((n) => unary("powi", 2, n)),
  unary("log", 2, 7),
  unary("clamp", 0, -0, 2.5),
  ["mulAdd", 0, (x, y, z) => x.mulAdd(y, z)],
  ["cancelling mulAdd", 0, (x, y) => x.mulAdd(y, x.mul(y).neg())],
];

// Each part of an elementary complex function is a product of two real ones.
const COMPLEX_CASES = [
  ...["add", "sub", "mul", "div"].map((name) => binary(name, 0)),
  ...[unary("sqrt", 0), unary("recip", 0), unary("powi", 0, -5), unary("scale", 0, 0.3)],
  ...["ln", "magnitude", "phase"].map((name) => unary(name, 2)),
  ...["exp", "sin", "cos"].map((name) => unary(name, 4)),
];

const MAGNITUDES = [
  ...[0, 0.5, 1, 1.5, 2, 2.5, 3, 0.49999999999999994, 0.49999997, 2 ** 23 + 1, 2 ** 52 - 0.5],
  ...[Math.PI, Math.PI / 2, 35, 88.72283, 89.41598, 103, 127.99999, 171.624376956302],
  ...[709.782712893383, 710.475860073943, 745, 1023.9999999999, 1074, 1e22],
  ...[2 ** -149, 3.4028234e38, Number.MIN_VALUE, 2 ** -1022, Number.MAX_VALUE, Infinity, NaN],
];
const SPECIAL = MAGNITUDES.flatMap((x) => [x, -x]);

/** Every pair of special values across the first two lists, then values of every scale. */
function samples(count, isSingle, list) {
  let state = 0x9e3779b9 * (list + 1);
  const uniform = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const signed = () => 2 * (uniform() + uniform() / 2 ** 32) - 1;
  const scale = () => 2 ** Math.round(signed() * (isSingle ? 140 : 1060));
  const special = Array.from({ length: SPECIAL.length ** 2 }, (_, k) => {
    const index = [k, Math.floor(k / SPECIAL.length)][list] ?? Math.floor(uniform() * 1e6);
    return SPECIAL[index % SPECIAL.length];
  });
  const random = Array.from(
    { length: count },
    (_, k) => signed() * ([1, 8, 200, 800][k % 6] ?? scale()),
  );
  return [...special, ...random];
}

function agree(x, y, ulps, isSingle) {
  if (Object.is(x, y)) return true;
  if (!Number.isFinite(x) || !Number.isFinite(y) || Math.sign(x) * Math.sign(y) < 0) return false;
  const [digits, least] = isSingle ? [23, -149] : [52, -1074];
  const place = Math.floor(Math.log2(Math.max(Math.abs(x), Math.abs(y)))) - digits;
  return x !== y && Math.abs(x - y) <= ulps * 2 ** Math.max(place, least);
}

/** A line for each function on which the two paths differ by more than is promised. */
export function disagreements(dtype, count) {
  const isComplex = dtype.startsWith("complex");
  const isSingle = dtype === "float32" || dtype === "complex64";
  const list = (index) => samples(count, isSingle, index);
  const operands = [0, 1, 2].map((index) => {
    const [re, im] = isComplex ? [list(2 * index), list(2 * index + 1)] : [list(index)];
    return DMatrix.fromFn(re.length, 1, (i) => (im ? { re: re[i], im: im[i] } : re[i]), { dtype });
  });
  const pieces = operands.map((operand) => [...operand.rowChunks(16)]);
  return (isComplex ? COMPLEX_CASES : REAL_CASES).flatMap(([name, ulps, apply]) => {
    const compute = (x, y, z) => apply(x.lazy(), y.lazy(), z.lazy()).eval().data;
    const large = compute(...operands);
    const small = pieces[0].flatMap((x, k) => [...compute(x, pieces[1][k], pieces[2][k])]);
    const bad = [...small.keys()].filter((k) => !agree(small[k], large[k], ulps, isSingle));
    if (bad.length === 0) return [];
    const at = Math.floor((bad[0] * operands[0].nrows) / small.length);
    const show = (x) =>
      typeof x === "object" ? `${show(x.re)}+${show(x.im)}i` : Object.is(x, -0) ? "-0" : x;
    const inputs = operands.map((operand) => show(operand.get(at)));
    const results = `${show(small[bad[0]])} and ${show(large[bad[0]])}`;
    return [`${dtype} ${name}: ${bad.length} differ, first ${results} from ${inputs}`];
  });
}
