import { checkOrthonormal, checkRebuilds, hasInfinity, check } from "../checks.js";
import type { Property } from "../run.js";
import { rangeOf, Wide } from "../wide.js";

export default [
  {
    name: "qr",
    check(draw) {
      const a = draw.matrix(draw.size([16, 32, 64, 128]), draw.size([16, 32, 64, 128]));
      const { q, r } = a.qr();
      checkOrthonormal("Q", q);
      if (hasInfinity(r)) {
        check(Wide.of(a).logNorm > rangeOf(a.dtype).overflow - 1, "R overflows only with ‖A‖");
        return false;
      }
      checkRebuilds("A = Q R", a.dtype, Wide.of(a), Wide.of(q).times(Wide.of(r)));
    },
  },
] satisfies Property[];
