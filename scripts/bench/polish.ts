/** How good deviates are, with and without polishing. */
import { approximate } from "../../src/index.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { printRow, published, quantile } from "./measure.ts";

/** Efficiency as the report has it: against the true optimum. */
export function benchPolish(): void {
  const [plain, polished]: number[][] = [[], []];
  printRow("efficiency, %", "plain", "polished");
  for (const source of published(/balas-n[12]\d-|ap3\./)) {
    const { name, problem, optimum = NaN } = source();
    const mean = problem.scores.reduce((a, b) => a + b, 0) / problem.dimensions[0].size ** 2;
    const [before, after] = [false, true].map((polish) => {
      const answer = approximate({ ...problem, options: { polish } });
      checkAnswer(problem, answer, optimum);
      return (100 * (Number(answer.total) - mean)) / (optimum - mean);
    });
    plain.push(before);
    polished.push(after);
    printRow(name, before.toFixed(1), after.toFixed(1));
  }
  if (plain.length === 0) return;
  printRow("median", ...[plain, polished].map((values) => quantile(values, 0.5).toFixed(1)));
  printRow("worst", ...[plain, polished].map((values) => Math.min(...values).toFixed(1)));
}
