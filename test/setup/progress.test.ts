import { afterEach, expect, test, vi } from "vitest";
import { runWithProgress } from "../../scripts/setup/progress.js";

const wasTerminal = process.stderr.isTTY;
afterEach(() => {
  process.stderr.isTTY = wasTerminal;
  vi.restoreAllMocks();
});

/** Starts a build that announces two files and makes a remark, and then runs `ending`. */
function build(ending: string, { isTerminal = false, signal = undefined } = {}) {
  const shown = [];
  process.stderr.isTTY = isTerminal;
  vi.spyOn(process.stderr, "write").mockImplementation((text) => shown.push(text) > 0);
  vi.spyOn(console, "error").mockImplementation((text) => shown.push(`${text}\n`));
  const make = `console.log("  CXX(target) a.o\\n  CXX(target) b.o"); console.error("b.cc: remark");`;
  const stage = { title: "Compiling", files: 3 };
  const done = runWithProgress(stage, process.execPath, ["-e", make + ending], { signal });
  return { done, output: () => shown.join("") };
}

test("a build that succeeds shows progress and nothing else", async () => {
  const { done, output } = build("");
  await done;
  expect(output()).toMatch(/^(Compiling: .* \(\d+ s\)\n)+Compiling: done \(\d+ s\)\n$/);
});

test("a build that fails shows the compiler's output", async () => {
  const { done, output } = build("process.exitCode = 2");
  await expect(done).rejects.toThrow("exit status 2");
  expect(output()).toMatch(/Compiling: failed \(\d+ s\)\nb.cc: remark\n$/);
});

test("a terminal gets one line, which counts the files", async () => {
  const stop = new AbortController();
  const { done, output } = build("setInterval(() => {}, 1000)", {
    isTerminal: true,
    signal: stop.signal,
  });
  try {
    await expect.poll(output, { timeout: 60_000 }).toContain("\rCompiling: file 2 of at most 3");
    expect(output()).not.toContain("\n");
  } finally {
    stop.abort();
    await expect(done).rejects.toThrow("aborted");
  }
});
