/** Reads the imports of the source from its text, because a bundler's graph leaves out those of types. */
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const ROOT = new URL("../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");

const STATEMENT = /^(?:import|export)\s+(?:[\w$\s,*{}]+\sfrom\s+)?"([^"]+)"/gm;
const EXPRESSION = /\bimport\(\s*"([^"]+)"/g;
const ALIASES = JSON.parse(read("package.json")).imports;

/** The text of every source file by its path, without what the build generates. */
export function readSources() {
  const paths = ["src", "durable-objects"]
    .flatMap((top) => readdirSync(new URL(top, ROOT), { recursive: true }).map((path) => `${top}/${path}`))
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.tsx?$/.test(path) && !path.includes("/built/"));
  return Object.fromEntries(paths.map((path) => [path, read(path)]));
}

/** The top-level folder that holds a file. A file directly in src is a layer of its own. */
const layerOf = (path) => path.replace(/^src\//, "").split("/")[0];

/** Each import as `{ file, specifier, from, to }`, with layers for `from` and `to`. A package has no `to`. */
export function importsOf(sources) {
  return Object.entries(sources).flatMap(([file, text]) =>
    [...text.matchAll(STATEMENT), ...text.matchAll(EXPRESSION)].flatMap(([, specifier]) => {
      const edge = { file, specifier, from: layerOf(file) };
      if (specifier.startsWith(".")) return { ...edge, to: layerOf(posix.join(posix.dirname(file), specifier)) };
      if (!specifier.startsWith("#")) return edge;
      return Object.values(ALIASES[specifier.replace(/\/.*/, "/*")]).map((target) => ({
        ...edge,
        to: layerOf(posix.normalize(target)),
      }));
    }),
  );
}

/** The layers that lead back to themselves through others. */
export function layersInCycles(imports) {
  const crossings = imports.filter(({ from, to }) => to && to !== from);
  const reaches = (layer) => {
    const reached = new Set(crossings.filter(({ from }) => from === layer).map(({ to }) => to));
    for (const next of reached) for (const { from, to } of crossings) if (from === next) reached.add(to);
    return reached;
  };
  return [...new Set(crossings.map(({ from }) => from))].filter((layer) => reaches(layer).has(layer)).sort();
}
