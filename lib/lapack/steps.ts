/** LAPACK for the library's own algorithms: a task for each family, on handles of any precision. */
export * from "./generated/steps.js";
