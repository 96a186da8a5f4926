/** The addon's own kernels, generated from their declarations in routines/kernels/. */
export * from "./generated/kernels.js";
