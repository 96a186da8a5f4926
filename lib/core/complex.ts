import { checkCall } from "./calls.js";
import { ArgumentError } from "./errors.js";
import { describe, expected } from "./wording.js";

/** A complex number. */
export interface Complex {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

/** Makes the complex number re + im·i. */
export function complex(re: number, im = 0): Complex {
  if (arguments.length > 2) checkCall("complex", arguments, 2);
  if (typeof re !== "number" || typeof im !== "number") {
    const got = `${describe(re)} and ${describe(im)}`;
    throw new ArgumentError(expected("complex", "two numbers", got));
  }
  return { re, im };
}

/** Whether a value has numeric `re` and `im`. */
export function isComplex(value: unknown): value is Complex {
  const { re, im } = (value ?? {}) as Partial<Complex>;
  return typeof re === "number" && typeof im === "number";
}

/** The real part. Anything but a Complex passes through, for a later check to refuse. */
export function realPart(value: Complex | number): number {
  return typeof value !== "number" && isComplex(value) ? value.re : value;
}

/** The imaginary part; 0 for anything but a Complex. */
export function imagPart(value: Complex | number): number {
  return typeof value !== "number" && isComplex(value) ? value.im : 0;
}
