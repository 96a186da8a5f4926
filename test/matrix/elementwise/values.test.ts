// Single values against independent references, on both paths. Long decimals are from mpmath.
import fc from "fast-check";
import { complex, DMatrix } from "householder";
import { expect, test } from "vitest";
import { check, expectElements, onBothPaths } from "./model.js";

const results = (dtype, name, x, ...args) => onBothPaths(dtype, x, (m) => m[name](...args));

test.each([
  ["acos", 0.3, 1.2661036727794992],
  ["acosh", 1.5, 0.9624236501192069],
  ["acosh", 1e300, 691.4686750787737],
  ["asin", -0.3, -0.3046926540153975],
  ["asinh", -2.5, -1.6472311463710958],
  ["asinh", 1e300, 691.4686750787737],
  ["atan", 7, 1.4288992721907328],
  ["atanh", 0.9, 1.4722194895832204],
  ["cbrt", 5, 1.709975946676697],
  ["cbrt", 5e-324, 1.7031839360032603e-108],
  ["cos", 2, -0.4161468365471424],
  ["cos", 1e22, 0.523214785395139],
  ["cosh", -3, 10.067661995777765],
  ["cosh", 710.4, 1.6663642832806496e308],
  ["exp", 1, 2.718281828459045],
  ["exp", -740, 4.2e-322],
  ["exp", 709.782712893383, 1.7976931348604338e308],
  ["exp2", 0.5, 1.4142135623730951],
  ["exp2", -1074, 5e-324],
  ["expM1", 1e-10, 1.00000000005e-10],
  ["expM1", 3, 19.085536923187668],
  ["gamma", 0.5, 1.772453850905516],
  ["gamma", -2.5, -0.9453087204829419],
  ["gamma", 6, 120.0],
  ["gamma", 171.5, 9.4833675668248e307],
  ["gamma", -170.3, -1.1449279983878122e-307],
  ["gamma", 1e-300, 9.999999999999999e299],
  ["ln", 10, 2.302585092994046],
  ["ln", 5e-324, -744.4400719213812],
  ["ln1p", 1e-10, 9.999999999500001e-11],
  ["ln1p", 1.7e308, 709.7268368932282],
  ["log10", 2, 0.3010299956639812],
  ["log2", 10, 3.321928094887362],
  ["sin", 2, 0.9092974268256817],
  ["sin", 1e22, -0.8522008497671888],
  ["sin", 3.141592653589793, 1.2246467991473532e-16],
  ["sinh", 0.5, 0.5210953054937474],
  ["sinh", -710.4, -1.6663642832806496e308],
  ["sqrt", 2, 1.4142135623730951],
  ["tan", 1, 1.5574077246549023],
  ["tan", 1e22, -1.6287782256068988],
  ["tanh", 0.5, 0.46211715726000974],
  ["toDegrees", 1, 57.29577951308232],
  ["toRadians", 30, 0.5235987755982989],
])("%s(%d) is within 1 ulp or so", (name, x, wanted) => {
  for (const y of results("float64", name, x)) {
    expect(Math.abs(y - wanted)).toBeLessThanOrEqual(Math.abs(wanted) * 2 ** -52);
  }
});

test.each([
  ["exp", [1.0, 2.0], [-1.1312043837568135, 2.4717266720048188]],
  ["exp", [709.9, 0.8], [1.4083243747866555e308, 1.4500650771141882e308]],
  ["ln", [-3.0, 4.0], [1.6094379124341003, 2.214297435588181]],
  ["ln", [1.0, 1e-9], [5e-19, 1e-9]],
  ["ln", [1.7e308, 1.7e308], [710.0734104835083, 0.7853981633974483]],
  ["ln", [5e-324, 5e-324], [-744.0934983311013, 0.7853981633974483]],
  ["sqrt", [-3.0, -4.0], [1.0, -2.0]],
  ["sqrt", [1.7e308, 1.7e308], [1.4325088230154573e154, 5.933645827121221e153]],
  ["sqrt", [5e-324, 5e-324], [2.4421097261308304e-162, 1.0115549693666347e-162]],
  ["sin", [1.0, 2.0], [3.165778513216168, 1.9596010414216058]],
  ["sin", [0.8, -710.5], [1.3210954193997678e308, -1.2830671601735164e308]],
  ["cos", [1.0, 2.0], [2.0327230070196656, -3.0518977991518]],
  ["cos", [0.8, 710.5], [1.2830671601735164e308, -1.3210954193997678e308]],
  ["recip", [3.0, 4.0], [0.12, -0.16]],
  ["recip", [1e300, 1e300], [5e-301, -5e-301]],
])("complex %s(%j)", (name, [re, im], wanted) => {
  for (const z of results("complex128", name, complex(re, im))) {
    expect(Math.abs(z.re / wanted[0] - 1)).toBeLessThan(2 ** -50);
    expect(Math.abs(z.im / wanted[1] - 1)).toBeLessThan(2 ** -50);
  }
});

test.each<[string, number, number[], number]>([
  ["abs", -0, [], 0],
  ["atan2", 0, [-1], Math.PI],
  ["atan2", -0, [1], -0],
  ["ceil", -0.5, [], -0],
  ["clamp", 7, [-1, 2], 2],
  ["clamp", -7, [-1, 2], -1],
  ["clamp", NaN, [-1, 2], NaN],
  ["copysign", 3, [-0], -3],
  ["divEuclid", -7, [4], -2],
  ["divEuclid", -7, [-4], 2],
  ["divEuclid", 7, [-4], -1],
  ["floor", -0.5, [], -1],
  ["fract", -1.25, [], -0.25],
  ["gamma", -0, [], -Infinity],
  ["gamma", -3, [], NaN],
  ["gamma", 11, [], 3628800],
  ["hypot", 3 * 2 ** 100, [4 * 2 ** 100], 5 * 2 ** 100],
  ["hypot", NaN, [Infinity], Infinity],
  ["log", 4, [2], 2],
  ["log10", 1000, [], 3],
  ["mulAdd", 2, [3, 4], 10],
  ["nextUp", Infinity, [], Infinity],
  ["powf", 1, [NaN], 1],
  ["powf", -1, [Infinity], 1],
  ["powf", -8, [0.5], NaN],
  ["powi", -2, [-3], -0.125],
  ["powi", -1, [2 ** 24 + 1], -1],
  ["powi", NaN, [0], 1],
  ["recip", -0, [], -Infinity],
  ["remEuclid", -7, [4], 1],
  ["remEuclid", -7, [-4], 1],
  ["round", -2.5, [], -3],
  ["round", -0.25, [], -0],
  ["roundTiesEven", -2.5, [], -2],
  ["roundTiesEven", 3.5, [], 4],
  ["scale", NaN, [0], NaN],
  ["signum", 0, [], 1],
  ["signum", -0, [], -1],
  ["signum", NaN, [], NaN],
  ["trunc", -1.75, [], -1],
])("%s(%d, %j) is exactly %d", (name, x, args, wanted) => {
  expect(results("float64", name, x, ...args)).toEqual([wanted, wanted]);
  expect(results("float32", name, x, ...args)).toEqual([Math.fround(wanted), Math.fround(wanted)]);
});

test.each<[string, string, number, number[], number]>([
  ["float64", "nextUp", 1, [], 1 + 2 ** -52],
  ["float64", "nextDown", 0, [], -Number.MIN_VALUE],
  ["float32", "nextDown", 1, [], 1 - 2 ** -24],
  ["float32", "nextUp", -(2 ** -149), [], -0],
  ["float64", "round", 0.49999999999999994, [], 0],
  ["float64", "mulAdd", 1 + 2 ** -30, [1 - 2 ** -30, -1], -(2 ** -60)],
  ["float64", "mulAdd", Number.MAX_VALUE, [2, -Number.MAX_VALUE], Number.MAX_VALUE],
  ["float64", "mulAdd", Number.MIN_VALUE, [0.5, Number.MIN_VALUE], 2 * Number.MIN_VALUE],
  // The product is a tie, which the tiny addend breaks; rounding twice would lose it.
  ["float64", "mulAdd", 1 + 2 ** -26, [1 + 2 ** -27, 2 ** -200], 1 + 3 * 2 ** -27 + 2 ** -52],
  ["float32", "mulAdd", 1 + 2 ** -12, [1 + 2 ** -12, 2 ** -100], 1 + 2 ** -11 + 2 ** -23],
])("%s %s(%d, %j) rounds as its dtype does", (dtype, name, x, args, wanted) => {
  expect(results(dtype, name, x, ...args)).toEqual([wanted, wanted]);
});

test.each([
  ["sqrt", complex(-4, 0), complex(0, 2)],
  ["sqrt", complex(-4, -0), complex(0, -2)],
  ["sqrt", complex(-Infinity, 1), complex(0, Infinity)],
  ["sqrt", complex(NaN, Infinity), complex(Infinity, Infinity)],
  ["exp", complex(1000, 0), complex(Infinity, 0)],
  ["exp", complex(-Infinity, NaN), complex(0, 0)],
  ["ln", complex(0, 0), complex(-Infinity, 0)],
  ["sin", complex(0, 2000), complex(0, Infinity)],
  ["cos", complex(0, 0), complex(1, -0)],
])("complex %s(%o) is exactly %o", (name, z, wanted) => {
  expect(results("complex128", name, z)).toEqual([wanted, wanted]);
});

test.each(["complex64", "complex128"] as const)("%s powers and polar form", (dtype) => {
  const part = fc.double({ min: 0.1, max: 3, noNaN: true }).chain((x) => fc.constantFrom(x, -x));
  check(
    fc.property(part, part, fc.constantFrom(1, 50), (re, im, n) => {
      const z = DMatrix.fromValue(complex(re, im), n, 1, { dtype });
      const cube = z.mul(z).mul(z);
      expectElements(z.powied(3), Array(n).fill(cube.get(0)));
      expectElements(z.powied(-3).mul(cube), Array(n).fill(complex(1)), 8);
      expectElements(z.powied(0), Array(n).fill(complex(1)));
      expectElements(z.powfed(1.5), Array(n).fill(z.mul(z.sqrted()).get(0)), 8);

      const [magnitude, phase] = [
        z.magnitude().get(n - 1),
        z
          .conj()
          .phase()
          .get(n - 1),
      ];
      const rebuilt = complex(magnitude * Math.cos(phase), -magnitude * Math.sin(phase));
      expectElements(z, Array(n).fill(rebuilt), 4);
    }),
  );
});
