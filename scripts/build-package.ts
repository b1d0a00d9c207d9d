// Builds dist/: the library, the client and the command as JavaScript with declarations. Each module of the source
// stays one module, so that a user's bundler can drop what is not imported.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const KERNELS = "solver/kernels/built";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.package.json"], {
  stdio: "inherit",
});
for (const name of readdirSync(`src/${KERNELS}`).filter((file) => file.endsWith(".wasm"))) {
  copyFileSync(`src/${KERNELS}/${name}`, `dist/${KERNELS}/${name}`);
}
chmodSync("dist/cli/main.js", 0o755);

// An import map belongs to the nearest package.json. The root's leads into src/, so dist/ gets one of its own.
const { type, imports } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = JSON.stringify({ type, sideEffects: false, imports }, undefined, 2);
writeFileSync("dist/package.json", `${manifest.replace(/"\.\/src\/(.*)\.ts"/g, '"./$1.js"')}\n`);
