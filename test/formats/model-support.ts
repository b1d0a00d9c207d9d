import { readProblem } from "../../src/formats/index.ts";
import { solve } from "../../src/solver/index.ts";
import { file, workbook } from "./support.ts";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

function cellOf(text) {
  if (text === "") return null;
  if (/^-?[\d.]+$/.test(text)) return Number(text);
  const [, formula, saved = ""] = /^=(.+?)(?: -> (.*))?$/.exec(text) ?? [];
  if (formula) return `<c><f>${escaped(formula)}</f><v>${saved}</v></c>`;
  return /^<c\b/.test(text) ? text : escaped(text);
}

/** A sheet from lines of cells between bars. "=A1 -> 5" is a formula with its saved value. */
export const cells = (text: string) =>
  text.split("\n").map((line) => line.split("|").map((cell) => cellOf(cell.trim())));

const RELATIONS = { "<=": 1, "=": 2, ">=": 3, int: 4, bin: 5 };

/** Solver's hidden names. Each constraint is written as "A1:A3 <= B1:B3" or "A1:A3 bin". */
export function solver(changing: string, objective: string, sense: string, ...constraints: string[]) {
  const names = {
    solver_adj: changing,
    solver_opt: objective,
    solver_typ: sense === "max" ? 1 : 2,
    solver_num: constraints.length,
  };
  constraints.forEach((constraint, c) => {
    const [left, relation, right = '"integer"'] = constraint.split(" ");
    Object.assign(names, {
      [`solver_lhs${c + 1}`]: left,
      [`solver_rel${c + 1}`]: RELATIONS[relation],
      [`solver_rhs${c + 1}`]: right,
    });
  });
  return names;
}

export function readModel(sheet: string, defined = {}, options = {}, others = {}) {
  return readProblem(file(workbook({ Plan: cells(sheet), ...others }, { defined })), options);
}

export function solveModel(...given: Parameters<typeof readModel>) {
  const { problem, read } = readModel(...given);
  const answer = solve(problem);
  return { answer, read, total: answer.total, members: problem.dimensions.map(({ members }) => members.join("|")) };
}
