/** The state of the machine at any instruction. Runs repeat exactly, so each window of the trace is a run of its own. */
import { useRef } from "preact/hooks";
import type { ProgramName, ReplayResponse, TraceStep } from "../../replay/schema.ts";
import { useLoad } from "../parts/use-load.ts";
import { type Fault, service } from "../service.ts";

export const TRACE_LENGTH = 1000;
/** While the slider is being dragged, windows that it only passes through are not fetched. */
const SETTLE_MS = 120;

export interface Setup {
  readonly case: string;
  readonly machine: ReplayResponse["machine"];
  readonly program: ProgramName;
}

export interface Traced {
  /** The step that was asked for or, until it comes, the last one shown. */
  readonly step: TraceStep;
  readonly fault?: Fault;
}

export function useTrace(setup: Setup, { trace }: ReplayResponse, instruction: number): Traced {
  // Windows are laid out from the one that came with the run, which opens when the program has loaded.
  const first = Math.max(0, trace.first + TRACE_LENGTH * Math.floor((instruction - trace.first) / TRACE_LENGTH));
  const { value = trace, fault } = useLoad(
    async (signal) => {
      if (first === trace.first) return trace;
      await new Promise((resume) => setTimeout(resume, SETTLE_MS));
      const request = { ...setup, trace: { first, length: TRACE_LENGTH }, instructionLimit: first + TRACE_LENGTH };
      return (await service().replay(request, { signal })).trace;
    },
    [first],
  );
  const shown = useRef(trace.steps[0]);
  shown.current = value.steps[instruction - value.first] ?? shown.current;
  return { step: shown.current, fault };
}
