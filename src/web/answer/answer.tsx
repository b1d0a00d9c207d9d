import type { VNode } from "preact";
import type { Answer, Limit } from "../../problem/answer.ts";
import { counted, number, percent } from "../format.ts";
import { Badge, type Figure, Figures, Fold, Notes, Panel } from "../parts/display.tsx";
import type { Action } from "../solve/use-run.ts";
import { Download, GroupTable, LeftOvers } from "./groups.tsx";

export const VERDICTS = {
  optimal: { tone: "good", label: "Proved optimal" },
  feasible: { tone: "fair", label: "Not proved optimal" },
  infeasible: { tone: "bad", label: "Infeasible" },
  unknown: { tone: "fair", label: "No assembly found yet" },
} as const;

const LIMITS: Record<Limit, string> = {
  time: "The time limit ended the search.",
  work: "The work limit ended the search.",
  gap: "The search stopped at the gap that was asked for.",
  size: "The proof would need more memory than the solver may use.",
  precision: "The scores are too finely spaced for a proof.",
  cancelled: "The job was cancelled before the search ended.",
};

export function Verdict({ status }: Pick<Answer, "status">): VNode {
  return <Badge tone={VERDICTS[status].tone}>{VERDICTS[status].label}</Badge>;
}

export function standing({
  total,
  bound,
  gap,
  efficiency,
}: Pick<Answer, "total" | "bound" | "gap" | "efficiency">): Figure[] {
  return [
    ["Total", number(total), "of these groups"],
    ["Bound", number(bound), "no total can beat it"],
    ["Gap", percent(gap), "between the two"],
    ["Efficiency", percent(efficiency), "0% is a random choice"],
  ];
}

function remarksOn({ status, stats: { limit, tolerance }, exactTotal }: Answer, action: Action): string[] {
  const isOpen = status === "feasible" || status === "unknown";
  return [
    limit && LIMITS[limit],
    limit === "time" && action === "solve" && "Run it as a job to search for longer.",
    isOpen && action === "approximate" && "This is an approximation by deviates. Solve to look for a proved optimum.",
    tolerance && `Proved to within ${number(tolerance, 2)}.`,
    exactTotal?.includes("/") && `The total is exactly ${exactTotal}.`,
  ].filter((remark) => typeof remark === "string");
}

export function AnswerPanel({ answer, names, action }: { answer: Answer; names: string[]; action: Action }): VNode {
  const { status, reason, partial, alternatives = [] } = answer;
  const assembly = partial ?? answer;
  const hasGroups = assembly.groups.length > 0;
  const aside = (
    <>
      <Verdict status={status} />
      {hasGroups && <Download assembly={assembly} names={names} />}
    </>
  );
  return (
    <Panel title="Answer" aside={aside}>
      {reason && <p class="alert">{reason}</p>}
      {(answer.total ?? answer.bound) !== null && <Figures figures={standing(answer)} />}
      <Notes kind="warnings" notes={answer.warnings} />
      <Notes notes={remarksOn(answer, action)} />
      {partial && (
        <p>
          {partial.proved ? "The most that can be formed is" : "The most found is"} {counted(partial.count, "group")},
          with a total of {number(partial.total)}.
        </p>
      )}
      {hasGroups && <GroupTable title="Groups" groups={assembly.groups} names={names} />}
      <LeftOvers unassigned={assembly.unassigned} names={names} />
      {alternatives.map(({ total, groups }, a) => (
        <Fold key={a} title={`Assembly ${a + 2}, with a total of ${number(total)}`}>
          <GroupTable title={`Assembly ${a + 2}`} groups={groups} names={names} />
        </Fold>
      ))}
    </Panel>
  );
}
