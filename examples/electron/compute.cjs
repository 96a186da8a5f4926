const { DMatrix } = require("householder");

/**
 * For a Gaussian matrix this is close to 2√order.
 * @param {number} order
 */
exports.largestSingularValue = async (order) => {
  const a = DMatrix.fromNormalRandom(0, 1, order, order, { seed: 1 });
  return (await a.singularValuesAsync()).get(0);
};
