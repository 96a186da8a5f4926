// Predicts an iris's petal width from its other measurements, by least squares.
import { DMatrix } from "householder";
import { flowers } from "./iris.js";

const design = DMatrix.ones(flowers.nrows, 1).hcat(flowers.cols(0, 2));
const width = flowers.col(3);
const { x, residualNorms } = design.lstsq(width);

const unexplained = residualNorms.item() ** 2 / width.sub(width.mean()).norm() ** 2;
console.log(`coefficients: ${[...x].map((value) => value.toFixed(4)).join(" ")}`);
console.log(`R²: ${(1 - unexplained).toFixed(4)}`);
