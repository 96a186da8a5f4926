import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const lib = fileURLToPath(new URL("lib", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^householder$/, replacement: `${lib}/index.ts` },
      { find: /^householder\/(\w+)$/, replacement: `${lib}/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // Child processes inherit it, so the examples and the manual run strict too.
    env: { HOUSEHOLDER_STRICT: "1" },
    setupFiles: ["test/support/poison.ts", "test/support/event-loop.ts", "lib/algorithms/index.ts"],
    // Loading the library once for each process, not for each file, halves the suite's time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
