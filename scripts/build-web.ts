// Builds the page into the folder that wrangler.toml serves. It does nothing when none of its sources has changed.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Plugin } from "esbuild";
import type { Page } from "../src/formats/xlsx/write.ts";
import type { Problem } from "../src/problem/schema.ts";
import { type Example, HARD_EXAMPLE, RECIPES } from "../src/web/solve/recipes.ts";

const SOURCE = "src/web";
const TARGET = "src/web/built/assets";
/** The files that the last build was made from, and their digest. */
const STAMP = "src/web/built/sources.json";

const POSITIONS = ["pilot", "navigator", "engineer", "gunner"];
const CANDIDATES = 60;

function digestOf(paths: readonly string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(existsSync(path) ? readFileSync(path) : "missing");
  return hash.digest("hex");
}

function write(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** The benchmark family `crew`, at a size that takes long enough to watch. */
async function hardExample(): Promise<Problem> {
  const { crewTerms } = await import("./families.ts");
  const dimensions = POSITIONS.map((name) => ({
    name,
    members: Array.from({ length: CANDIDATES }, (_, i) => `${name[0].toUpperCase()}${i + 1}`),
  }));
  const sizes = POSITIONS.map(() => CANDIDATES);
  return { ...crewTerms(sizes, 1), dimensions, options: { timeLimitMs: 60_000 } };
}

/** An example as one workbook, to be typed over: a sheet for each of its files. */
async function templateOf({ files, capacities }: Example): Promise<Uint8Array> {
  const { readCsv } = await import("../src/formats/csv.ts");
  const { startReading } = await import("../src/formats/reading.ts");
  const { writeWorkbook } = await import("../src/formats/xlsx/write.ts");
  const sheetOf = (file: string, name: string = file.replace(".csv", "")): Page => ({
    name,
    rows: readCsv(readFileSync(`examples/${file}`, "utf8"), startReading({})).rows.map(({ cells }) =>
      cells.map((cell) => (/^-?\d+\.\d+$/.test(String(cell)) ? Number(cell) : cell)),
    ),
  });
  return writeWorkbook([
    ...files.map((file) => sheetOf(file)),
    ...(capacities ? [sheetOf(capacities, "Capacity")] : []),
  ]);
}

/** The page shares the command's way of writing numbers, but not the library that measures text for a terminal. */
const withoutTerminal: Plugin = {
  name: "without-terminal",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^string-width$/ }, ({ path }) => ({ path, external: true, sideEffects: false })),
};

/** Gives the files that it read. */
async function buildPage(copies: ReadonlyMap<string, string>): Promise<string[]> {
  const { build } = await import("esbuild");
  rmSync(TARGET, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: [`${SOURCE}/page.tsx`, `${SOURCE}/engine/engine.ts`, `${SOURCE}/styles/page.css`],
    entryNames: "[name]",
    outdir: TARGET,
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome111", "firefox121", "safari16.4"],
    metafile: true,
    plugins: [withoutTerminal],
  });
  for (const [from, to] of copies) write(`${TARGET}/${to}`, readFileSync(from));
  write(`${TARGET}/examples/${HARD_EXAMPLE}`, JSON.stringify(await hardExample()));
  for (const { id, examples } of RECIPES) write(`${TARGET}/templates/${id}.xlsx`, await templateOf(examples[0]));
  return Object.keys(metafile.inputs).filter((path) => !path.startsWith("node_modules/"));
}

const copies = new Map([
  ...readdirSync(`${SOURCE}/public`).map((name) => [`${SOURCE}/public/${name}`, name] as const),
  ...RECIPES.flatMap(({ examples }) => examples)
    .flatMap(({ files, capacities = [] }) => files.concat(capacities))
    .filter((file) => file !== HARD_EXAMPLE)
    .map((file) => [`examples/${file}`, `examples/${file}`] as const),
]);
const others = ["scripts/build-web.ts", "scripts/families.ts", "package-lock.json", ...copies.keys()];
const last = existsSync(STAMP) && existsSync(TARGET) ? JSON.parse(readFileSync(STAMP, "utf8")) : null;

if (!last || last.digest !== digestOf([...others, ...last.bundled])) {
  const bundled = await buildPage(copies);
  write(STAMP, JSON.stringify({ bundled, digest: digestOf([...others, ...bundled]) }));
}
