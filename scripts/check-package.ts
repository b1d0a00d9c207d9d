// Installs the package from a fresh clone by the manual's own lines, as a tarball and by a git URL, and uses it as its
// users would: the command and the import on the host's Node, the types, a browser bundle, and another Worker.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";

const ROOT = join(import.meta.dirname, "..");
/** What `use` in test/package/use.mjs gives; the totals are small enough to work out by hand. */
const EXPECTED = { totals: [15, 17], proved: true, refused: true, health: "ok" };

/** Without what `npm run` adds, which would put the toolchain's Node before the host's. */
const HOST_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|GIT_)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !/node_modules.\.bin$/.test(folder))
    .join(delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: HOST_ENV, timeout: 600_000 })).stdout.trim();
  } catch (error) {
    const { message, stdout } = error as Error & { stdout: string };
    throw new Error(`${message}\n${stdout}`);
  }
}

const tool = (cwd: string, path: string, ...args: string[]): Promise<string> =>
  run(cwd, process.execPath, join(ROOT, "node_modules", path), ...args);

async function check(title: string, body: () => Promise<void>): Promise<void> {
  await body();
  console.log(`ok ${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${title}`);
}

/** The line of docs/library.md that installs from `../muster` and has this remark. */
function documentedLine(remark: string): string {
  const lines = readFileSync(join(ROOT, "docs/library.md"), "utf8").split("\n");
  const line = lines.find((text) => text.startsWith("npm install ") && text.includes(`# ${remark}`));
  assert.ok(line, `docs/library.md has no line that installs ${remark}`);
  return line;
}

/** A repository of the working tree, with nothing installed or built: what a clone of the next commit would be. */
async function cloneInto(repository: string): Promise<void> {
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  await run(repository, "git", "-c", "user.name=check", "-c", "user.email=check@localhost", "commit", "-m", "Check");
}

async function installAndUse(project: string, origin: string, line: string): Promise<void> {
  await check(`${origin}: installs, without the service's tools`, async () => {
    mkdirSync(project);
    cpSync(join(ROOT, "test/package"), project, { recursive: true });
    writeFileSync(join(project, "package.json"), '{ "private": true }');
    await run(project, "bash", "-c", line);
    const unwanted = readdirSync(join(project, "node_modules")).filter((name) => /^(hono|wrangler|node)$/.test(name));
    assert.deepEqual(unwanted, []);
  });
  await check(`${origin}: npx muster solve`, async () => {
    // With these flags npx runs what is installed or fails; it asks no registry.
    const muster = (...args: string[]): Promise<string> =>
      run(project, "npx", "--no", "--offline", "--", "muster", ...args);
    assert.match(await muster("solve", "node_modules/muster/examples/placements.xlsx", "--max"), /Optimal: total 24,/);
    assert.equal(await muster("--version"), JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
  });
  await check(`${origin}: the import, on Node ${await run(project, "node", "--version")}`, async () => {
    const script = 'import { use } from "./use.mjs"; console.log(JSON.stringify(await use()));';
    assert.deepEqual(JSON.parse(await run(project, "node", "--input-type=module", "--eval", script)), EXPECTED);
  });
  await check(`${origin}: solveInParallel starts its threads`, async () => {
    const script = `import { solveInParallel } from "muster";
      let bits = 1;
      const scores = Int32Array.from({ length: 50 ** 3 }, () => (bits = (48271 * bits) % 2147483647) % 1e6);
      const problem = { sense: "min", dimensions: Array(3).fill({ size: 50 }), scores, options: { workLimit: 5e8 } };
      const { stats, warnings } = await solveInParallel(problem, { threads: 2 });
      console.log(JSON.stringify([stats.longestWork < stats.work, warnings]));`;
    assert.deepEqual(JSON.parse(await run(project, "node", "--input-type=module", "--eval", script)), [true, []]);
  });
}

async function checkTypes(project: string): Promise<void> {
  for (const [module, moduleResolution] of [
    ["nodenext", "nodenext"],
    ["preserve", "bundler"],
  ]) {
    const compilerOptions = {
      module,
      moduleResolution,
      target: "es2022",
      strict: true,
      skipLibCheck: false,
      types: [],
    };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["types.mts"] }));
    await tool(project, "typescript/bin/tsc", "--noEmit");
  }
}

/** Bundling for browsers fails on any import of Node's, and the bundle runs with only web globals in reach. */
async function checkBrowser(project: string): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: [join(project, "use.mjs")],
    bundle: true,
    write: false,
    platform: "browser",
    globalName: "page",
  });
  const web = { atob, performance, TextEncoder, TextDecoder, URL, URLSearchParams, Response };
  const result = await runInNewContext(`${outputFiles[0].text}; page.use().then(JSON.stringify)`, web);
  assert.deepEqual(JSON.parse(result), EXPECTED);
}

/** Bundled by wrangler, as a user's Worker would be, and run on workerd, which refuses to compile WebAssembly. */
async function checkWorker(project: string): Promise<void> {
  const compatibilityDate = /compatibility_date = "(.*)"/.exec(readFileSync(join(ROOT, "wrangler.toml"), "utf8"))?.[1];
  const settings = { name: "user", main: "worker.js", compatibility_date: compatibilityDate, send_metrics: false };
  const source = 'import { use } from "./use.mjs"; export default { fetch: async () => Response.json(await use()) };';
  writeFileSync(join(project, "worker.js"), source);
  writeFileSync(
    join(project, "wrangler.json"),
    JSON.stringify({ ...settings, dependencies_instrumentation: { enabled: false } }),
  );
  await tool(project, "wrangler/bin/wrangler.js", "deploy", "--dry-run", "--outdir", "bundle");

  const modulesRoot = join(project, "bundle");
  const kernels = readdirSync(modulesRoot).filter((name) => name.endsWith(".wasm"));
  const modules = [
    { type: "ESModule" as const, path: join(modulesRoot, "worker.js") },
    ...kernels.map((name) => ({ type: "CompiledWasm" as const, path: join(modulesRoot, name) })),
  ];
  const workerd = new Miniflare(
    convertV4MiniflareOptions({ modules, modulesRoot, compatibilityDate, host: "127.0.0.1", cf: false }),
  );
  try {
    assert.deepEqual(await (await fetch(await workerd.ready)).json(), EXPECTED);
  } finally {
    await workerd.dispose();
  }
}

async function checkTarball(project: string): Promise<void> {
  await installAndUse(project, "tarball", documentedLine("from a tarball"));
  await check("tarball: the types", () => checkTypes(project));
  await check("tarball: a browser bundle", () => checkBrowser(project));
  await check("tarball: another Worker", () => checkWorker(project));
}

const scratch = mkdtempSync(join(tmpdir(), "muster-package-"));
try {
  const [fromTarball, fromGit] = [join(scratch, "from-tarball"), join(scratch, "from-git")];
  await cloneInto(join(scratch, "muster"));
  const outcomes = await Promise.allSettled([
    installAndUse(fromGit, "git URL", documentedLine("from its last commit")),
    checkTarball(fromTarball),
  ]);
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  await check("both hold the same files", async () => {
    const files = (project: string): unknown[] =>
      readdirSync(join(project, "node_modules/muster"), { recursive: true }).sort();
    assert.deepEqual(files(fromGit), files(fromTarball));
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
