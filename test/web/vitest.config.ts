import { defineConfig } from "vitest/config";

// One file at a time: each starts a server and a browser.
export default defineConfig({
  test: {
    include: ["test/web/*.test.ts"],
    fileParallelism: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
