/** What a new process pays: the library's import and first solve, and a whole run of the command. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { uniform } from "../families.ts";
import { cube, printRow, quantile, time } from "./measure.ts";

const ROOT = join(import.meta.dirname, "../..");
const RUNS = 9;

const FIRST_SOLVE = `
  import { readFileSync } from "node:fs";
  const [library, file] = process.argv.slice(1);
  const problem = JSON.parse(readFileSync(file, "utf8"));
  const began = performance.now();
  const { solve } = await import(library);
  const loaded = performance.now();
  if (solve(problem).status !== "optimal") throw new Error("not proved");
  console.log(JSON.stringify([loaded - began, performance.now() - loaded]));`;

const node = (...words: string[]): string => execFileSync(process.execPath, words, { cwd: ROOT, encoding: "utf8" });

/** Of the package as it is installed, so that no types are stripped on the way. */
export function benchCold(seed: number): void {
  node("scripts/build-package.ts");
  const folder = mkdtempSync(join(tmpdir(), "muster-cold-"));
  const [file, library] = [join(folder, "problem.json"), pathToFileURL(join(ROOT, "dist/index.js")).href];
  try {
    printRow("instance", "import ms", "first solve", "command ms", "bare Node");
    for (const sizes of [cube(100, 2), cube(20, 3)]) {
      const problem = uniform(sizes, seed);
      writeFileSync(file, JSON.stringify({ ...problem, scores: Array.from(problem.scores) }));
      const runs: number[][] = Array.from({ length: RUNS }, () =>
        JSON.parse(node("--input-type=module", "--eval", FIRST_SOLVE, library, file)),
      );
      const medianOf = (part: number): number =>
        quantile(
          runs.map((own) => own[part]),
          0.5,
        );
      const [command, bare] = [
        ["dist/cli/main.js", "solve", file, "--json"],
        ["--eval", ""],
      ].map((words) => time(() => node(...words)).ms);
      printRow(`uniform ${sizes[0]}^${sizes.length}`, medianOf(0), medianOf(1), command, bare);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
