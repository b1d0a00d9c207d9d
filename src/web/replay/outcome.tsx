/** What a replay found and how long it took, beside the report's figures and today's. */
import type { VNode } from "preact";
import type { ProgramName, ReplayResponse } from "../../replay/schema.ts";
import { GroupTable } from "../answer/groups.tsx";
import { duration, NONE, number, percent } from "../format.ts";
import { Badge, type Figure, Figures, Panel } from "../parts/display.tsx";

export const PROGRAM_NAMES: Record<ProgramName, string> = {
  "transpose-system": "Transpose system",
  "reduced-matrices": "Linear forms",
  deviates: "Deviates",
};

export function Times({ run }: { run: ReplayResponse }): VNode {
  const { reportedSeconds, emulatedSeconds, linearFormsSeconds, todaySeconds, time, machine } = run;
  const reportedOn = run.case?.reportedMachine === "MIDAC" ? "MIDAC" : `the IBM ${run.case?.reportedMachine}`;
  const parts = `${duration(time.input)} input, ${duration(time.computing)} computing, ${duration(time.output)} output`;
  const figures: Figure[] = [
    reportedSeconds === null
      ? ["Reported in 1956", NONE, "the report ran this case with another program"]
      : ["Reported in 1956", duration(reportedSeconds), `on ${reportedOn}, for another matrix of this shape`],
    [`Emulated IBM ${machine}`, duration(emulatedSeconds), `an estimate: ${parts}`],
    todaySeconds === null
      ? ["Today", NONE, "too short for this server's clock, or the clock stands still"]
      : ["Today", duration(todaySeconds), "the same method, measured on this server"],
  ];
  return (
    <Panel title="Three times">
      <Figures figures={figures} />
      {linearFormsSeconds !== undefined && (
        <p>
          By linear forms, the 704's method, the emulated IBM {machine} takes{" "}
          <strong>{duration(linearFormsSeconds)}</strong>.
        </p>
      )}
    </Panel>
  );
}

export function Outcome({ run: { answer, modern, outcome, case: listed, program } }: { run: ReplayResponse }): VNode {
  if (!answer || !modern) return <Panel title="The machine's answer">{outcome.detail}</Panel>;
  const { optimum, agrees } = modern;
  const reported = listed?.program === program ? listed.reportedEfficiency : null;
  const figures: Figure[] = [
    ["Its total", answer.status === "fractional" ? answer.exactTotal : number(answer.total), answer.status],
    [optimum.status === "optimal" ? "Today's optimum" : "Today's best", number(optimum.total), "in whole numbers"],
  ];
  if (answer.efficiency !== null) {
    figures.push(["Efficiency", percent(answer.efficiency), reported === null ? "" : `${percent(reported)} reported`]);
  }
  const badge = (
    <Badge tone={agrees ? "good" : "fair"}>
      {agrees ? "Today's run agrees" : `Today's run gives ${number(modern.total)}`}
    </Badge>
  );
  const names = listed?.sizes.map((_, d) => `i${d + 1}`) ?? [];
  return (
    <Panel title="The machine's answer" aside={badge}>
      <Figures figures={figures} />
      <GroupTable title="The machine's groups" groups={answer.groups} names={names} fractions />
    </Panel>
  );
}
