/** Stands at the console: runs a machine within its limits, notes when the program has loaded, and keeps the trace. */
import type { Paced } from "../problem/paced.ts";
import { type Machine, STOP_CAUSES, totalSeconds } from "./machine.ts";
import type { Outcome, ReplayResponse, TraceStep } from "./schema.ts";

/** A table look-up can pass the whole drum, so instructions alone do not bound the emulator's work; time does. */
const MAX_EMULATED_HOURS = 24;
/** The emulated clock is read at multiples of this count, so where a run ends does not depend on its trace. */
const STRETCH = 4096;
/** Emulating one, in the units of the solver's work. */
const WORK_PER_INSTRUCTION = 30;

export interface Orders {
  readonly instructionLimit: number;
  /** The program has loaded when control reaches `entry` after `cards` cards. Null for a deck of unknown habits. */
  readonly start: { readonly cards: number; readonly entry: number } | null;
  /** Without `first`, the window opens when the program has loaded. */
  readonly window: { readonly first?: number; readonly length: number };
}

export interface Log {
  readonly outcome: Outcome;
  readonly loading: ReplayResponse["loading"];
  readonly first: number;
  readonly steps: TraceStep[];
}

export function* operate(machine: Machine, { instructionLimit, start, window }: Orders): Paced<Log> {
  const steps: TraceStep[] = [];
  let loading: Log["loading"] = null;
  let first = window.first ?? (start ? Infinity : 0);
  const inTime = (): boolean =>
    machine.instructions % STRETCH !== 0 || totalSeconds(machine.seconds()) < MAX_EMULATED_HOURS * 3600;

  while (!machine.stop && machine.instructions < instructionLimit && inTime()) {
    const done = machine.instructions;
    if (done % STRETCH === 0 && done > 0) yield STRETCH * WORK_PER_INSTRUCTION;
    if (start && !loading && machine.location === start.entry && machine.cardsRead === start.cards) {
      loading = { instructions: done, seconds: totalSeconds(machine.seconds()) };
      first = window.first ?? done;
    }
    if (done >= first && steps.length < window.length) steps.push(tracedStep(machine));
    else if (start && !loading) machine.run(1);
    else
      machine.run(
        Math.min(STRETCH - (done % STRETCH), instructionLimit - done, done < first ? first - done : Infinity),
      );
  }
  const outcome = outcomeOf(machine, instructionLimit);
  return { outcome, loading, first: first === Infinity ? machine.instructions : first, steps };
}

function tracedStep(machine: Machine): TraceStep {
  const { instructions: instruction } = machine;
  const shown = machine.nextInstruction();
  machine.run(1);
  return { instruction, ...shown, seconds: totalSeconds(machine.seconds()), registers: machine.console() };
}

function outcomeOf(machine: Machine, instructionLimit: number): Outcome {
  const { stop } = machine;
  const location = machine.addressText(stop?.location ?? machine.location);
  if (stop) {
    const kind = stop.cause === "program" ? "halted" : "machine-stop";
    const detail = `Stopped at ${location} by ${STOP_CAUSES[stop.cause]}${stop.code ? `, code ${stop.code}` : ""}.`;
    return { kind, cause: stop.cause, code: stop.code, location, detail };
  }
  const counted = machine.instructions >= instructionLimit;
  const limit = counted ? `${instructionLimit} instructions` : `${MAX_EMULATED_HOURS} emulated hours`;
  const detail = `Still running at ${location} after the limit of ${limit}.`;
  return { kind: counted ? "instruction-limit" : "time-limit", cause: null, code: null, location, detail };
}
