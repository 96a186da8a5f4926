// How a job starts, and how it ends when a process does not finish its program.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import ts from "typescript";
import { LOCAL_MPI_OPTIONS } from "../../scripts/local-mpi.js";
import { codeBlocks } from "../manual/code-blocks.js";
import { folder, launch, launcher, program, run } from "./jobs.js";

const lines = (text: string) => text.trim().split("\n").sort();

describe("the launcher", () => {
  test("builds on first use, and passes on options and arguments", async () => {
    const cache = { HOUSEHOLDER_CACHE: `${folder}/fresh-cache` };
    const options = [...LOCAL_MPI_OPTIONS, "-x", "GREETING=hello", "-n", "2"];
    const job = await run(launcher, [...options, program("endings"), "greet", "-n", "--"], cache);
    expect(job).toMatchObject({ status: 0, stderr: "" });
    expect(lines(job.stdout)).toEqual(["0 of 2: hello -n --", "1 of 2: hello -n --"]);

    // Once it is built, neither mpirun nor node needs a compiler.
    const bare = { ...cache, MPICXX: "no-such-compiler", GREETING: "again" };
    const greet = [program("endings"), "greet"];
    const plain = await run("mpirun", [...LOCAL_MPI_OPTIONS, "-n", "2", "node", ...greet], bare);
    expect(lines(plain.stdout)).toEqual(["0 of 2: again", "1 of 2: again"]);
    const alone = await run(process.execPath, greet, bare);
    expect(alone).toMatchObject({ status: 0, stdout: "0 of 1: again\n", stderr: "" });
  });

  test.each([
    ["MPICXX", "no-such-compiler"],
    ["MPIRUN", "no-such-launcher"],
    ["HOUSEHOLDER_SCALAPACK_LIBS", "-lno-such-library"],
  ])("says in one line what to install, without %s", async (variable, value) => {
    const { status, stderr } = await launch(1, "endings", ["greet"], { [variable]: value });
    expect(status).toBe(1);
    expect(lines(stderr)).toEqual([expect.stringMatching(/libscalapack-openmpi-dev openmpi-bin/)]);
    expect(stderr).toContain(value);
  });

  test("shows its usage without a program", async () => {
    const { status, stderr } = await run(launcher, ["-n", "2"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^Usage/);
  });
});

test("the main package loads no MPI, nor does importing this part", async () => {
  const code = `require("householder").DMatrix.identity(200).inverse(); require("householder/cluster");
    console.log(/libmpi|scalapack/.test(require("fs").readFileSync("/proc/self/maps", "utf8")))`;
  expect((await run(process.execPath, ["-e", code])).stdout).toBe("false\n");
});

describe("a job", () => {
  test.each([
    ["throws", /out of luck/],
    ["rejects", /out of luck/],
    ["isKilled", /signal 9/],
    ["exitsBadly", /error #7/],
    ["leavesEarly", /MismatchError.*process 1 in its exit/],
  ])("fails as a whole when one process %s", async (how, message) => {
    const { status, stdout, stderr, hasHung } = await launch(3, "endings", [how]);
    expect({ hasHung, stdout }).toEqual({ hasHung: false, stdout: "" });
    expect(status).toBeGreaterThan(0);
    expect(stderr).toMatch(message);
  });

  test("ends well when only some close the grid", async () => {
    expect(await launch(3, "endings", ["closesAlone"])).toMatchObject({ status: 0, stderr: "" });
  });

  test("leaves the old file whole when a process is killed as it writes", async () => {
    const { status, cwd } = await launch(2, "endings", ["isKilledWriting"]);
    expect(status).toBeGreaterThan(0);
    expect(fs.readFileSync(`${cwd}/a.npy`, "utf8")).toBe("old");
  });
});

test.each(codeBlocks("docs/cluster.md"))("$name runs", async ({ name, code }) => {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ES2022 };
  const file = name.replace(/\W/g, "-");
  fs.writeFileSync(program(file), ts.transpileModule(code, { compilerOptions }).outputText);
  expect(await launch(2, file)).toMatchObject({ status: 0, stderr: "" });
});
