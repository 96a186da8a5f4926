/**
 * Dense matrices, decompositions and solvers.
 * @module householder
 */
export { complex, type Complex } from "./core/complex.js";
export type {
  ComplexFloat,
  ComplexOf,
  Field,
  Float,
  Integer,
  Ordered,
  RealFloat,
  RealOf,
  Scalar,
  ScalarInput,
  TypedArrayOf,
} from "./core/dtype.js";
export * from "./core/errors.js";
export * from "./matrix/index.js";
export { type BackendInfo, backendInfo, getNumThreads, setNumThreads } from "./native/backend.js";
export { configure, type Settings } from "./native/configure.js";
