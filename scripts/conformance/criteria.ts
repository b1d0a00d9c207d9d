/**
 * A real case for /v1/criteria: WPI's students and project centres, as the students rank the centres and as the centres
 * rank the students. The report is checked against the listed optima, against HiGHS, and by adding up its groups.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type CriteriaReport, criteriaReportSchema } from "../../src/analysis/index.ts";
import { checkAssembly } from "../../test/support/check-answer.ts";
import { runHighs } from "../../test/support/highs.ts";

type Post = (route: string, body: unknown) => Promise<unknown>;

const YEARS = ["wpi-2017-2018", "wpi-2019-2020"];
const CURVE_POINTS = 6;
/** Relative. HiGHS works to 1e-7. */
const TOLERANCE = 1e-7;

/** The failures, each as a sentence; none when all is well. */
export async function checkWpiCriteria(dataDirectory: string, post: Post): Promise<string[]> {
  const rowsOf = (file: string): string[][] => {
    const lines = readFileSync(join(dataDirectory, file), "utf8").trim().split(/\r?\n/);
    return lines.slice(1).map((line) => line.split(","));
  };
  const numbersOf = (file: string): number[][] => rowsOf(file).map((row) => row.slice(1).map(Number));
  const failures: string[] = [];
  for (const year of YEARS) {
    try {
      const criteria = ["student", "project"].map((name) => ({
        name,
        scores: numbersOf(`${year}/${name}_preference.csv`),
      }));
      const frequencies = numbersOf(`${year}/project_capacity.csv`).flat();
      const outline = {
        sense: "max",
        dimensions: [{ size: criteria[0].scores.length }, { frequencies, fill: "atMost" }],
      };
      const listed = Number(rowsOf("optima.csv").find(([file]) => file === `${year}/student_preference.csv`)?.[3]);
      const reply = await post("/v1/criteria", {
        ...outline,
        criteria,
        preferred: "student",
        curvePoints: CURVE_POINTS,
      });
      const parsed = criteriaReportSchema.safeParse(reply);
      if (!parsed.success) throw new Error(`the reply is no report: ${JSON.stringify(reply).slice(0, 200)}`);
      const tables = criteria.map(({ scores }) => scores);
      for (const fault of faultsIn(parsed.data, outline, tables, listed)) failures.push(`${year}: ${fault}`);
    } catch (error) {
      failures.push(`${year}: ${(error as Error).message}`);
    }
  }
  return failures;
}

function* faultsIn(report: CriteriaReport, outline: object, tables: number[][][], listed: number): Generator<string> {
  const { status, criteria, table, composite, tradeOff, correlation, preferred } = report;
  if (status !== "optimal" || !table || !composite || !tradeOff || !correlation?.central || !preferred) {
    yield `the report is ${status}, or lacks a part`;
    return;
  }
  const weighed = ([a, b]: number[]): number[][] =>
    tables[0].map((row, i) => row.map((score, j) => a * score + b * tables[1][i][j]));
  // A transportation problem has whole vertices, so its relaxation has the same optimum.
  const optimum = (weights: number[]): number =>
    runHighs({ ...outline, scores: weighed(weights), options: { relax: true } }).total;
  const worth = ([a, b]: number[], totals: number[]): number => a * totals[0] + b * totals[1];
  const totalsOf = (groups: { at: number[]; count: number }[]): number[] =>
    tables.map((scores) => groups.reduce((sum, { at: [i, j], count }) => sum + count * scores[i][j], 0));

  const optima = [listed, optimum([0, 1])];
  const middle = tradeOff.points[tradeOff.points.length >> 1];
  const figures: [what: string, found: number | null, wanted: number][] = [
    ["the composite total", composite.total, optimum(composite.weights)],
    ["the worth of the composite's groups", worth(composite.weights, totalsOf(composite.groups)), composite.total],
    ["the number of points on the curve", tradeOff.points.length, CURVE_POINTS],
    ["the middle of the curve", worth(middle.weights, middle.totals), optimum(middle.weights)],
    ["the best tie for the centres", worth([1e4, 1], table[0].totals) - 1e4 * listed, optimum([1e4, 1]) - 1e4 * listed],
    ["the preferred solution's error", preferred.others[0].error, optima[1] - table[0].totals[1]],
  ];
  for (const [c, { name, answer }] of criteria.entries()) {
    checkAssembly({ ...outline, scores: tables[c] }, answer);
    figures.push([`the ${name} optimum`, answer.total, optima[c]]);
    for (const [other, total] of totalsOf(answer.groups).entries()) {
      figures.push([
        `the ${name} solution's error under ${criteria[other].name}`,
        table[c].errors[other],
        optima[other] - total,
      ]);
    }
  }
  for (const [what, found, wanted] of figures) {
    if (found === null || !(Math.abs(found - wanted) <= TOLERANCE * listed)) yield `${what} is ${found}, not ${wanted}`;
  }
}
