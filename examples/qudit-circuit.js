// Entangles a qutrit with a qubit: a Fourier gate on the qutrit, which then controls a flip.
import { complex, DMatrix } from "householder";
import { QuditPermutation, UnitaryMatrix } from "householder/quantum";

const options = /** @type {const} */ ({ dtype: "complex128" });
const root = (/** @type {number} */ k) =>
  complex(Math.cos((2 * Math.PI * k) / 3), Math.sin((2 * Math.PI * k) / 3));
const fourier = DMatrix.fromFn(3, 3, (i, j) => root(i * j), options).scale(1 / Math.sqrt(3));

// The qubit flips when the qutrit is 2: that swaps the basis states |20⟩ and |21⟩.
const controlledFlip = DMatrix.identity(6, 6, options).swapRows(4, 5);
const prepare = UnitaryMatrix.from([3], fourier).kron(UnitaryMatrix.identity([2]));
const circuit = UnitaryMatrix.from([3, 2], controlledFlip).dot(prepare);

/** @param {UnitaryMatrix} unitary */
const outcomes = (unitary) =>
  [...unitary.matrix.col(0).magnitude().powi(2)].map((p) => p.toFixed(3)).join(" ");

console.log(`qutrit first: ${outcomes(circuit)}`);
console.log(`qubit first: ${outcomes(circuit.permute(new QuditPermutation([3, 2], [1, 0])))}`);
