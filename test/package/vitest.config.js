import { defineConfig } from "vitest/config";

// These checks compile the addon several times, so `npm test` leaves them to `npm run test:package`.
export default defineConfig({
  test: {
    include: ["test/package/*.check.ts"],
    fileParallelism: false,
    testTimeout: 1_500_000,
    hookTimeout: 1_500_000,
  },
});
