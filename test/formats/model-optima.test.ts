import highsLoader from "highs";
import { expect, it } from "vitest";
import { generator } from "../../scripts/families.ts";
import { addressOf } from "../../src/formats/table/range.ts";
import { solveModel, solver } from "./model-support.ts";

const highs = await highsLoader();
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** A random linear program over a grid of two or three dimensions, with any relations, and perhaps a budget. */
function randomProgram(random) {
  const below = (count) => Math.floor(random() * count);
  const sizes = times(random() < 0.25 ? 3 : 2, () => 2 + below(2));
  const grid = sizes.reduce((cells, size) => cells.flatMap((cell) => times(size, (i) => [...cell, i])), [[]]);
  const rules = sizes.flatMap((size, d) => {
    const relations = ["<=", "=", ">="].slice(0, d === 0 ? 1 : 3);
    const usual = relations[below(relations.length)];
    return times(size, (i) => ({
      weights: grid.map((cell) => Number(cell[d] === i)),
      relation: random() < 0.2 ? relations[below(relations.length)] : usual,
      limit: (d === 0 ? 6 : 1) + below(6),
    }));
  });
  if (random() < 0.4) rules.push({ weights: grid.map(() => below(4)), relation: "<=", limit: 10 + below(10) });
  return {
    grid,
    rules,
    costs: grid.map(() => 1 + below(20)),
    sense: random() < 0.5 ? "min" : "max",
    whole: random() < 0.5,
  };
}

function optimumOf({ rules, costs, sense, whole }) {
  const sum = (weights) => weights.map((weight, x) => `${weight} x${x}`).join(" + ");
  const lines = [
    sense,
    sum(costs),
    "st",
    ...rules.map(({ weights, relation, limit }) => `${sum(weights)} ${relation} ${limit}`),
  ];
  const { Status, ObjectiveValue } = highs.solve(
    [...lines, ...(whole ? ["general", ...costs.map((_, x) => `x${x}`)] : []), "end"].join("\n"),
  );
  return Status === "Optimal" ? ObjectiveValue : null;
}

/** The changing cells lie in column D, beside their members' names or not; each constraint is typed out below them. */
function solveAsWorkbook({ grid, rules, costs, sense, whole }, named) {
  const sum = (weights) =>
    weights.flatMap((weight, x) => (weight ? `${weight}*${addressOf(x + 1, 3)}` : [])).join("+") || "0";
  const lines = [
    ...grid.map((cell) => times(3, (d) => (named && d < cell.length ? `${"PQR"[d]}${cell[d]}` : "")).join("|")),
    `=${sum(costs)}`,
    ...rules.map(({ weights }) => `=${sum(weights)}`),
  ];
  const changing = `D1:D${grid.length}`;
  const constraints = rules.map(({ relation, limit }, r) => `A${grid.length + 2 + r} ${relation} ${limit}`);
  return solveModel(
    lines.join("\n"),
    solver(changing, `A${grid.length + 1}`, sense, ...constraints, ...(whole ? [`${changing} int`] : [])),
  );
}

it("solves a saved model to the optimum that HiGHS finds for the same program", () => {
  const random = generator(1956);
  let feasible = 0;
  for (let trial = 0; trial < 150; trial++) {
    const program = randomProgram(random);
    const optimum = optimumOf(program);
    const { status, total } = solveAsWorkbook(program, trial % 2 === 0).answer;
    const expected =
      optimum === null ? { status: "infeasible" } : { status: "optimal", total: expect.closeTo(optimum, 6) };
    expect({ trial, status, total }).toMatchObject({ trial, ...expected });
    if (optimum !== null) feasible++;
  }
  expect(feasible).toBeGreaterThan(75);
});
