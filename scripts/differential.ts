/**
 * `npm run differential -- [--cases N] [--seed S]`: tiny problems with awkward numbers, against exact oracles.
 * A failing case prints its own seed, which `--cases 1 --seed` runs again.
 */
import { parseArgs } from "node:util";
import * as library from "../src/index.ts";
import { awkwardCase } from "../test/support/awkward-cases.ts";
import { judge } from "../test/support/exact/judge.ts";
import { BeyondOracle } from "../test/support/exact/oracles.ts";

const USAGE = "Usage: npm run differential -- [--cases N] [--seed S] [--show N] [--limit-ms N] [--no-additions]";
/** Seeds of consecutive cases lie this far apart, so that runs from nearby seeds share no cases. */
const SEED_STRIDE = 1_000_003;
const PROGRESS_EVERY = 100_000;

const { values } = parseArgs({
  options: {
    cases: { type: "string", default: "20000" },
    seed: { type: "string", default: String(Math.floor(Math.random() * 1e6)) },
    show: { type: "string", default: "2" },
    "limit-ms": { type: "string", default: "2000" },
    "no-additions": { type: "boolean", default: false },
  },
});
const settings = [values.cases, values.seed, values.show, values["limit-ms"]].map(Number);
if (!settings.every((value) => Number.isSafeInteger(value) && value >= 0)) {
  console.error(USAGE);
  process.exit(2);
}
const [cases, firstSeed, shownOfEachKind, timeLimitMs] = settings;

function tally(counts: Record<string, number>, key: string): number {
  counts[key] = (counts[key] ?? 0) + 1;
  return counts[key];
}

function printCounts(title: string, counts: Record<string, number>): void {
  const entries = Object.entries(counts).sort((a, b) => b[1] - a[1]);
  console.log(`${title}: ${entries.map(([key, count]) => `${key} ${count}`).join(", ") || "none"}`);
}

function judged(testCase: { call: string; input: object }): ReturnType<typeof judge> | null {
  try {
    return judge(library, testCase);
  } catch (error) {
    if (error instanceof BeyondOracle) return null;
    throw error;
  }
}

const [outcomes, kinds, tagsAtFault]: Record<string, number>[] = [{}, {}, {}];
const began = performance.now();
let failures = 0;
console.log(`Seed ${firstSeed}`);
for (let done = 1, seed = firstSeed; done <= cases; done++, seed = (seed + SEED_STRIDE) % 2 ** 32) {
  const { call, input, tags } = awkwardCase(seed, { additions: !values["no-additions"] });
  const verdict = judged({ call, input: { ...input, options: { ...input.options, timeLimitMs } } });
  if (!verdict) {
    tally(outcomes, "replaced, having too many assemblies to enumerate");
    done--;
    continue;
  }
  const { answer, fault } = verdict;
  if (answer) tally(outcomes, answer.stats.proof ? `${answer.status} (${answer.stats.proof})` : answer.status);
  if (fault) {
    failures++;
    for (const tag of tags) tally(tagsAtFault, tag);
    if (tally(kinds, fault.kind) <= shownOfEachKind) console.log(JSON.stringify({ ...fault, seed, call, input }));
  }
  if (done % PROGRESS_EVERY === 0 && done < cases) console.log(`${failures} faults in ${done} cases so far`);
}
printCounts("Answers", outcomes);
printCounts("Faults", kinds);
if (failures > 0) printCounts("Faults by what was drawn", tagsAtFault);
console.log(`${failures} faults in ${cases} cases, in ${((performance.now() - began) / 1000).toFixed(1)} s`);
process.exitCode = failures > 0 ? 1 : 0;
