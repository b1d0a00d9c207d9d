/**
 * The replay's benchmark: every case on every machine it fits, by both methods where it is exact; seeded random
 * problems; and the emulators' speed. Answers are checked before times count. It exits non-zero on a disagreement or a
 * missed target.
 */
import { cpus } from "node:os";
import { listCases, type ReplayRequest, type ReplayResponse, replay } from "../../src/replay/index.ts";
import { MACHINES, type MachineName } from "../../src/replay/installation.ts";
import { prepareJob } from "../../src/replay/job.ts";
import { PROGRAMS } from "../../src/replay/schema.ts";
import { randomProblem } from "./problems.ts";

const TARGET_704_PER_SECOND = 20e6;
/** The CPU time that a Worker has for one request. */
const REQUEST_SECONDS = 30;
const SPEED_RUNS = 7;
const RANDOM_SEEDS = Array.from({ length: 200 }, (_, i) => 1001 + i);
/** The longest case that each machine can run. */
const SPEED_CASES: Record<MachineName, string> = { "650": "650-k7", "704": "deviates-15x186" };

const failures: string[] = [];

function timed<T>(task: () => T): [result: T, seconds: number] {
  const started = performance.now();
  return [task(), (performance.now() - started) / 1000];
}

function printTable(title: string, head: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  console.log(`\n## ${title}\n`);
  for (const row of [head, head.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
}

/** Rounded deviates may differ from today's; anything else must not. */
function verdictOn(name: string, { answer, modern }: ReplayResponse): "agrees" | "rounding" | "differs" {
  if (modern?.agrees) return "agrees";
  if (answer?.roundingBound) return "rounding";
  failures.push(`${name}: the machine's total is ${answer?.total} and today's is ${modern?.total}`);
  return "differs";
}

function runCases(): void {
  const runs = listCases().cases.flatMap(({ id, machines, program: own }) => {
    const programs = own === "deviates" ? [own] : ([own, "transpose-system"] as const);
    return machines.flatMap((machine) => programs.map((program) => ({ case: id, machine, program })));
  });
  const rows = runs.map((request) => {
    const name = `${request.case} by ${request.program} on the ${request.machine}`;
    const [response, seconds] = timed(() => replay(request));
    if (seconds > REQUEST_SECONDS) failures.push(`${name} took ${seconds.toFixed(1)} s`);
    const { instructions, emulatedSeconds, time, todaySeconds } = response;
    const times = [
      response.case?.reportedSeconds ?? "",
      emulatedSeconds.toFixed(0),
      time.computing.toFixed(1),
      ((todaySeconds ?? NaN) * 1000).toFixed(2),
      (seconds * 1000).toFixed(0),
    ];
    return [request.case, request.machine, request.program, verdictOn(name, response), instructions, ...times];
  });
  const times = ["Reported s", "Emulated s", "Computing s", "Today ms", "Whole replay ms"];
  printTable("Cases", ["Case", "Machine", "Program", "Total", "Instructions", ...times], rows);
}

function runRandomProblems(): void {
  const rows = MACHINES.flatMap((machine) =>
    PROGRAMS.map((program) => {
      const tally = { agrees: 0, rounding: 0, differs: 0 };
      for (const seed of RANDOM_SEEDS) {
        const request: ReplayRequest = { machine, program, problem: randomProblem(seed), trace: { length: 0 } };
        tally[verdictOn(`${program} on the ${machine}, seed ${seed}`, replay(request))]++;
      }
      return [machine, program, ...Object.values(tally)];
    }),
  );
  const title = `Random problems, seeds ${RANDOM_SEEDS[0]} to ${RANDOM_SEEDS.at(-1)}`;
  printTable(title, ["Machine", "Program", "Same total", "Other total, deviates rounded", "Wrong"], rows);
}

/** Instructions a second over whole runs, from the first card to the halt, in ascending order. */
function speedsOf(name: MachineName): number[] {
  const { installation, build, data } = prepareJob({ case: SPEED_CASES[name], machine: name });
  const speeds = Array.from({ length: SPEED_RUNS }, () => {
    const machine = installation.start([...build.deck, ...data], { stopOnOverflow: true, senseSwitches: [] });
    const [, seconds] = timed(() => machine.run(Number.MAX_SAFE_INTEGER));
    return machine.instructions / seconds;
  });
  return speeds.sort((a, b) => a - b);
}

function measureSpeed(): void {
  const rows = MACHINES.map((name) => {
    const speeds = speedsOf(name);
    const median = speeds[SPEED_RUNS >> 1];
    if (name === "704" && median < TARGET_704_PER_SECOND)
      failures.push("the 704 is under 20 million instructions a second");
    return [
      name,
      SPEED_CASES[name],
      ...[median, speeds[0], speeds[SPEED_RUNS - 1]].map((speed) => (speed / 1e6).toFixed(1)),
    ];
  });
  printTable(
    `Millions of instructions a second, ${SPEED_RUNS} runs`,
    ["Machine", "Case", "Median", "Least", "Most"],
    rows,
  );
}

console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}`);
runCases();
runRandomProblems();
measureSpeed();
for (const failure of failures) console.error(`FAILED: ${failure}`);
process.exitCode = failures.length > 0 ? 1 : 0;
