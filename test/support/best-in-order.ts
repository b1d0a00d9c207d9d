import { expect } from "vitest";
import { solve } from "../../src/index.ts";
import { checkAssembly } from "./check-answer.ts";
import { enumerate } from "./enumerate.ts";

/** The answer and its alternatives must be distinct, valid, and as good as the best that enumeration finds. */
export function expectBestInOrder(problem) {
  const expected = enumerate(problem).slice(0, problem.options.solutions);
  const answer = solve(problem);
  const found = answer.total === null ? [] : [answer, ...answer.alternatives];
  expect(found.map(({ total }) => total)).toEqual(expected.map(({ total }) => expect.closeTo(total, 7)));
  expect(new Set(found.map(({ groups }) => JSON.stringify(groups))).size).toBe(found.length);
  for (const assembly of found) checkAssembly(problem, assembly);
}
