/**
 * Jobs at full size on local workerd, over HTTP:
 *
 *   npm run bench:scale -- [CASE...] [--scale 0.1] [--seconds 60] [--no-memory | --peaks]
 *   npm run bench:scale -- --requests [LOAD...]
 *   npm run bench:scale -- --waits [LOAD...]
 *
 * `--requests` measures instead the peak memory of requests at the stated limits, and `--waits` how long other calls wait.
 * `--scale` keeps that share of the cells, and `--seconds` is each job's time limit. Watching memory forces collections,
 * which slows the run; `--no-memory` gives the times without, and `--peaks` also samples within tasks.
 * Exits with 1 if an answer is wrong or a target is missed.
 */
import { parseArgs } from "node:util";
import { CASES, type Case } from "./cases.ts";
import { LOADS, LONG_CALLS } from "./loads.ts";
import { type Measurement, measure } from "./measure.ts";
import { measureRequests } from "./requests.ts";
import { measureSharing } from "./sharing.ts";
import { measureWaits } from "./waits.ts";

const MAX_MEMORY_BYTES = 100e6;
const MAX_SECONDS = 300;
const SHARING = { size: 50, proofs: 3 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  allowNegative: true,
  options: {
    scale: { type: "string", default: "1" },
    seconds: { type: "string", default: "60" },
    memory: { type: "boolean", default: true },
    peaks: { type: "boolean", default: false },
    requests: { type: "boolean", default: false },
    waits: { type: "boolean", default: false },
  },
});
const { memory, peaks } = values;
const settings = { scale: Number(values.scale), timeLimitMs: 1000 * Number(values.seconds), memory, peaks };
const names = values.waits
  ? Object.keys(LONG_CALLS)
  : values.requests
    ? Object.keys(LOADS)
    : [...CASES.map(({ name }) => name), "sharing"];
if (!positionals.every((name) => names.includes(name)) || !(settings.scale > 0 && settings.timeLimitMs > 0)) {
  console.error(`The cases are ${names.join(", ")}; --scale and --seconds take positive numbers.`);
  process.exit(2);
}
if (values.waits) process.exit((await measureWaits(positionals.length > 0 ? positionals : names)) ? 0 : 1);
if (values.requests) process.exit((await measureRequests(positionals.length > 0 ? positionals : names)) ? 0 : 1);

const megabytes = (bytes: number | null): string => (bytes === null ? "-" : `${(bytes / 1e6).toFixed(1)} MB`);
const seconds = (time: number): string => `${time.toFixed(1)} s`;

function report({ name }: Case, { sizes, cells, jobs, ...run }: Measurement): void {
  const sum = (figure: (job: (typeof jobs)[number]) => number): number => jobs.reduce((n, job) => n + figure(job), 0);
  const [{ answer, progress }] = jobs;
  const [sliceMs, slowestMs] = [sum(({ usage }) => usage.sliceMs), sum(({ usage }) => usage.slowestSliceMs)];
  const efficiency = `${(100 * (answer.efficiency ?? 0)).toFixed(2)}%`;
  const lines = {
    answer: `${answer.status}, total ${answer.total}, bound ${answer.bound}, efficiency ${efficiency}`,
    time: `upload ${seconds(run.uploadSeconds)}, first assembly ${seconds(run.firstSeconds)}, solve ${seconds(run.solveSeconds)}`,
    rounds: `${answer.stats.roundsToReduce ?? "not done"} to the finally reduced matrix, ${answer.stats.rounds} in all`,
    slices: `${seconds(sliceMs / 1000)} in all, ${seconds(slowestMs / 1000)} in the slowest of each round`,
    moved: `${megabytes(sum(({ usage }) => usage.bytesMoved))} in ${sum(({ usage }) => usage.calls)} calls`,
    memory: `${megabytes(run.memoryBytes)}, of which WebAssembly ${megabytes(jobs[0].usage.kernelBytes)}`,
    bill: `$${run.dollars.toFixed(4)}`,
  };
  const many = jobs.length > 1 ? `, ${jobs.length} jobs at once (answer and rounds are the first's)` : "";
  console.log(`${name}: ${sizes.join(" x ")}, ${cells.toLocaleString("en")} cells, ${progress.slices} slices${many}`);
  for (const [label, line] of Object.entries(lines)) console.log(`  ${label.padEnd(7)} ${line}`);
}

function missedTargets(
  { efficiency, rounds = Infinity }: Case,
  { jobs, memoryBytes, solveSeconds }: Measurement,
): string[] {
  const all = (holds: (answer: Measurement["jobs"][number]["answer"]) => boolean): boolean =>
    jobs.every(({ answer }) => holds(answer));
  const targets = {
    "a proved optimum": efficiency !== undefined || all(({ status }) => status === "optimal"),
    [`an efficiency of ${efficiency}`]: all((answer) => (answer.efficiency ?? 0) >= (efficiency ?? 0)),
    [`${rounds} rounds`]: all(({ stats }) => (stats.roundsToReduce ?? Infinity) <= rounds),
    [megabytes(MAX_MEMORY_BYTES)]: (memoryBytes ?? 0) < MAX_MEMORY_BYTES,
    [seconds(MAX_SECONDS)]: solveSeconds <= MAX_SECONDS,
  };
  return Object.keys(targets).filter((target) => !targets[target]);
}

const isWanted = (name: string, byName: boolean = false): boolean =>
  positionals.length === 0 ? !byName : positionals.includes(name);

if (isWanted("sharing")) {
  const size = Math.ceil(SHARING.size * Math.cbrt(settings.scale));
  if (!(await measureSharing(size, SHARING.proofs))) process.exitCode = 1;
}

const measured = new Map<string, Measurement>();
for (const entry of CASES.filter(({ name, byName }) => isWanted(name, byName))) {
  const run = await measure(entry, settings);
  measured.set(entry.name, run);
  report(entry, run);
  const tenth = measured.get(CASES.find(({ tenthOf }) => tenthOf === entry.name)?.name ?? "");
  if (tenth) {
    const times = (a: number | null, b: number | null): string => (a && b ? `${(a / b).toFixed(1)} x` : "-");
    const growth = `time ${times(run.solveSeconds, tenth.solveSeconds)}, memory ${times(run.memoryBytes, tenth.memoryBytes)}`;
    console.log(`  growth  cells ${times(run.cells, tenth.cells)}, ${growth}`);
  }
  const missed = missedTargets(entry, run);
  if (missed.length > 0) {
    console.log(`  MISSED  ${missed.join("; ")}`);
    process.exitCode = 1;
  }
}
