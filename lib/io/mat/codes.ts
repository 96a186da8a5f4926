/** The numbers by which a MAT-file of version 5 to 7 names its parts. */

export const HEADER_BYTES = 128;

/** The types of elements that are more than numbers. */
export const [MATRIX, COMPRESSED] = [14, 15];

/** Bits beside an array's class. */
export const [IS_LOGICAL, IS_COMPLEX] = [0x200, 0x800];

export const [CHAR_CLASS, SPARSE_CLASS, OPAQUE_CLASS] = [4, 5, 17];

/** By NumPy's code: the type of an element that holds such numbers, and the class of an array. */
export const NUMERIC = {
  f8: { element: 9, arrayClass: 6 },
  f4: { element: 7, arrayClass: 7 },
  i1: { element: 1, arrayClass: 8 },
  u1: { element: 2, arrayClass: 9 },
  i2: { element: 3, arrayClass: 10 },
  u2: { element: 4, arrayClass: 11 },
  i4: { element: 5, arrayClass: 12 },
  u4: { element: 6, arrayClass: 13 },
  i8: { element: 12, arrayClass: 14 },
  u8: { element: 13, arrayClass: 15 },
};

/** What the other classes are. */
export const OTHER_CLASSES: Partial<Record<number, string>> = {
  1: "a cell array",
  2: "a struct",
  3: "an object",
  [CHAR_CLASS]: "a char array",
  16: "a function handle",
  [OPAQUE_CLASS]: "an object, such as a table or a string",
};
