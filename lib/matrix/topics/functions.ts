/** Matrix functions and matrix equations. */
import "../methods/functions.js";

export {
  solveDiscreteLyapunov,
  solveDiscreteLyapunovAsync,
  solveLyapunov,
  solveLyapunovAsync,
  solveSylvester,
  solveSylvesterAsync,
} from "../equations.js";
export {
  solveDiscreteRiccati,
  solveDiscreteRiccatiAsync,
  solveRiccati,
  solveRiccatiAsync,
} from "../riccati.js";
