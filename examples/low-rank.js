// Usage: node examples/low-rank.js [picture.png]
// Draws a test pattern beside its best approximations of rank 2, 8 and 32.
import fs from "node:fs";
import { DMatrix } from "householder";
import { PNG } from "pngjs";

const SIDE = 256;
const pattern = DMatrix.fromFn(SIDE, SIDE, (i, j) => {
  const [x, y] = [(2 * j) / SIDE - 1, (2 * i) / SIDE - 1];
  return 128 + 120 * Math.sin(5 * Math.atan2(y, x) + 14 * Math.hypot(x, y));
});

const { u, s, v } = pattern.svd();
const approximations = [2, 8, 32].map((rank) => {
  const left = u.cols(0, rank - 1).mul(s.rows(0, rank - 1).t(), { broadcast: true });
  const approximation = left.matmul(v.cols(0, rank - 1).t());
  const error = approximation.sub(pattern).norm() / pattern.norm();
  console.log(`rank ${rank}: relative error ${error.toFixed(4)}`);
  return approximation;
});

const strip = pattern.hcat(...approximations);
const picture = new PNG({ width: strip.ncols, height: strip.nrows });
picture.data = Buffer.from(Uint8ClampedArray.from(strip.toRowMajor()).buffer);
const grey = /** @type {const} */ ({ colorType: 0, inputColorType: 0, inputHasAlpha: false });
fs.writeFileSync(process.argv[2] ?? "low-rank.png", PNG.sync.write(picture, grey));
