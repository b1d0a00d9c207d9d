import { spawn } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll } from "vitest";
import { uniform } from "../../scripts/families.ts";

/** The real command in a process of its own. It is bundled once, which makes each of its many starts quicker. */
export function useCommand() {
  const folder = mkdtempSync(join(tmpdir(), "muster-command-"));
  const main = join(folder, "dist/cli/main.js");
  beforeAll(async () => {
    copyFileSync("package.json", join(folder, "package.json"));
    await build({
      entryPoints: {
        main: "src/cli/main.ts",
        thread: "src/cli/engines/thread.ts",
        searcher: "src/threads/searcher.ts",
      },
      outdir: join(folder, "dist/cli"),
      bundle: true,
      platform: "node",
      format: "esm",
      banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function start(words: string, { input = "", env = {} } = {}) {
    const child = spawn(process.execPath, [main, ...words.split(" ").filter(Boolean)], { env });
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    child.stdin.end(input);
    const ended = new Promise<typeof output & { code: number | null }>((resolve) =>
      child.on("close", (code) => resolve({ ...output, code })),
    );
    const says = (pattern: RegExp) =>
      new Promise<void>((resolve, reject) => {
        child.stderr.on("data", () => pattern.test(output.stderr) && resolve());
        ended.then(() => reject(new Error(`It ended without saying ${pattern}: ${output.stderr}`)));
      });
    return { child, ended, says };
  }

  return {
    start,
    muster: (...args: Parameters<typeof start>) => start(...args).ended,
    file(name: string, contents: string | Uint8Array) {
      writeFileSync(join(folder, name), contents);
      return join(folder, name);
    },
  };
}

/** Small, but far too hard to prove while a test waits. */
export const hardProblem = () => uniform([62, 62, 62], 1);

export const asJson = (value: unknown) =>
  JSON.stringify(value, (_, entry) => (ArrayBuffer.isView(entry) ? Array.from(entry as Int32Array) : entry));

export function npy(descr: string, shape: number[], data: ArrayBufferView, order = "False") {
  const header = `${`{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape}), }`.padEnd(117)}\n`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1");
  return Buffer.concat([start, new Uint8Array(data.buffer)]);
}
