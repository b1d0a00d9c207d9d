import { z } from "zod";
import { type ReducedMatrix, reducedViewSchema } from "../../analysis/reduced/schema.ts";
import { numeral } from "../../wording/numbers.ts";
import { exitOf } from "../exit.ts";
import { PROBLEM_FLAGS, SEARCH } from "../flags.ts";
import { inMemory, loadProblem } from "../input/problem.ts";
import { memberCells, outcomeLine, stopLines } from "../output/answer.ts";
import type { Table } from "../output/text.ts";
import { FILE_OPERAND, flagsOf, type Verb } from "../verb.ts";

const viewFlags = reducedViewSchema.extend({
  slice: z.string().optional().describe("A name from each list to hold fixed, and * for the others: '*,*,G2'."),
});

/** A row for each combination of the other free dimensions, and a column for each member of the last. */
function matrixTable({ matrix, dimensions }: ReducedMatrix): Table[] {
  if (!matrix || matrix.over.length === 0) return [];
  const free = matrix.over.map((d) => {
    const { name, size, members } = dimensions[d];
    return { name, members: members ?? Array.from({ length: size }, (_, i) => String(i)) };
  });
  const [down, across] = [free.slice(0, -1), free[free.length - 1]];
  const rowsOf = (nested: unknown[], labels: string[]): Table["rows"] =>
    labels.length === down.length
      ? [[...labels, ...(nested as (number | null)[])]]
      : down[labels.length].members.flatMap((member, i) => rowsOf(nested[i] as unknown[], [...labels, member]));
  const header = [...down.map(({ name }) => name), ...across.members];
  return [{ title: `Reduced scores, with ${across.name} across:`, header, rows: rowsOf(matrix.reduced, []) }];
}

/** The cells that were asked for; failing those and a matrix, the ones that can be in an optimum. */
function listTable({ matrix, nearZero, optimalSet, dimensions }: ReducedMatrix): Table[] {
  const list = nearZero ?? (matrix?.over.length ? null : optimalSet);
  if (!list) return [];
  return [
    {
      title: `${list.complete ? "The" : "The first"} combinations within ${numeral(list.threshold)} of zero:`,
      header: [...dimensions.map(({ name }) => name), "score", "reduced", "count"],
      rows: list.cells.map((cell) => [...memberCells(cell), cell.score, cell.reduced, cell.count]),
    },
  ];
}

function constantsTable({ constants, dimensions }: ReducedMatrix): Table {
  const rows = (constants ?? []).flatMap((list, d) =>
    list.map((constant, i) => [dimensions[d].name, dimensions[d].members?.[i] ?? String(i), constant]),
  );
  return { title: "The constants that were subtracted:", header: ["list", "name", "constant"], rows };
}

export const reduced: Verb = {
  name: "reduced",
  summary: "Solve, and show the finally reduced matrix",
  operands: FILE_OPERAND,
  flags: { "View:": viewFlags, ...PROBLEM_FLAGS, "Search:": SEARCH },
  examples: ["reduced shifts.csv --max", "reduced crews.csv --max --slice '*,*,G2'"],
  async run(call) {
    const loaded = await loadProblem(call);
    const request = { ...loaded.fields, ...flagsOf(call, viewFlags), problem: inMemory(loaded, call.progress) };
    const report = await call.engine.run("reduced", request);
    const { answer, notes } = report;
    return {
      result: report,
      read: loaded.read,
      tables: [...matrixTable(report), ...listTable(report), constantsTable(report)],
      summary: [outcomeLine(answer), ...stopLines(answer.stats), ...notes],
      warnings: answer.warnings,
      exitCode: exitOf(answer),
    };
  },
};
