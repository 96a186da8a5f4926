/** Matrix functions and matrix equations. */
import "../methods/functions.js";

export {
  solveLyapunov,
  solveLyapunovAsync,
  solveSylvester,
  solveSylvesterAsync,
} from "../equations.js";
