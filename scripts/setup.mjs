// Makes a fresh clone runnable: installs the dependencies when they are missing, then builds what is generated.
// Its arguments are further scripts to run. It runs before anything is installed, so it is plain JavaScript for Node 20.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(root + path, "utf8"));

function isInstalled() {
  const { dependencies, devDependencies } = readJson("package.json");
  const locked = readJson("package-lock.json").packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return existsSync(root + manifest) && readJson(manifest).version === locked[folder]?.version;
  });
}

// Nothing goes to standard output, where `npm pack` prints the name of its tarball for the shell to use.
const quietly = { cwd: root, stdio: ["inherit", process.stderr, process.stderr] };

if (!isInstalled()) execSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", quietly);

// The toolchain needs a newer Node than the host may have; the `node` package supplies it.
const node = `${root}node_modules/node/bin/node${process.platform === "win32" ? ".exe" : ""}`;
for (const step of ["scripts/build-kernels.ts", "scripts/build-web.ts", ...process.argv.slice(2)])
  execFileSync(node, [step], quietly);
