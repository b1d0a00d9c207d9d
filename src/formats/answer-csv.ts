/** An answer as a table that is safe to open in a spreadsheet. */
/// <reference path="./vendor.d.ts" />
import papa from "papaparse/papaparse.min.js";
import type { Answer } from "../problem/answer.ts";

/** Text that a spreadsheet would run. It gets a leading apostrophe; numbers, negative ones too, are left alone. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

type Assemblies = Pick<Answer, "groups"> & Partial<Pick<Answer, "alternatives" | "unassigned">>;

/**
 * One row per group: its members, its count and the score of one such group. Members left over follow, each alone in
 * its column and with no score. With alternatives, a first column numbers the assemblies from the best.
 */
export function answerToCsv(answer: Assemblies, dimensionNames: readonly string[]): string {
  const { groups, alternatives = [], unassigned = [] } = answer;
  const rowsOf = (assembly: Answer["groups"]): (string | number)[][] =>
    assembly.map(({ members, count, score }) => [...members, count, score]);
  const leftOver = unassigned.map(({ dimension, name, count }) => [
    ...dimensionNames.map((_, d) => (d === dimension ? name : "")),
    count,
    "",
  ]);
  const header = [...dimensionNames, "count", "score"];
  const assemblies = [[...rowsOf(groups), ...leftOver], ...alternatives.map((next) => rowsOf(next.groups))];
  const table =
    alternatives.length === 0
      ? [header, ...assemblies[0]]
      : [["solution", ...header], ...assemblies.flatMap((rows, s) => rows.map((row) => [s + 1, ...row]))];
  return tableToCsv(table);
}

export function tableToCsv(table: (string | number)[][]): string {
  return `${papa.unparse(table, { escapeFormulae: FORMULA })}\r\n`;
}

/** A header, and a row for each member, with the number of its team from 1 and that team's score. */
export function teamsToRows(teams: readonly { members: readonly string[]; score: number }[]): (string | number)[][] {
  const rows = teams.flatMap(({ members, score }, t) => members.map((member) => [t + 1, member, score]));
  return [["team", "member", "team score"], ...rows];
}
