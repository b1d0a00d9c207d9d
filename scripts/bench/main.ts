/**
 * `npm run bench -- [SECTION...] [--seed N] [--small]`. docs/performance.md gives the method. A wrong answer ends the
 * run. `--small` shrinks the sections that race HiGHS or the released build, to see that they work.
 */
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { DATA, hasData } from "../datasets.ts";
import { benchCold } from "./cold.ts";
import { benchCorrections } from "./corrections.ts";
import { benchExact, benchHard } from "./exact.ts";
import { benchFlows, benchMillion } from "./flows.ts";
import { benchForms } from "./forms.ts";
import { benchGrowth } from "./growth.ts";
import { benchLatency } from "./latency.ts";
import { benchAssignment, benchRanking, benchTransport } from "./pairs.ts";
import { benchPlot } from "./plot.ts";
import { benchPolish } from "./polish.ts";
import { benchPossible } from "./possible.ts";
import { benchProofs } from "./proofs.ts";
import { benchQuick } from "./quick.ts";
import { benchScan } from "./scan.ts";
import { benchSheets } from "./sheets.ts";
import { benchSmall } from "./small.ts";
import { benchLatin, benchRoster, benchTies, benchTrack } from "./structured.ts";
import { benchTeams } from "./teams.ts";
import { benchBarycenters, benchChains, benchCliques, benchImages } from "./terms.ts";
import { benchTours } from "./tours.ts";

const SECTIONS: Record<string, (seed: number, small: boolean) => void | Promise<void>> = {
  exact: benchExact,
  hard: benchHard,
  proofs: benchProofs,
  track: benchTrack,
  growth: benchGrowth,
  roster: benchRoster,
  latin: benchLatin,
  ties: benchTies,
  tours: benchTours,
  assignment: benchAssignment,
  transport: benchTransport,
  sheets: benchSheets,
  flows: benchFlows,
  million: benchMillion,
  ranking: benchRanking,
  corrections: benchCorrections,
  possible: benchPossible,
  small: benchSmall,
  cliques: benchCliques,
  chains: benchChains,
  barycenters: benchBarycenters,
  images: benchImages,
  teams: benchTeams,
  scan: benchScan,
  latency: benchLatency,
  polish: benchPolish,
  forms: benchForms,
  cold: benchCold,
  plot: benchPlot,
  quick: benchQuick,
};

const { values, positionals } = parseArgs({
  options: { seed: { type: "string" }, small: { type: "boolean", default: false } },
  allowPositionals: true,
});
const seed = Number(values.seed ?? Math.floor(Math.random() * 1e6));
if (!Number.isInteger(seed) || positionals.some((name) => !(name in SECTIONS))) {
  console.error(`Usage: npm run bench -- [${Object.keys(SECTIONS).join("|")}]... [--seed WHOLE_NUMBER] [--small]`);
  process.exit(2);
}
console.log(`Seed ${seed}; Node ${process.version}; ${cpus().length} x ${cpus()[0].model}`);
if (!hasData()) console.log(`Skipped: the published instances, since ${DATA} has no optima.csv.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  console.log(`\n== ${name}`);
  await SECTIONS[name](seed, values.small);
}
