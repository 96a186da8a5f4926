/** What `configure` and the environment have chosen. Each thread has its own. */

/** The values of the `algorithms` setting. */
export const ALGORITHM_CHOICES = ["auto", "lapack"] as const;

/** Whose algorithms run: the fastest for the problem, or always those of BLAS and LAPACK. */
export type AlgorithmChoice = (typeof ALGORITHM_CHOICES)[number];

/** The settings in force. */
export const settings: {
  /** Undefined until it is given or first needed: see `chosenAlgorithms`. */
  algorithms: AlgorithmChoice | undefined;
  strict: boolean;
} = {
  algorithms: undefined,
  strict: process.env.HOUSEHOLDER_STRICT === "1",
};
