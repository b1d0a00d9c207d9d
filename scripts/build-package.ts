// Builds dist/: the library and the client as JavaScript with declarations, and the command. Each module of the library
// stays one module, so that a user's bundler can drop what is not imported.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const KERNELS = "solver/kernels/built";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.package.json"], {
  stdio: "inherit",
});
for (const name of readdirSync(`src/${KERNELS}`).filter((file) => file.endsWith(".wasm"))) {
  copyFileSync(`src/${KERNELS}/${name}`, `dist/${KERNELS}/${name}`);
}

// An import map belongs to the nearest package.json. The root's leads into src/, so dist/ gets one of its own.
const { type, imports, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = JSON.stringify({ type, sideEffects: false, imports }, undefined, 2);
writeFileSync("dist/package.json", `${manifest.replace(/"\.\/src\/(.*)\.ts"/g, '"./$1.js"')}\n`);

// Loading hundreds of modules would be most of a short run, so the command and the threads that it starts are bundled.
const { outputFiles } = await build({
  entryPoints: { main: "dist/cli/main.js", thread: "dist/cli/engines/thread.js", searcher: "dist/threads/searcher.js" },
  outdir: "dist/cli",
  external: Object.keys(dependencies),
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  write: false,
  allowOverwrite: true,
});
rmSync("dist/cli", { recursive: true });
mkdirSync("dist/cli");
for (const { path, contents } of outputFiles) writeFileSync(path, contents);
chmodSync("dist/cli/main.js", 0o755);
