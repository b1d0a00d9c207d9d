/** Everything that a run has produced so far. */
import type { VNode } from "preact";
import { CheckFold, GroupingFold, SensitivityFold } from "../closer/analyses.tsx";
import { ProofFold } from "../closer/proof.tsx";
import { RequestFold } from "../closer/request.tsx";
import { WhyNot } from "../closer/why-not.tsx";
import { Alert, Notes, Panel } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import type { Pairing } from "../rules/rules.ts";
import type { Recipe } from "../solve/recipes.ts";
import type { Run } from "../solve/use-run.ts";
import { AnswerPanel } from "./answer.tsx";
import { CriteriaPanel } from "./criteria.tsx";
import { JobPanel } from "./job.tsx";
import { TeamsPanel, TourPanel } from "./one-list.tsx";
import { storyOf } from "./story.ts";
import { totalLine, VERDICTS } from "./verdict.tsx";

const STALE = "The table or the rules have changed since this answer. Solve again to bring it up to date.";

/** For screen readers, which would not otherwise notice that a result has come. */
function announcement(run: Run | undefined, served: number): string {
  if (run?.busy) return "Working.";
  if (run?.report) return "The criteria are compared.";
  const answer = (run?.outcome ?? run?.teams ?? run?.tour)?.answer;
  if (!answer) return "";
  const headline = run?.outcome && storyOf(run.outcome, served).headline;
  return [headline, `${VERDICTS[answer.status].label}.`, totalLine(answer)].filter(Boolean).join(" ");
}

interface ResultsProps {
  recipe: Recipe;
  run: Run | undefined;
  isStale: boolean;
  onCancel(): void;
  onPin(pairing: Pairing): void;
}

export function Results({ recipe: { served = 0 }, run, isStale, onCancel, onPin }: ResultsProps): VNode {
  const outcome = run?.outcome;
  return (
    <>
      <p class="unseen" role="status">
        {announcement(run, served)}
      </p>
      {run && (
        <div key={run.serial} class="stack">
          <Notes kind="warnings" notes={isStale && !run.fault ? [STALE] : []} />
          <Alert fault={run.fault} />
          {run.busy && !run.job && (
            <div class="panel">
              <div class="row spread middle">
                <p class="working">Working…</p>
                <Button label="Stop" onPress={onCancel} />
              </div>
            </div>
          )}
          {run.job && <JobPanel job={run.job} history={run.history} onCancel={onCancel} />}
          {outcome && (
            <>
              <AnswerPanel run={run} outcome={outcome} served={served} />
              {outcome.answer.total !== null && (
                <WhyNot work={run.order.work} outcome={outcome} isStale={isStale} onPin={onPin} />
              )}
              <Panel title="Look closer">
                <div class="folds">
                  {outcome.answer.total !== null && <ProofFold outcome={outcome} jobId={run.job?.id} />}
                  <SensitivityFold outcome={outcome} />
                  <CheckFold outcome={outcome} />
                  <GroupingFold outcome={outcome} />
                  <RequestFold verb="solve" request={outcome.problem} />
                </div>
              </Panel>
            </>
          )}
          {run.teams && <TeamsPanel {...run.teams} />}
          {run.tour && <TourPanel {...run.tour} />}
          {run.report && <CriteriaPanel report={run.report} names={run.order.lists.map(({ name }) => name)} />}
        </div>
      )}
    </>
  );
}
