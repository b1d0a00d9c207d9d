import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

const IN_WORKERD = ["test/api/**/*.test.ts", "test/durable-objects/**/*.test.ts"];

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    // The service's own line for each request and turn.
    onConsoleLog: (line) => !line.startsWith('{"event":'),
    projects: [
      {
        test: {
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: [...IN_WORKERD, "test/web/**"],
          // Files that share a process also share the compiled solver.
          isolate: false,
          testTimeout: 60_000,
        },
      },
      {
        plugins: [
          cloudflareTest({ wrangler: { configPath: "./wrangler.toml" }, remoteBindings: false, verbose: false }),
        ],
        test: { name: "workerd", include: IN_WORKERD, testTimeout: 60_000 },
      },
    ],
  },
});
