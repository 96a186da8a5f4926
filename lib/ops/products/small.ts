/** Products too small to repay a call to the addon, in any dtype and layout. */
import type { Scalar } from "../../core/dtype.js";
import { readElement, toScalar, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { MOST_SMALL_PRODUCT_WORK } from "../../tuning/ops.js";
import { isRealFloat, ringOf } from "../scalars.js";
import { type Factor, isExactly } from "./factors.js";

/** Holds A B until every operand has been read, since C may overlap them. */
const sums = new Float64Array(MOST_SMALL_PRODUCT_WORK);

/** Whether `multiplySmall` takes these operands, which have elements. */
export function isSmallProduct(a: Handle, b: Handle): boolean {
  return a.size * b.ncols <= MOST_SMALL_PRODUCT_WORK;
}

function multiplyReals(a: Handle, b: Handle, c: Handle, alpha: number, beta: number): void {
  const left = numbersOf(a);
  const right = numbersOf(b);
  const target = numbersOf(c);
  const { ncols: depth, colStride: aStep } = a;
  const bStep = b.rowStride;
  for (let j = 0, next = 0, column = b.offset; j < c.ncols; j++, column += b.colStride) {
    for (let i = 0, row = a.offset; i < c.nrows; i++, row += a.rowStride) {
      let sum = 0;
      for (let p = 0, x = row, y = column; p < depth; p++, x += aStep, y += bStep) {
        sum += left[x] * right[y];
      }
      sums[next++] = alpha * sum;
    }
  }
  for (let j = 0, next = 0; j < c.ncols; j++) {
    for (let i = 0; i < c.nrows; i++, next++) {
      const at = c.indexOf(i, j);
      target[at] = beta === 0 ? sums[next] : sums[next] + beta * target[at];
    }
  }
}

/** The elements of a complex A B, in column-major order. */
function complexProducts(a: Handle, b: Handle): Scalar[] {
  const left = numbersOf(a);
  const right = numbersOf(b);
  const leftSign = a.conjugated ? -1 : 1;
  const rightSign = b.conjugated ? -1 : 1;
  const products: Scalar[] = [];
  for (let j = 0; j < b.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      let re = 0;
      let im = 0;
      for (let p = 0; p < a.ncols; p++) {
        const x = 2 * a.indexOf(i, p);
        const y = 2 * b.indexOf(p, j);
        re += left[x] * right[y] - leftSign * rightSign * left[x + 1] * right[y + 1];
        im += rightSign * left[x] * right[y + 1] + leftSign * left[x + 1] * right[y];
      }
      products.push({ re, im });
    }
  }
  return products;
}

/** The elements of an integer A B, in column-major order. */
function integerProducts(a: Handle, b: Handle): Scalar[] {
  const ring = ringOf(a.type);
  const products: Scalar[] = [];
  for (let j = 0; j < b.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      let sum = ring.zero;
      for (let p = 0; p < a.ncols; p++) {
        sum = ring.add(sum, ring.multiply(readElement(a, i, p), readElement(b, p, j)));
      }
      products.push(sum);
    }
  }
  return products;
}

function multiplyScalars(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): void {
  const ring = ringOf(c.type);
  // Multiplying a complex infinity by 1 + 0i would make a NaN.
  const scaled = (factor: Factor, value: Scalar): Scalar =>
    isExactly(factor, 1) ? value : ring.multiply(toScalar("matmul", c.type, factor), value);
  const products = c.type.isComplex ? complexProducts(a, b) : integerProducts(a, b);
  const isAdded = !isExactly(beta, 0);
  for (let j = 0, next = 0; j < c.ncols; j++) {
    for (let i = 0; i < c.nrows; i++) {
      const value = scaled(alpha, products[next++]);
      writeElement(c, i, j, isAdded ? ring.add(value, scaled(beta, readElement(c, i, j))) : value);
    }
  }
}

/** C ← alpha A B + beta C. C may overlap A and B. */
export function multiplySmall(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): void {
  if (isRealFloat(c.type)) multiplyReals(a, b, c, alpha as number, beta as number);
  else multiplyScalars(a, b, c, alpha, beta);
}
