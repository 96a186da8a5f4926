/** Changes the settings, and finds the default that depends on the addon. */
import { checkCall, keysOf } from "../core/calls.js";
import { choiceOption, flagOption, optionsOf } from "../core/options.js";
import { ALGORITHM_CHOICES, type AlgorithmChoice, settings } from "../core/settings.js";
import { addon, setAlgorithms } from "./addon.js";

/** What `configure` can change. */
export interface Settings {
  /**
   * With "lapack", floating products, decompositions and solvers call the BLAS routine or LAPACK
   * driver at every size. The default is HOUSEHOLDER_ALGORITHMS, or else "auto" on OpenBLAS and
   * "lapack" on any other library.
   */
  algorithms?: "auto" | "lapack";
  /**
   * Makes an unknown option or a surplus argument an ArgumentError, and not a warning. The default
   * is true if HOUSEHOLDER_STRICT is 1.
   */
  strict?: boolean;
}

const SETTINGS = keysOf<Settings>({ algorithms: true, strict: true });

/** Changes the settings that it is given, for this thread. Calls under way keep their algorithms. */
export function configure(changes: Settings): void {
  checkCall("configure", arguments, 1, SETTINGS);
  const { algorithms, strict } = optionsOf("configure", changes);
  const isStrict = flagOption("configure", "strict", strict, settings.strict);
  if (algorithms !== undefined) {
    setAlgorithms(choiceOption("configure", "algorithms", algorithms, ALGORITHM_CHOICES));
  }
  settings.strict = isStrict;
}

function defaultAlgorithms(): AlgorithmChoice {
  const given = process.env.HOUSEHOLDER_ALGORITHMS;
  if (given) return choiceOption("householder", "HOUSEHOLDER_ALGORITHMS", given, ALGORITHM_CHOICES);
  try {
    return addon().describeBackend().library === "OpenBLAS" ? "auto" : "lapack";
  } catch {
    // Small problems need no addon, and the others report why it did not load.
    return "auto";
  }
}

/** The `algorithms` setting. */
export function chosenAlgorithms(): AlgorithmChoice {
  return (settings.algorithms ??= defaultAlgorithms());
}
