/** Drives python.py. */
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { flatten } from "./answers.js";
import type { Case, PythonContender } from "./row.js";
import type { Side } from "./sides.js";

/** A Python process with NumPy and SciPy. */
export class Python {
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-bench-"));
  private readonly child = spawn(
    "python3",
    [fileURLToPath(new URL("python.py", import.meta.url))],
    {
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  private readonly replies = createInterface(this.child.stdout)[Symbol.asyncIterator]();

  private async ask<Reply>(call: string, request: object = {}): Promise<Reply> {
    this.child.stdin.write(JSON.stringify({ call, ...request }) + "\n");
    const reply = await this.replies.next();
    if (reply.done) throw new Error("python3 stopped. The benchmark needs NumPy and SciPy.");
    return JSON.parse(reply.value) as Reply;
  }

  /** One line for each package: its version, BLAS kernel and thread count. */
  describe(): Promise<string[]> {
    return this.ask("describe");
  }

  /** Replaces the variables that expressions see. */
  async load(inputs: Case["inputs"] = {}): Promise<void> {
    const specs = Object.entries(inputs).map(([name, input]) => {
      if (typeof input === "string") return [name, input];
      const file = path.join(this.folder, name);
      fs.writeFileSync(file, flatten(input));
      return [name, { path: file, shape: input.size(), dtype: input.dtype }];
    });
    await this.ask("load", { inputs: Object.fromEntries(specs) });
  }

  /** The side that runs one expression. */
  side(label: string, { run, answer = "r" }: PythonContender): Side {
    const file = path.join(this.folder, "answer.bin");
    return {
      label,
      answer: async () => {
        await this.ask("prepare", { run, answer, path: file });
        return new Float64Array(new Uint8Array(fs.readFileSync(file)).buffer);
      },
      time: (count) => this.ask("time", { run, count }),
    };
  }

  /** Ends the process and removes its files. */
  close(): void {
    this.child.stdin.end();
    fs.rmSync(this.folder, { recursive: true });
  }
}
