/** `npm run bench -- [SECTION...] [--seed N]`. docs/performance.md gives the method. A wrong answer ends the run. */
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { DATA, hasData } from "../datasets.ts";
import { benchExact, benchHard } from "./exact.ts";
import { benchForms } from "./forms.ts";
import { benchLatency } from "./latency.ts";
import { benchAssignment, benchTransport } from "./pairs.ts";
import { benchPolish } from "./polish.ts";
import { benchScan } from "./scan.ts";

const SECTIONS: Record<string, (seed: number) => void | Promise<void>> = {
  exact: benchExact,
  hard: benchHard,
  assignment: benchAssignment,
  transport: benchTransport,
  scan: benchScan,
  latency: benchLatency,
  polish: benchPolish,
  forms: benchForms,
};

const { values, positionals } = parseArgs({ options: { seed: { type: "string" } }, allowPositionals: true });
const seed = Number(values.seed ?? Math.floor(Math.random() * 1e6));
if (!Number.isInteger(seed) || positionals.some((name) => !(name in SECTIONS))) {
  console.error(`Usage: npm run bench -- [${Object.keys(SECTIONS).join("|")}]... [--seed WHOLE_NUMBER]`);
  process.exit(2);
}
console.log(`Seed ${seed}; Node ${process.version}; ${cpus().length} x ${cpus()[0].model}`);
if (!hasData()) console.log(`Skipped: the published instances, since ${DATA} has no optima.csv.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  console.log(`\n== ${name}`);
  await SECTIONS[name](seed);
}
