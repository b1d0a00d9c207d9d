/** Everything that a run has produced so far. */
import type { VNode } from "preact";
import { number } from "../format.ts";
import { MatrixPanel } from "../matrix/panel.tsx";
import { Alert, Notes } from "../parts/display.tsx";
import type { Run } from "../solve/use-run.ts";
import { AnswerPanel, VERDICTS } from "./answer.tsx";
import { CriteriaPanel } from "./criteria.tsx";
import { JobPanel } from "./job.tsx";

const STALE = "The table or its settings have changed since this was run.";

/** For screen readers, which would not otherwise notice that a result has come. */
function announcement(run: Run | undefined): string {
  if (run?.busy) return "Working.";
  if (run?.report) return "The criteria are compared.";
  if (!run?.answer) return "";
  const { status, total } = run.answer;
  return `${VERDICTS[status].label}.${total === null ? "" : ` The total is ${number(total)}.`}`;
}

interface ResultsProps {
  run: Run | undefined;
  isStale: boolean;
  onCancel(): void;
}

export function Results({ run, isStale, onCancel }: ResultsProps): VNode {
  const names = run?.order.read.dimensions.map(({ name }) => name) ?? [];
  return (
    <>
      <p class="unseen" role="status">
        {announcement(run)}
      </p>
      {run && (
        <div key={run.serial} class="stack">
          <Notes kind="warnings" notes={isStale ? [STALE] : []} />
          <Alert fault={run.fault} />
          {run.busy && !run.job && <p class="panel working">Working…</p>}
          {run.job && <JobPanel job={run.job} history={run.history} onCancel={onCancel} />}
          {run.answer && <AnswerPanel answer={run.answer} names={names} action={run.job ? "job" : run.order.action} />}
          {run.reduced?.constants && <MatrixPanel reduced={run.reduced} jobId={run.job?.id} />}
          {run.report && <CriteriaPanel report={run.report} names={names} />}
        </div>
      )}
    </>
  );
}
