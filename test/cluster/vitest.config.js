import { defineConfig } from "vitest/config";

// These checks need MPI and ScaLAPACK, so `npm test` leaves them to `npm run test:cluster`.
export default defineConfig({
  test: {
    include: ["test/cluster/*.check.ts"],
    globalSetup: "test/cluster/setup.ts",
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
