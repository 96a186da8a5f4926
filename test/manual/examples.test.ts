// The expected figures for the iris data are the well-known ones for these models.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { projectRoot, runNode } from "../support/child.js";
import { dataPath, describeWithData } from "../support/shared-data.js";

async function output(name: string, ...args: string[]) {
  const { status, stdout, stderr } = await runNode([`examples/${name}.js`, ...args]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

const numbersIn = (text: string) => text.match(/-?\d+(\.\d+)?(e[-+]\d+)?/g).map(Number);

test.each([
  ["linear-regression", /-0\.24\d+ -0\.2[01]\d+ 0\.22\d+ 0\.52\d+\nR²: 0\.93[78]/],
  ["streaming-regression", /^rows: 25000\ncoefficients: 2\.000 -1\.000 0\.500\n$/],
  ["logistic-regression", /weights: -42\.64 -2\.47 -6\.68 9\.43 18\.29\nmisclassified: 2 of/],
  ["pca", /variance explained: 0\.72[79]\d 0\.2[23]\d+ 0\.036\d 0\.005\d/],
  ["embedding-search", /^12345 0\.9\d+\n(\d+ 0\.[12]\d+\n){9}$/],
  ["k-means", /cluster sizes: 50 62 38\nsum of squares: 78\.[89]/],
  [
    "qudit-circuit",
    /: 0.333 0.000 0.333 0.000 0.000 0.333\n.*: 0.333 0.333 0.000 0.000 0.000 0.333/,
  ],
])("%s", async (name, expected) => expect(await output(name)).toMatch(expected));

test("surface-normals finds those of a torus", async () => {
  const [points, median, worst] = numbersIn(await output("surface-normals"));
  expect(points).toBe(20000);
  expect(median).toBeLessThan(2);
  expect(worst).toBeLessThan(15);
});

test("gaussian-process finds the sine, and knows where it has no data", async () => {
  const lines = (await output("gaussian-process")).trim().split("\n").map(numbersIn);
  expect(lines.pop()).toEqual([12, expect.closeTo(0), 1]);
  expect(lines).toHaveLength(3);
  for (const [x, mean, deviation] of lines) {
    expect(deviation).toBeLessThan(0.05);
    expect(Math.abs(mean - Math.sin(x))).toBeLessThan(3 * deviation);
  }
});

test("low-rank writes a picture whose last panel is close to its first", async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  await output("low-rank", `${folder}/picture.png`);
  const { width, height, data } = PNG.sync.read(fs.readFileSync(`${folder}/picture.png`));
  expect([width, height]).toEqual([1024, 256]);
  const grey = (panel, at) => data[4 * ((at >> 8) * width + 256 * panel + (at & 255))];
  const meanError = (panel) =>
    Array.from({ length: 65536 }, (_, at) => Math.abs(grey(panel, at) - grey(0, at))).reduce(
      (a, b) => a + b,
    ) / 65536;
  expect(meanError(1)).toBeGreaterThan(20);
  expect(meanError(3)).toBeLessThan(2);
});

test("the service solves, and refuses bad requests", async () => {
  const server = spawn(process.execPath, ["examples/server.js", "0"], { cwd: projectRoot });
  onTestFinished(() => void server.kill());
  const url = String(await once(server.stdout, "data")).trim();
  const post = async (body) => {
    const response = await fetch(url, { method: "POST", body });
    return [response.status, await response.json()];
  };
  const request = (data) =>
    JSON.stringify({ a: { data, nrows: 2, ncols: 2 }, b: { data: [2, 8], nrows: 2, ncols: 1 } });

  expect(await post(request([2, 0, 0, 4]))).toEqual([200, { data: [1, 2], nrows: 2, ncols: 1 }]);
  expect(await post(request([1, 1, 1, 1]))).toMatchObject([422, { code: "ERR_SINGULAR" }]);
  expect((await post("null"))[0]).toBe(422);
  expect((await post("{"))[0]).toBe(400);
});

async function expectSolved(...files: string[]) {
  const report = await output("solve", ...files);
  expect(report).toMatch(/^shape.*\ncondition estimate.*\nbackward error.*\ntime.*\nBLAS kernel/);
  expect(Number(report.match(/\((\S+) ε\)/)[1])).toBeLessThan(30);
}

test("solve makes up a problem when given none", () => expectSolved());

test.each(["absent.mtx", "README.md"])("solve explains why it cannot read %s", async (file) => {
  const { status, stderr } = await runNode(["examples/solve.js", file]);
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^\\w*Error: .*${file}.*\\n$`));
});

describeWithData("solve on real systems", () => {
  test.each(["olm1000", "young1c"])("%s", (name) => expectSolved(dataPath(`mtx/${name}.mtx`)));
});
