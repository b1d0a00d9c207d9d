import { existsSync } from "node:fs";
import { z } from "zod";
import { MACHINES } from "../../replay/installation.ts";
import { PROGRAMS, type ReplayCases, type ReplayResponse, replayRequestSchema } from "../../replay/schema.ts";
import { duration, numeral } from "../../wording/numbers.ts";
import { EXIT, Failure } from "../exit.ts";
import { PROBLEM_FLAGS } from "../flags.ts";
import { STANDARD_INPUT } from "../input/files.ts";
import { inMemory, loadProblem } from "../input/problem.ts";
import { dimensionNames, groupsTable } from "../output/answer.ts";
import type { Report } from "../output/report.ts";
import type { Table } from "../output/text.ts";
import { flagsOf, type Verb } from "../verb.ts";

const machineFlags = replayRequestSchema.pick({ instructionLimit: true, listing: true }).extend({
  machine: z.enum(MACHINES).optional().describe("The IBM machine. A case has its own; otherwise 704."),
  program: z
    .enum(PROGRAMS)
    .optional()
    .describe("The method; transpose-system is the 650's. A case has its own; otherwise reduced-matrices."),
  cards: z.boolean().optional().describe("Show the data cards, and what was punched or printed."),
  steps: z.int().min(1).optional().describe("Show the console after each of the first so many instructions."),
});

function casesReport(result: ReplayCases): Report {
  const rows = result.cases.map(({ id, program, sizes, reportedMachine, reportedSeconds, machines }) => [
    id,
    program,
    sizes.join("x"),
    reportedMachine,
    reportedSeconds,
    machines.join(", "),
  ]);
  const header = ["case", "program", "sizes", "run in 1956 on", "seconds then", "replays on"];
  return { result, tables: [{ header, rows }], summary: [result.notice], exitCode: EXIT.done };
}

const linesTable = (heading: string, lines: readonly string[]): Table => ({
  header: [heading],
  rows: lines.map((line) => [line]),
});

function machineTables({ listing, decks, trace }: ReplayResponse, cards: boolean): Table[] {
  return [
    linesTable("source", listing?.autocode ?? []),
    linesTable("assembly", listing?.assembly ?? []),
    ...(cards ? (["input", "punched", "printed"] as const).map((deck) => linesTable(deck, decks[deck])) : []),
    {
      header: ["location", "instruction", ...trace.registers.map(({ name }) => name)],
      rows: trace.steps.map(({ location, text, registers }) => [location, text, ...registers]),
    },
  ];
}

function summaryOf(response: ReplayResponse): string[] {
  const { machine, instructions, answer, modern, reportedSeconds, emulatedSeconds, todaySeconds } = response;
  const times = [
    reportedSeconds !== null && `${duration(reportedSeconds)} reported in 1956 (${response.case?.reportedMachine})`,
    `${duration(emulatedSeconds)} emulated`,
    response.linearFormsSeconds && `${duration(response.linearFormsSeconds)} emulated by linear forms`,
    todaySeconds && `${duration(todaySeconds)} today`,
  ].filter(Boolean);
  const agreement = modern?.agrees ? "the same" : numeral(modern?.total ?? null);
  return [
    answer
      ? `The IBM ${machine} reached a total of ${answer.exactTotal} (${answer.status}) in ${instructions} instructions.`
      : `The IBM ${machine} gave no answer: ${response.outcome.detail}`,
    ...(modern
      ? [`Today the method gives ${agreement}; the best whole assembly found has ${numeral(modern.optimum.total)}.`]
      : []),
    `Time: ${times.join(", ")}.`,
    ...response.notes,
  ];
}

export const replay: Verb = {
  name: "replay",
  summary: "Run a 1956 case on an emulated IBM 650 or 704",
  operands: { "[case]": "The id of a case, or the file of a problem. Without one, the cases are listed." },
  flags: { "Machine:": machineFlags, ...PROBLEM_FLAGS },
  examples: [
    "replay",
    "replay 704-3x3x3x3",
    "replay 650-6x6 --program transpose-system",
    "replay costs.csv --min --machine 650 --cards",
  ],
  async run(call) {
    const [operand] = call.operands;
    const { cards = false, steps = 0, ...settings } = flagsOf(call, machineFlags);
    const list = await call.engine.replayCases();
    if (operand === undefined) return casesReport(list);

    const isCase = list.cases.some(({ id }) => id === operand);
    if (!isCase && operand !== STANDARD_INPUT && !existsSync(operand)) {
      throw new Failure(EXIT.badInput, `${operand}: there is no such case or file; "muster replay" lists the cases`);
    }
    if (isCase && call.flags.sense)
      throw new Failure(EXIT.badInput, "a case has its own sense; leave out --max and --min");
    const loaded = isCase ? undefined : await loadProblem(call);
    const subject = loaded
      ? ({
          machine: "704",
          program: "reduced-matrices",
          ...loaded.fields,
          problem: inMemory(loaded, call.progress),
        } as const)
      : { case: operand };
    const response = await call.engine.run("replay", { ...subject, ...settings, trace: { length: steps } });
    const names = loaded ? dimensionNames(loaded.read) : (response.case?.sizes.map((_, d) => `dimension ${d}`) ?? []);
    return {
      result: response,
      read: loaded?.read,
      tables: [groupsTable(response.answer?.groups ?? [], names), ...machineTables(response, cards)],
      summary: summaryOf(response),
      exitCode: response.answer ? EXIT.done : EXIT.limit,
    };
  },
};
