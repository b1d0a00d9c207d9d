/** Each criterion's own optimum, judged by all the others. */
import type { VNode } from "preact";
import type { Appraisal, CriteriaReport } from "../../analysis/criteria/schema.ts";
import type { Group } from "../../problem/answer.ts";
import { number, percent } from "../format.ts";
import { Fold, Notes, Panel } from "../parts/display.tsx";
import { Table } from "../parts/table.tsx";
import { GroupTable } from "./groups.tsx";
import { SaveGroups } from "./save.tsx";
import { Verdict } from "./verdict.tsx";

interface Solution {
  readonly label: string;
  readonly appraisal: Appraisal;
  readonly groups: Group[];
}

function solutionsOf({ criteria, table, composite, joint }: CriteriaReport): Solution[] {
  const own = (table ?? []).map((appraisal, c) => ({
    label: `Best for ${criteria[c].name}`,
    appraisal,
    groups: criteria[c].answer.groups,
  }));
  const combined = composite
    ? [{ label: "Best for the composite", appraisal: composite, groups: composite.groups }]
    : [];
  const groups = joint?.groups.map((group) => ({ ...group, members: group.members.slice(0, -1) })) ?? [];
  return [...own, ...combined, ...(joint ? [{ label: "Joint solution", appraisal: joint, groups }] : [])];
}

function findingsOf({ criteria, mostRepresentative, composite, preferred }: CriteriaReport): string[] {
  const weights = composite?.weights.map((weight, c) => `${criteria[c].name} ${number(weight, 3)}`);
  const best = mostRepresentative?.byMeanEfficiency ?? [];
  return [
    best.length > 0 && `Most representative, by mean efficiency: ${best.join(" and ")}.`,
    weights && `The composite's ${composite?.derived ? "derived " : ""}weights are ${weights.join(", ")}.`,
    preferred?.adequate === true && `The best for ${preferred.name} is optimal under every criterion.`,
    preferred?.adequate === false &&
      `The best for ${preferred.name} has a least efficiency of ${percent(preferred.leastEfficiency)}.`,
  ].filter((finding) => typeof finding === "string");
}

export function CriteriaPanel({ report, names }: { report: CriteriaReport; names: string[] }): VNode {
  const { status, reason, correlation, warnings } = report;
  const criteria = report.criteria.map(({ name }) => name);
  const solutions = solutionsOf(report);
  const rows = solutions.map(({ label, appraisal: { totals, efficiencies, meanEfficiency } }) => [
    label,
    ...totals.map((total, c) => `${number(total, 8)} (${percent(efficiencies[c])})`),
    percent(meanEfficiency),
  ]);
  return (
    <Panel title="Criteria compared" aside={<Verdict status={status} />}>
      {reason && <p class="alert">{reason}</p>}
      <Notes kind="warnings" notes={warnings} />
      {rows.length > 0 && (
        <>
          <p>
            The total of each answer under every criterion. In brackets is its efficiency: 100% at that criterion's
            best, and 0% for a random choice.
          </p>
          <Table title="Totals by criterion" names={1} header={["answer", ...criteria, "mean"]} rows={rows} />
        </>
      )}
      <Notes notes={findingsOf(report)} />
      <div>
        {solutions.map(({ label, groups }) => (
          <Fold key={label} title={label}>
            <GroupTable title={label} groups={groups} names={names} />
            <SaveGroups groups={groups} names={names} />
          </Fold>
        ))}
        {correlation && (
          <Fold title="Correlations">
            <p class="quiet">Between the reduced matrices, which decide the groups; in brackets, between the scores.</p>
            <Table
              title="Correlations"
              names={1}
              header={["criterion", ...criteria]}
              rows={correlation.reduced.map((row, a) => [
                criteria[a],
                ...row.map((value, b) => `${number(value, 2)} (${number(correlation.raw[a][b], 2)})`),
              ])}
            />
          </Fold>
        )}
      </div>
    </Panel>
  );
}
