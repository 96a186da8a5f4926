// QR, LQ and least squares.
import { Dense, roundoff } from "../../support/dense.js";
import {
  check,
  checkOrthonormal,
  checkRebuilds,
  checkResidual,
  hasInfinity,
  logScale,
  unlessRefused,
} from "../checks.js";
import type { Draw } from "../draw.js";
import { isDefinite, isNearlySingular } from "../reference.js";
import type { Property } from "../run.js";
import { rangeOf, Wide } from "../wide.js";

/** The small path's limit, and the widths of leaves and blocks. */
const SIDES = [8, 15, 16, 32, 64, 96, 128, 400];
/** Lengths at which a narrow matrix is compressed, corrected once, or cut into blocks of rows. */
const LENGTHS = [512, 1000, 4096, 8192, 16384];

function anyShape(draw: Draw) {
  if (!draw.chance(0.01)) return draw.matrix(draw.size(SIDES), draw.size(SIDES));
  const [long, short] = [draw.pick(LENGTHS) + draw.integer(-1, 1), draw.integer(1, 9)];
  return draw.chance(0.7) ? draw.matrix(long, short) : draw.matrix(short, long);
}

/** Checks A = `product(triangle)`, unless the triangle rightly overflows. */
function checkTriangle(a, triangle, product: (triangle: Wide) => Wide) {
  const wide = Wide.of(a);
  if (!hasInfinity(triangle)) {
    return checkRebuilds("the factors give A", a.dtype, wide, product(Wide.of(triangle)));
  }
  const logNorm = Math.max(wide.logNorm, wide.adjoint().logNorm);
  check(logNorm > rangeOf(a.dtype).overflow - 1, "a factor overflows only with ‖A‖");
  return false;
}

const modeFor = (draw: Draw, order: number) =>
  draw.note("mode", draw.pick(order < 200 ? ["thin", "implicit", "full"] : ["thin", "implicit"]));

/** Whether A is within the root of rounding error of a lower rank. Its Gram matrix tells no more. */
export function isNearlyDeficient(a: Wide, dtype: string) {
  const gram = a.nrows < a.ncols ? a.times(a.adjoint()) : a.adjoint().times(a);
  const longer = Math.max(a.nrows, a.ncols);
  return !isDefinite(gram, -Math.max((30 * longer * roundoff(dtype)) ** 2, longer * 2 ** -50));
}

/** Checks that X minimizes ‖A X − B‖. Returns the residual and its scale, unless X overflows. */
export function checkMinimizes(a: Wide, x, b: Wide) {
  const { dtype } = x;
  if (hasInfinity(x)) {
    const isLarge =
      b.logNorm - a.logNorm - 2 * Math.log2(roundoff(dtype)) > rangeOf(dtype).overflow;
    check(isLarge || isNearlyDeficient(a, dtype), "only a solution beyond the range overflows");
    return undefined;
  }
  const wide = Wide.of(x);
  const residual = b.minus(a.times(wide));
  const longer = Math.log2(Math.max(a.nrows, a.ncols));
  const scale = Math.max(logScale(dtype, a, wide), logScale(dtype, b)) + longer;
  const gradient = a.adjoint().times(residual);
  checkResidual("Aᴴ (B − A X) = 0", dtype, gradient, scale + logScale(dtype, a.adjoint()));
  return { residual, scale };
}

export default [
  {
    name: "qr",
    check(draw) {
      const a = anyShape(draw);
      const { q, r } = a.qr({ mode: modeFor(draw, a.nrows) });
      checkOrthonormal("Q", q);
      return checkTriangle(a, r, (wide) => Wide.of(q).times(wide));
    },
  },
  {
    name: "lq",
    check(draw) {
      const a = anyShape(draw);
      const { l, q } = a.lq({ mode: modeFor(draw, a.ncols) });
      checkOrthonormal("Qᴴ", q.h());
      return checkTriangle(a, l, (wide) => wide.times(Wide.of(q)));
    },
  },
  {
    name: "qrPivoted",
    check(draw) {
      const a = anyShape(draw);
      const { q, r, permutation } = a.qrPivoted();
      checkOrthonormal("Q", q);
      return checkTriangle(a.permuteCols(permutation), r, (wide) => Wide.of(q).times(wide));
    },
  },
  {
    name: "applyQ",
    check(draw) {
      const a = draw.matrix(draw.size(SIDES), draw.size(SIDES));
      const c = draw.matrix(a.nrows, draw.size([64]), "c");
      const { q, applyQ } = a.qr({ mode: "full" });
      const adjoint = draw.note("adjoint", draw.chance(0.5));
      const inverse = Wide.of(adjoint ? q : q.h());
      return checkTriangle(c, applyQ(c, { adjoint }), (wide) => inverse.times(wide));
    },
  },
  {
    name: "qr.solve",
    check(draw) {
      const given = anyShape(draw);
      const [a, b] = [Wide.of(given), draw.matrix(given.nrows, draw.integer(1, 3), "b")];
      const { solve } = given[draw.note("method", draw.pick(["qr", "lq"]))]({ mode: "implicit" });
      const isDeficient = a.nrows === a.ncols ? isNearlySingular : isNearlyDeficient;
      const x = unlessRefused(() => solve(b), {
        SingularMatrixError: () => isDeficient(a, draw.dtype),
        LimitError: () => isDeficient(a, draw.dtype),
      });
      return x !== undefined && checkMinimizes(a, x, Wide.of(b)) !== undefined;
    },
  },
  {
    name: "lstsq",
    check(draw) {
      const given = anyShape(draw);
      const b = draw.matrix(given.nrows, draw.integer(1, 3), "b");
      const options = draw.note(
        "options",
        draw.pick([{}, {}, { refine: true }, { refine: false }]),
      );
      const a = Wide.of(given);
      const result = unlessRefused(() => given.lstsq(b, options), {
        LimitError: () => isNearlyDeficient(a, draw.dtype),
      });
      if (!result) return false;
      const { x, residualNorms } = result;
      const found = checkMinimizes(a, x, Wide.of(b));
      const isOutOfRange = hasInfinity(residualNorms);
      if (!found) return false;
      const { dense, exponent } = found.residual;
      const lengths = new Dense(b.ncols, 1, (j) => {
        const column = new Wide(new Dense(b.nrows, 1, (i) => dense.get(i, j)));
        const square = column.adjoint().times(column).logNorm;
        return 2 ** (square / 2);
      });
      if (isOutOfRange) {
        check(found.scale >= rangeOf(draw.dtype).overflow - 1, "the residual is in range");
        return false;
      }
      const error = Wide.of(residualNorms).minus(new Wide(lengths, exponent));
      checkResidual("residualNorms are those of B − A X", draw.dtype, error, found.scale);
    },
  },
] satisfies Property[];
