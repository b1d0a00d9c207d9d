/** The command line: the verbs, the flags that they share, and the way from a parsed call to its printed report. */
import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { localEngine } from "./engines/local.ts";
import { remoteEngine } from "./engines/remote.ts";
import { EXIT, EXIT_MEANINGS, Failure } from "./exit.ts";
import { optionsFor } from "./flags.ts";
import { wasInterrupted } from "./interrupt.ts";
import { Progress } from "./output/progress.ts";
import { print } from "./output/report.ts";
import type { Call, Verb } from "./verb.ts";
import { criteria } from "./verbs/criteria.ts";
import { grouping } from "./verbs/grouping.ts";
import { reduced } from "./verbs/reduced.ts";
import { replay } from "./verbs/replay.ts";
import { possible, sensitivity } from "./verbs/sensitivity.ts";
import { approximate, solve } from "./verbs/solve.ts";
import { teams } from "./verbs/teams.ts";
import { tour } from "./verbs/tour.ts";
import { verify } from "./verbs/verify.ts";

const VERBS: readonly Verb[] = [
  solve,
  approximate,
  verify,
  criteria,
  sensitivity,
  possible,
  teams,
  tour,
  grouping,
  reduced,
  replay,
];

interface SharedFlags {
  readonly max?: true;
  readonly min?: true;
  readonly capacities?: string[];
  readonly timeLimit?: string;
  readonly json?: true;
  readonly csv?: true;
  readonly xlsx?: true;
  readonly progress?: boolean;
  readonly url?: string;
  readonly key?: string;
}

const section = (heading: string, lines: readonly string[]): string => `\n${heading}\n  ${lines.join("\n  ")}`;
const examples = (list: readonly string[]): string =>
  section(
    "Examples:",
    list.map((words) => `muster ${words}`),
  );

export function buildProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const codes = Object.entries(EXIT_MEANINGS).map(([code, meaning]) => code.padEnd(5) + meaning);
  const program = new Command("muster")
    .description(`${description}.`)
    .version(version, "-V, --version", "Print the version.")
    .helpOption("-h, --help", "Print this help.")
    .helpCommand("help [command]", "Print the help of a command")
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "muster:")) })
    .showHelpAfterError("Add --help for the usage.")
    .exitOverride()
    .addHelpText("after", `${examples(solve.examples)}\n${section("Exit codes:", codes)}`);
  for (const verb of VERBS) addVerb(program, verb);
  return program;
}

function addVerb(program: Command, verb: Verb): void {
  const command = program.command(verb.name).description(verb.summary).addHelpText("after", examples(verb.examples));
  for (const [operand, description] of Object.entries(verb.operands)) command.argument(operand, description);
  const add = (heading: string, ...options: Option[]): void => {
    for (const option of options) command.addOption(option.helpGroup(heading));
  };
  add(
    "Problem:",
    new Option("--max", "The greatest total is best.").conflicts(["min", "sense"]),
    new Option("--min", "The least total is best.").conflicts("sense"),
    new Option("--sense <word>").hideHelp(),
  );
  for (const [heading, { shape }] of Object.entries(verb.flags)) {
    for (const name of Object.keys(shape)) {
      if (name === "capacitySheet") add(heading, capacitiesOption());
      add(heading, ...optionsFor(name, shape[name]));
    }
  }
  add(
    "Output:",
    new Option("--json", "Print the whole result as JSON.").conflicts("csv"),
    new Option("--csv", "Print the main table as CSV, and the remarks on standard error."),
    new Option("--xlsx", "Print a workbook, for a file or a pipe, and the remarks on standard error.").conflicts([
      "json",
      "csv",
    ]),
    new Option("--progress", "Show progress even when standard error is not a terminal."),
    new Option("--no-progress", "Never show it."),
  );
  add(
    "Service:",
    new Option("--url <address>", "Use the Muster service at this address, not this process."),
    new Option("--key <key>", "Its API key.").env("MUSTER_API_KEY"),
  );
  command.action(() => perform(verb, command.args, command.opts()));
}

function capacitiesOption(): Option {
  const option = new Option("--capacities <file>", "A table of names and their capacities. Can be repeated.");
  return option.argParser((path, earlier: string[] = []) => [...earlier, path]);
}

async function perform(verb: Verb, operands: string[], given: SharedFlags): Promise<void> {
  const { max, min, capacities = [], timeLimit, json, csv, xlsx, progress: shown, url, key, ...own } = given;
  if (xlsx && process.stdout.isTTY)
    throw new Failure(EXIT.badInput, "a workbook cannot be shown here; add > answer.xlsx");
  const progress = new Progress(shown ?? process.stderr.isTTY === true);
  const flags: Call["flags"] = {
    ...own,
    ...((max || min) && { sense: max ? "max" : "min" }),
    ...(timeLimit && { timeLimitMs: timeLimit }),
  };
  const engine = url === undefined ? localEngine(progress) : remoteEngine({ url, key }, progress);
  const report = await verb.run({ operands, flags, capacities, engine, progress }).finally(() => progress.clear());
  process.exitCode = wasInterrupted() ? EXIT.interrupted : report.exitCode;
  print(report, json ? "json" : csv ? "csv" : xlsx ? "xlsx" : "text");
}
