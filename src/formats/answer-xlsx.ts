/** An answer as a workbook: a summary, and the groups as the members of each dimension would look for them. */
import type { Answer } from "../problem/answer.ts";
import type { Read } from "./account.ts";
import { choiceName, explainAnswer } from "./outcome.ts";
import { type Page, writeWorkbook } from "./xlsx/write.ts";

export const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export function answerToXlsx(plain: Answer, dimensionNames: readonly string[], read?: Read): Uint8Array<ArrayBuffer> {
  const answer = explainAnswer(plain, read);
  const { groups, unassigned } = answer.partial ?? answer;
  const facts = [
    ["Status", answer.status],
    ["Reason", answer.reason],
    ["Total", answer.total],
    ["Worst score", answer.worst],
    ["Bound", answer.bound],
    ["Total of the most that can be formed", answer.partial?.total],
    ["Groups", groups.reduce((sum, { count }) => sum + count, 0)],
    ...(answer.choices ?? []).map((count, i) => [`Got their ${choiceName(i + 1)}`, count]),
    ["Got none of their choices", answer.unchosen],
    ...answer.warnings.map((warning) => ["Warning", warning]),
    ["How the file was read", read?.summary],
  ];
  const summary = facts.flatMap(([name, value]) =>
    value === undefined || value === null ? [] : [[String(name), value]],
  );
  const views = dimensionNames.map((name, d): Page => {
    const firstIn = <T>(list: readonly T[]): T[] => [list[d], ...list.filter((_, other) => other !== d)];
    const placed = groups
      .filter(({ at }) => at[d] >= 0)
      .map(({ at, members, count, score }) => ({ member: at[d], row: [...firstIn(members), count, score] }));
    const blanks = Array<string>(dimensionNames.length + 1).fill("");
    const left = unassigned
      .filter(({ dimension }) => dimension === d)
      .map(({ member, name, count }) => ({ member, row: [name, ...blanks, count] }));
    const rows = [...placed, ...left].sort((a, b) => a.member - b.member).map(({ row }) => row);
    return {
      name: `By ${name}`,
      rows: [[...firstIn(dimensionNames), "count", "score", ...(left.length > 0 ? ["left over"] : [])], ...rows],
    };
  });
  const others = (answer.alternatives ?? []).flatMap((next, s) =>
    next.groups.map(({ members, count, score }) => [s + 2, next.total, ...members, count, score]),
  );
  const alternatives = {
    name: "Next best",
    rows: [["solution", "total", ...dimensionNames, "count", "score"], ...others],
  };
  return writeWorkbook([{ name: "Summary", rows: summary }, ...views, ...(others.length > 0 ? [alternatives] : [])]);
}
