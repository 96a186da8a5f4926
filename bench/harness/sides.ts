/**
 * The sides of a comparison. Each is a process that answers one JSON request a line: side.ts for
 * JavaScript, and side.py for Python.
 */
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import path from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** How a Node process is set up. */
export interface NodeSetup {
  /** A built copy of the project; this one by default. */
  build?: string;
  algorithms?: "auto" | "lapack";
  threads?: number;
  /** Keeps 2 million small objects alive, as a server does. */
  heap?: boolean;
  /** Puts `scope` round each run, and round each iteration of a program. */
  scope?: boolean;
  /** Runs both sides as on a processor without AVX-512. */
  avx2?: boolean;
  clock?: "wall" | "cpu";
  nodeFlags?: string[];
  env?: Record<string, string>;
}

/** One process. */
export class Side {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly replies: AsyncIterator<string>;

  constructor(
    readonly label: string,
    private readonly command: string[],
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.child = spawn(command[0], command.slice(1), { env, stdio: ["pipe", "pipe", "inherit"] });
    // `ask` reports a process that has stopped.
    this.child.stdin.on("error", () => {});
    this.replies = createInterface(this.child.stdout)[Symbol.asyncIterator]();
  }

  /** Calls one of the process's functions. */
  async ask<Reply>(call: string, request: object = {}): Promise<Reply> {
    this.child.stdin.write(JSON.stringify({ call, ...request }) + "\n");
    const reply = await this.replies.next();
    if (reply.done) throw new Error(`The process for ${this.label} stopped.`);
    return JSON.parse(reply.value) as Reply;
  }

  /** Another process like this one. */
  copy(): Side {
    return new Side(this.label, this.command, this.env);
  }

  /** Lets the process end. */
  close(): void {
    this.child.stdin.end();
  }
}

const bundles = new Set<string>();

/** side.ts as plain JavaScript on one build, so that no loader runs in the timed process. */
function bundleFor(build: string): string {
  // It lies as deep as the sources do, so their relative URLs hold.
  const name = createHash("sha1").update(build).digest("hex").slice(0, 8);
  const outfile = path.join(ROOT, "build/bench", `side-${name}.mjs`);
  if (bundles.has(outfile)) return outfile;
  const entry = (file: string): string => pathToFileURL(path.join(build, "dist", file)).href;
  buildSync({
    entryPoints: [path.join(ROOT, "bench/harness/side.ts")],
    alias: {
      householder: entry("index.js"),
      "householder/blas": entry("blas.js"),
      "householder/io": entry("io.js"),
    },
    external: ["file:*"],
    packages: "external",
    bundle: true,
    format: "esm",
    platform: "node",
    outfile,
  });
  bundles.add(outfile);
  return outfile;
}

/** A Node process with the library and the rows. */
export function nodeSide(label: string, setup: NodeSetup): Side {
  const { build = ROOT, algorithms, nodeFlags = [] } = setup;
  const env = { ...process.env, ...setup.env };
  if (algorithms !== undefined) env.HOUSEHOLDER_ALGORITHMS = algorithms;
  if (setup.avx2) env.HOUSEHOLDER_SIMD = "avx2";
  const script = bundleFor(path.resolve(build));
  return new Side(label, [process.execPath, ...nodeFlags, script, JSON.stringify(setup)], env);
}

/** What a probe prints, in a process of its own. */
export function runProbe(name: string, setup: NodeSetup): Promise<string[]> {
  const side = nodeSide(name, { ...setup, nodeFlags: ["--expose-gc"] });
  return side.ask<string[]>("probe", { name }).finally(() => side.close());
}

/** What decides which kernels Python runs. */
function pythonKernels(avx2: boolean): NodeJS.ProcessEnv {
  // Its OpenBLAS chooses its own kernels, whatever ours is told.
  if (!avx2) return { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  if (process.env.OPENBLAS_CORETYPE?.toLowerCase() !== "haswell") {
    throw new Error("A comparison on AVX2 needs OPENBLAS_CORETYPE=Haswell in the environment.");
  }
  return { NPY_DISABLE_CPU_FEATURES: "X86_V4 AVX512_ICL AVX512_SPR" };
}

/** A Python process with NumPy and SciPy, at its best. */
export function pythonSide({ clock = "wall", threads, avx2 = false }: NodeSetup): Side {
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    // With glibc's defaults NumPy spends most of a program's time in page faults.
    MALLOC_TRIM_THRESHOLD_: "1000000000",
    MALLOC_MMAP_THRESHOLD_: "33554432",
    // Its idle threads spin for 2²⁴ cycles, which spans the gaps in a loop, and then leave us the cores.
    OPENBLAS_THREAD_TIMEOUT: "24",
    ...pythonKernels(avx2),
    PYTHONPATH: [path.join(ROOT, "bench/programs"), process.env.PYTHONPATH ?? []]
      .flat()
      .join(path.delimiter),
  };
  if (threads !== undefined) env.OPENBLAS_NUM_THREADS = String(threads);
  return new Side("python", ["python3", path.join(ROOT, "bench/harness/side.py"), clock], env);
}

/** Keeps one core busy until the returned function is called, or this process ends. */
export function startSpinning(): () => void {
  const code = "for (const parent = process.ppid; process.ppid === parent; );";
  const child = spawn(process.execPath, ["-e", code], { stdio: "ignore" });
  return () => child.kill();
}
