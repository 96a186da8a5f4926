/** Integer products, in the addon's own kernel: see cpp/kernels/product. */
import { toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { integerProduct } from "../../native/kernels.js";
import { uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import type { Factor } from "./factors.js";

/** C ← alpha A B + beta C, for matrices with elements and a column-major C of its own. */
export function multiplyIntegers(
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Factor,
  beta: Factor,
): Task<void> {
  const factors = uninitialized(c.type, 2, 1);
  writeElement(factors, 0, 0, toScalar("matmul", c.type, alpha));
  writeElement(factors, 1, 0, toScalar("matmul", c.type, beta));
  return integerProduct({ a, b, c, factors });
}
