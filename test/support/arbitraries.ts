// fast-check arbitraries over dtypes, shapes and layouts. They give short descriptions, which
// print and shrink well; `build` turns one into a matrix and its model.
import fc from "fast-check";
import type { Field } from "householder";
import {
  DTYPES,
  type Flavour,
  type Layout,
  LAYOUTS,
  randomModel,
  realize,
  WRITABLE_LAYOUTS,
} from "./model.js";

export interface Spec {
  dtype: Field;
  nrows: number;
  ncols: number;
  layout: Layout;
  seed: number;
  flavour: Flavour;
}

export interface SpecOptions {
  dtypes?: readonly Field[];
  shape?: fc.Arbitrary<[number, number]>;
  flavour?: Flavour;
  /** Makes the first matrix one that can be written. */
  writable?: boolean;
}

const side = (min: number, max: number) => fc.integer({ min, max });

/** Shapes with elements: tiny ones, vectors, and both sides of where the addon takes over. */
export const filledShapes: fc.Arbitrary<[number, number]> = fc.oneof(
  fc.tuple(side(1, 5), side(1, 5)),
  fc.tuple(side(8, 13), side(8, 13)),
  fc.tuple(side(14, 40), side(14, 40)),
  fc.oneof(fc.tuple(side(1, 2), side(1, 300)), fc.tuple(side(1, 300), side(1, 2))),
);

/** `filledShapes`, and now and then an empty one. */
export const shapes: fc.Arbitrary<[number, number]> = fc.oneof(
  { weight: 9, arbitrary: filledShapes },
  { weight: 1, arbitrary: fc.constantFrom<[number, number][]>([0, 0], [0, 3], [3, 0]) },
);

export const layouts = fc.constantFrom(...LAYOUTS);
export const writableLayouts = fc.constantFrom(...WRITABLE_LAYOUTS);

/** `count` matrices of one dtype and shape, each with its own layout and values. */
export function specs(count: number, options: SpecOptions = {}): fc.Arbitrary<Spec[]> {
  const { dtypes = DTYPES, shape = shapes, flavour = "special", writable = false } = options;
  const each = Array.from({ length: count }, (_, k) =>
    fc.tuple(writable && k === 0 ? writableLayouts : layouts, fc.nat()),
  );
  return fc
    .tuple(fc.constantFrom(...dtypes), shape, fc.tuple(...each))
    .map(([dtype, [nrows, ncols], parts]) =>
      parts.map(([layout, seed]) => ({ dtype, nrows, ncols, layout, seed, flavour })),
    );
}

/** One matrix. */
export const spec = (options?: SpecOptions) => specs(1, options).map(([only]) => only);

/** `{ matrix, model, expectMarginsIntact }` for a description. */
export function build({ dtype, nrows, ncols, layout, seed, flavour }: Spec) {
  return realize(randomModel(dtype, nrows, ncols, seed, flavour), layout);
}

/** Checks a property on the same cases in every run, unless PROPERTY_SEED names others. */
export function forAll<Case>(cases: fc.Arbitrary<Case>, check: (one: Case) => void, numRuns = 100) {
  const seed = Number(process.env.PROPERTY_SEED ?? 1);
  fc.assert(
    fc.property(cases, (one) => void check(one)),
    { seed, numRuns, unbiased: true },
  );
}
