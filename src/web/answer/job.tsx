import type { VNode } from "preact";
import type { Job, Progress } from "../../jobs/schema.ts";
import { counted, duration } from "../format.ts";
import { Badge, Figures, Panel } from "../parts/display.tsx";
import { Plot } from "./plot.tsx";
import { standing } from "./verdict.tsx";

const PHASES: Record<string, string> = {
  survey: "Surveying the scores",
  warm: "Making a warm start",
  reduce: "Reducing the matrix",
  search: "Removing fractions",
  exact: "Checking in exact arithmetic",
  partial: "Placing as many as possible",
};

interface JobProps {
  job: Job;
  history: readonly Progress[];
  onCancel(): void;
}

export function JobPanel({ job, history, onCancel }: JobProps): VNode {
  const { phase, round, slices, elapsedMs } = job.progress;
  const live = job.state === "queued" || job.state === "running";
  // A job that ended at its first report would be a single point.
  const hasCourse = history.some((earlier) => earlier.bound !== null && earlier.elapsedMs < elapsedMs);
  const aside = (
    <>
      <Badge tone={job.state === "done" ? "good" : job.state === "failed" ? "bad" : "fair"}>{job.state}</Badge>
      {live && (
        <button type="button" class="end" onClick={onCancel}>
          Cancel and keep the best
        </button>
      )}
    </>
  );
  return (
    <Panel title="Job" aside={aside}>
      {live && <Figures figures={standing(job.progress)} />}
      {(live || hasCourse) && <Plot history={history} />}
      <p class={live ? "quiet working" : "quiet"}>
        {live && `${PHASES[phase] ?? "Working"}: `}
        {counted(round, "round")} over {counted(slices, "slice")} in {duration(elapsedMs / 1000)}.
      </p>
    </Panel>
  );
}
