import { formulate } from "../../support/formulation.ts";

/** The problem as a list of its allowed cells, with `changes` made. They name members by index. */
export function corrected(problem, changes) {
  const { scores: _scores, terms: _terms, ...rest } = problem;
  const cells = new Map();
  formulate(problem).eachCell((at, score) => cells.set(at.join(), { at: [...at], score }));
  for (const change of changes) cells.set(change.at.join(), change);
  return { ...rest, cells: [...cells.values()].filter(({ score }) => score !== null) };
}
