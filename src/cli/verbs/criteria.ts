import { z } from "zod";
import { type CriteriaReport, criteriaRequestSchema } from "../../analysis/criteria/schema.ts";
import { criteriaFileOptionsSchema, readCriteria } from "../../formats/index.ts";
import { numeral, percent } from "../../wording/numbers.ts";
import { exitOf } from "../exit.ts";
import { PROBLEM_FLAGS, SEARCH } from "../flags.ts";
import { readWhole } from "../input/files.ts";
import { inFile, loadExtras } from "../input/problem.ts";
import { dimensionNames, groupsTable, stopLines } from "../output/answer.ts";
import type { Table } from "../output/text.ts";
import { flagsOf, type Verb } from "../verb.ts";

const { standardise, curvePoints } = criteriaRequestSchema.shape;
const requestFlags = z.strictObject({
  standardise,
  curvePoints: z.int().optional().describe(`${curvePoints.description}`),
});
const choiceFlags = criteriaFileOptionsSchema.pick({ weights: true, senses: true, preferred: true, joint: true });

const rounded = (value: number | null): number | null => (value === null ? null : Number(value.toFixed(3)));

function tablesOf(report: CriteriaReport, dimensions: readonly string[]): Table[] {
  const { table, composite, joint, correlation, tradeOff } = report;
  const names = report.criteria.map(({ name }) => name);
  const solutions = [
    ...(table ?? []).map((appraisal, c) => ({ name: names[c], ...appraisal })),
    ...(composite ? [{ name: "(composite)", ...composite }] : []),
    ...(joint ? [{ name: "(joint)", ...joint }] : []),
  ];
  const weights = composite?.weights.map((weight, c) => `${names[c]} ${numeral(Number(weight.toPrecision(3)))}`);
  return [
    {
      title: "The total of each solution under each criterion:",
      header: ["best for", ...names, "error sum", "mean efficiency"],
      rows: solutions.map((row) => [row.name, ...row.totals, rounded(row.errorSum), rounded(row.meanEfficiency)]),
    },
    {
      title: "Correlation of the reduced matrices:",
      header: ["", ...names],
      rows: correlation?.reduced.map((row, c) => [names[c], ...row.map(rounded)]) ?? [],
    },
    { title: "The trade-off:", header: names, rows: tradeOff?.points.map(({ totals }) => totals) ?? [] },
    groupsTable(composite?.groups ?? [], dimensions, `The composite solution, for the weights ${weights?.join(", ")}:`),
    groupsTable(joint?.groups ?? [], [...dimensions, "judged by"], "The joint solution:"),
  ];
}

function summaryOf({ status, reason, preferred, mostRepresentative: most, stats }: CriteriaReport): string[] {
  const adequacy = preferred?.adequate
    ? "is adequate: its solution is optimal under every criterion"
    : `is not shown to be adequate: its solution's least efficiency is ${percent(preferred?.leastEfficiency ?? null)}`;
  return [
    status === "infeasible" && `Infeasible: ${reason}`,
    (status === "feasible" || status === "unknown") && "Not every criterion's optimum is proved.",
    most && `Most representative by error sum: ${most.byErrorSum.join(", ")}.`,
    most?.byMeanEfficiency.length && `Most representative by mean efficiency: ${most.byMeanEfficiency.join(", ")}.`,
    preferred && `The preferred criterion, ${preferred.name}, ${adequacy}.`,
    ...stopLines(stats),
  ].filter((line) => typeof line === "string");
}

export const criteria: Verb = {
  name: "criteria",
  summary: "Compare and combine several criteria",
  operands: { "<files...>": "Each score column, sheet or file is one criterion; - for standard input." },
  flags: { "Criteria:": choiceFlags.extend(requestFlags.shape), ...PROBLEM_FLAGS, "Search:": SEARCH },
  examples: ["criteria ratings.csv --max --preferred accuracy", "criteria cost.csv time.csv --min --weights 2,1"],
  async run(call) {
    const options = flagsOf(call, criteriaFileOptionsSchema);
    const files = await Promise.all(call.operands.map(readWhole));
    const extras = await loadExtras(call);
    const name = files.map((file) => file.name).join(" and ");
    const { request, read } = inFile(name, () => readCriteria(files, options, extras), [
      ...files,
      ...extras.capacities,
    ]);
    const report = await call.engine.run("criteria", { ...request, ...flagsOf(call, requestFlags) });
    return {
      result: report,
      read,
      tables: tablesOf(report, dimensionNames(read)),
      summary: summaryOf(report),
      warnings: report.warnings,
      exitCode: exitOf(report),
    };
  },
};
