import { expect, test } from "vitest";
import { runNode } from "../support/child.js";

test("with source maps, a stack names the library's sources", async () => {
  const program = 'require("householder").DMatrix.zeros(2, 3).trace()';
  const { stderr } = await runNode(["--enable-source-maps", "-e", program]);
  expect(stderr).toMatch(/at checkSquare \(.*lib.core.checks\.ts:\d+/);
  expect(stderr).toMatch(/lib.matrix.methods.products\.ts:\d+/);
});
