/** A whole replay: punch the decks, run the machine, read its output, and only then ask today's solver. */

import { InputError, invariant } from "../problem/errors.ts";
import { atOnce, type Paced } from "../problem/paced.ts";
import { check } from "../problem/schema.ts";
import { STOP_CODES } from "./autocode/syntax.ts";
import { cardText, lineText } from "./cards.ts";
import { RECONSTRUCTION_NOTICE } from "./cases.ts";
import { type Job, prepareJob } from "./job.ts";
import { storageRefusal, wordRefusal } from "./keypunch.ts";
import { type Machine, totalSeconds } from "./machine.ts";
import { reportedProgram } from "./methods.ts";
import { operate } from "./operator.ts";
import { readAnswer } from "./readout.ts";
import {
  DEFAULT_TRACE_LENGTH,
  type Outcome,
  type ReplayRequest,
  type ReplayResponse,
  replayRequestSchema,
} from "./schema.ts";
import { compareWithToday } from "./today.ts";

/** These keep a run inside a Worker's CPU time. A caller's program may be all slow instructions, so it gets fewer. */
export const MAX_INSTRUCTIONS = 300_000_000;
export const MAX_OWN_INSTRUCTIONS = 50_000_000;
/** For a caller's program, which is likelier to run away, when the request sets no limit. */
const DEFAULT_OWN_INSTRUCTIONS = 10_000_000;

const ESTIMATE_NOTE = "Emulated time is an estimate, from the machine's published timings.";
const PROGRAM_NOTE = "The program is a reconstruction: the 1956 listings are not in the report.";
const TRANSPOSE_NOTE =
  "The report says only that MIDAC and the 650 found inconsistencies by the transpose system; the details are ours.";
const FRACTIONAL_NOTE =
  "Like the original, the program stops at the fractional solution; modern.optimum is in whole numbers.";

export interface ReplayLimits {
  /** Lowers the most instructions that a run may take. */
  readonly maxInstructions?: number;
  /** Milliseconds, for `todaySeconds`. Nothing else in a response depends on it. */
  readonly now?: () => number;
}

/** Throws an InputError for bad input, or for a problem past the period's limits. */
export function replay(input: unknown, limits: ReplayLimits = {}): ReplayResponse {
  return atOnce(pacedReplay(input, limits));
}

export function* pacedReplay(input: unknown, limits: ReplayLimits = {}): Paced<ReplayResponse> {
  const { maxInstructions = MAX_INSTRUCTIONS, now = () => performance.now() } = limits;
  const request = check(replayRequestSchema, input, "request");
  const job = prepareJob(request);
  const { installation, build, data, listed, program } = job;

  const stopOnOverflow = build.autocode !== null;
  const machine = installation.start([...build.deck, ...data], {
    stopOnOverflow,
    senseSwitches: request.senseSwitches ?? [],
  });
  const { outcome, loading, first, steps } = yield* operate(machine, {
    instructionLimit: instructionLimitOf(request.instructionLimit, job, maxInstructions),
    start: build.entry === null ? null : { cards: build.deck.length, entry: build.entry },
    window: { first: request.trace?.first, length: request.trace?.length ?? DEFAULT_TRACE_LENGTH },
  });
  const result = yield* resultOf(job, machine, outcome, now);
  const time = machine.seconds();
  const listing = { autocode: build.autocode?.trimEnd().split(/\r?\n/) ?? [], assembly: [...build.listing] };
  return {
    machine: installation.name,
    program,
    case: listed,
    problem: (listed && job.problem?.given) ?? null,
    outcome,
    ...result,
    instructions: machine.instructions,
    reportedSeconds:
      listed && (program === listed.program || program === reportedProgram(listed)) ? listed.reportedSeconds : null,
    emulatedSeconds: totalSeconds(time),
    ...(listed && program === "transpose-system" && result.answer
      ? yield* byLinearForms(request, maxInstructions)
      : {}),
    time,
    loading,
    decks: {
      program: build.deck.map(installation.objectCardText),
      input: data.map(cardText),
      punched: machine.punched.map(cardText),
      printed: machine.printed.map(lineText),
    },
    ...(request.listing ? { listing } : {}),
    trace: { first, registers: [...installation.registers], steps, final: machine.console() },
    notes: notesOn(job, result),
  };
}

/** Runs the request's case again by the 704's method, for its time alone. */
function* byLinearForms(
  { case: id, machine, coreWords }: ReplayRequest,
  instructionLimit: number,
): Paced<Pick<ReplayResponse, "linearFormsSeconds">> {
  const { installation, build, data } = prepareJob({ case: id, machine, coreWords, program: "reduced-matrices" });
  const running = installation.start([...build.deck, ...data], { stopOnOverflow: true, senseSwitches: [] });
  const { outcome } = yield* operate(running, { instructionLimit, start: null, window: { length: 0 } });
  return outcome.code === STOP_CODES.finished ? { linearFormsSeconds: totalSeconds(running.seconds()) } : {};
}

function instructionLimitOf(asked: number | undefined, { program }: Job, ceiling: number): number {
  const most = Math.min(ceiling, program === "own" ? MAX_OWN_INSTRUCTIONS : MAX_INSTRUCTIONS);
  if (asked === undefined) return program === "own" ? Math.min(DEFAULT_OWN_INSTRUCTIONS, most) : most;
  if (asked <= most) return asked;
  throw new InputError("too_large", "instructionLimit", `${asked} is over the limit of ${most}; lower it`);
}

type Result = Pick<ReplayResponse, "answer" | "modern" | "todaySeconds">;

function* resultOf(
  { installation, program, problem }: Job,
  machine: Machine,
  outcome: Outcome,
  now: () => number,
): Paced<Result> {
  const { cause, code, detail } = outcome;
  if (program === "own" || !problem || cause === null) return { answer: null, modern: null, todaySeconds: null };
  if (code === STOP_CODES.storageFull) {
    throw storageRefusal(installation, `the program, ${problem.punched.scores.length} scores and its working tables`);
  }
  if (code === STOP_CODES.wordOverflow || cause === "divide" || cause === "overflow") {
    throw wordRefusal(installation, "problem", `a number reached after ${machine.instructions} instructions`);
  }
  invariant(code === STOP_CODES.finished, `our programs stop only as planned, but: ${detail}`);
  const answer = readAnswer(program, installation.readNumbers(machine), problem.punched);
  const { modern, seconds, efficiency } = yield* compareWithToday(program, problem.given, answer, now);
  return { answer: { ...answer, efficiency }, modern, todaySeconds: seconds };
}

function notesOn({ listed, program }: Job, { answer, modern }: Result): string[] {
  const notes = listed ? [RECONSTRUCTION_NOTICE, ...listed.notes] : [];
  if (program !== "own") notes.push(PROGRAM_NOTE);
  if (program === "transpose-system") notes.push(TRANSPOSE_NOTE);
  if (answer?.status === "fractional") notes.push(FRACTIONAL_NOTE);
  if (answer?.roundingBound && !modern?.agrees) {
    notes.push(
      `Word length put each deviate off by up to ${answer.roundingBound}, so close ones may have changed places.`,
    );
  }
  return [...notes, ESTIMATE_NOTE];
}
