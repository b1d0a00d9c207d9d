// Runs the examples in the manual, and compares what it quotes with what comes back.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  compareCriteria,
  reducedMatrix,
  sensitivity,
  solveGrouped,
  solveTour,
  verify,
} from "../../src/analysis/index.ts";
import { solve } from "../../src/solver/index.ts";
import { example } from "./support.ts";

const ROUTES = {
  solve,
  verify,
  sensitivity,
  criteria: compareCriteria,
  grouping: solveGrouped,
  reduced: reducedMatrix,
  tour: solveTour,
};
const EXAMPLE = /`POST \/v1\/(\w+)` with \[examples\/([\w-]+)\.json\](.*?)```json\n(.*?)```/gs;

const page = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8");
const toThreeDecimals = (_, value) => (typeof value === "number" ? Number(value.toFixed(3)) : value);

test.each([
  ["variants", 9],
  ["verify", 1],
  ["criteria", 1],
  ["sensitivity", 2],
  ["tours", 1],
])("the results quoted in docs/%s.md", (name, count) => {
  const examples = [...page(name).matchAll(EXAMPLE)];
  expect(examples).toHaveLength(count);
  for (const [, route, file, words, quoted] of examples) {
    const body = words.includes("as the `problem`") ? { problem: example(file) } : example(file);
    const result = ROUTES[route]({ ...body, ...JSON.parse(/and `(\{.*\})`/.exec(words)?.[1] ?? "{}") });
    expect(JSON.parse(JSON.stringify(result, toThreeDecimals))).toMatchObject(JSON.parse(quoted));
  }
});

test("the table of variants", () => {
  const rows = [...page("variants").matchAll(/^\|.*\| `(\{.*\})` \| (\d+) \|(.*)\|$/gm)];
  expect(rows).toHaveLength(7);
  for (const [, fields, total, left] of rows) {
    const answer = solve({ ...example("pairs"), ...JSON.parse(fields) });
    expect([answer.total, answer.unassigned.map(({ name }) => name).join(", ")]).toEqual([Number(total), left.trim()]);
  }
});
