// Bundles lib/ into dist/ as CommonJS, which `import` and `require` load as the same module.
import fs from "node:fs";
import path from "node:path";
import { listFiles, root, run, unlessFresh } from "./project.js";

/** The source of each file in dist/. */
export const ENTRY_POINTS = {
  index: "lib/index.ts",
  io: "lib/io/index.ts",
  blas: "lib/blas/index.ts",
  lapack: "lib/lapack/index.ts",
  quantum: "lib/quantum/index.ts",
  cluster: "lib/cluster/index.ts",
};

const LAUNCHER = "householder-cluster";

/** Runs before any of Node's modules is asked for, which is where a browser would fail. */
const REFUSE_BROWSERS = `if (typeof process !== "object" || !process.versions?.node) {
  const message = "householder cannot run in a browser: it needs Node.js, to load a native addon. " +
    "In Electron, use it in the main process, a utility process or a renderer with nodeIntegration.";
  throw Object.assign(new Error(message), { name: "BackendError", code: "ERR_BACKEND" });
}`;

/** Rebuilds dist/ if lib/ changed. */
export async function bundle() {
  const files = ["scripts/setup/bundle.js", ...listFiles("lib")];
  await unlessFresh({ name: "bundle", files, output: "dist/index.js" }, async () => {
    const { build } = await import("rolldown");
    const dist = path.join(root, "dist");
    fs.rmSync(dist, { recursive: true, force: true });
    await build({
      cwd: root,
      input: { ...ENTRY_POINTS, [LAUNCHER]: "lib/cluster/launch/main.ts" },
      platform: "node",
      external: (id) => !id.startsWith(".") && !path.isAbsolute(id),
      output: {
        dir: dist,
        format: "cjs",
        strict: true,
        intro: REFUSE_BROWSERS,
        comments: false,
        // The maps hold the sources, which the package does not.
        sourcemap: true,
        chunkFileNames: "shared-[hash].js",
      },
    });
    fs.chmodSync(path.join(dist, `${LAUNCHER}.js`), 0o755);
    fs.writeFileSync(path.join(dist, "package.json"), '{ "type": "commonjs" }\n');
  });
}

/** Writes the declaration files into dist/types. Call it after `bundle`, which empties dist/. */
export async function emitTypes() {
  const stage = { name: "types", files: listFiles("lib"), output: "dist/types/index.d.ts" };
  await unlessFresh(stage, () =>
    run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"]),
  );
}
