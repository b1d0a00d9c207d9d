// The variants of the report's Section IV, each against an enumeration that is told nothing about the variant itself.
import { expect, test } from "vitest";
import { solve } from "../../src/solver/index.ts";
import { countsOf, rescored, signOf, subscripts, sum } from "../analysis/support.ts";
import { checkAnswer, checkAssembly } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";

/** Either sense, with scores that are all positive, all negative or mixed. */
function crews(dice, sizes, { forbidden = 0, ...fields } = {}) {
  const shift = dice.oneOf([1, -10, -30]);
  const scores = subscripts(sizes).map(() => (dice.chance(forbidden) ? null : shift + dice.below(20)));
  return { sense: dice.oneOf(["min", "max"]), dimensions: sizes.map((size) => ({ size })), scores, ...fields };
}

const shapeFrom = (dice) =>
  dice.oneOf([
    [4, 4],
    [3, 3, 3],
    [2, 2, 2, 2],
  ]);
const countWhere = ({ groups }, matches) => sum(groups.filter(({ at }) => matches(at)).map(({ count }) => count));
const sizeOf = (assembly) => countWhere(assembly, () => true);

/** Every set of groups that overdraws no member, best first. */
const subsetsOf = (problem) =>
  enumerate({ ...problem, dimensions: problem.dimensions.map((d) => ({ ...d, fill: "atMost" })) });

function expectBestOf(problem, candidates) {
  const answer = solve(problem);
  expect(answer.status).toBe(candidates.length > 0 ? "optimal" : "infeasible");
  checkAnswer(problem, answer, candidates[0]?.total ?? null);
  return answer;
}

test.each([1, 2])("transportation through %i stages, with limits on depots and on a link", (stages) => {
  forSeeds(30, (seed) => {
    const dice = diceOf(seed);
    const depots = Array.from({ length: stages }, () => ({
      frequencies: [1, 2].map((least) => least + dice.below(2)),
      fill: "atMost",
    }));
    const dimensions = [{ frequencies: [2, 1] }, ...depots, { frequencies: [1, 2] }];
    const terms = dimensions.slice(1).map((_, d) => ({
      over: [d, d + 1],
      scores: [0, 1, 2, 3].map(() => (dice.chance(0.1) ? null : 1 + dice.below(9))),
    }));
    const link = { where: dimensions.map((_, d) => (d < 2 ? 0 : null)), op: "<=", value: 1 };
    const plans = enumerate(rescored({ sense: "min", dimensions, terms }));
    const within = plans.filter((plan) => countWhere(plan, (at) => at[0] === 0 && at[1] === 0) <= 1);
    expectBestOf({ sense: "min", dimensions, terms }, plans);
    expectBestOf({ sense: "min", dimensions, terms, constraints: [link] }, within);
  });
});

test("groups gives the best m of N, for every m", () => {
  forSeeds(25, (seed) => {
    const dice = diceOf(seed);
    const sizes = shapeFrom(dice);
    const problem = crews(dice, sizes, { forbidden: dice.oneOf([0, 0.5]) });
    const subsets = subsetsOf(problem);
    for (let groups = 0; groups <= sizes[0] + 1; groups++) {
      expectBestOf(
        { ...problem, groups },
        subsets.filter((subset) => sizeOf(subset) === groups),
      );
    }
  });
});

test("an unavailable member costs one group in any sense and sign, and one of each other kind is left over", () => {
  forSeeds(40, (seed) => {
    const dice = diceOf(seed);
    const sizes = shapeFrom(dice);
    const problem = crews(dice, sizes);
    const [dimension, member] = [dice.below(sizes.length), dice.below(sizes[0])];
    const without = subsetsOf(problem).filter((subset) => countWhere(subset, (at) => at[dimension] === member) === 0);
    const largest = without.filter((subset) => sizeOf(subset) === sizes[0] - 1);
    const { unassigned } = expectBestOf({ ...problem, unavailable: [{ dimension, member }] }, largest);
    expect(unassigned.map((left) => left.dimension)).toEqual([...sizes.keys()].filter((d) => d !== dimension));
  });
});

test("a bar keeps two members apart, and both are still used", () => {
  forSeeds(40, (seed) => {
    const dice = diceOf(seed);
    const problem = crews(dice, shapeFrom(dice));
    const [first, second] = solve(problem).groups[0].at;
    const unavailable = [{ dimension: 0, member: first, with: [{ dimension: 1, member: second }] }];
    const apart = enumerate(problem).filter(
      (all) => countWhere(all, (at) => at[0] === first && at[1] === second) === 0,
    );
    expect(expectBestOf({ ...problem, unavailable }, apart).unassigned).toEqual([]);
  });
});

test.each([
  ["=", (count, value) => count === value],
  ["<=", (count, value) => count <= value],
  [">=", (count, value) => count >= value],
])("a constraint with %s on a list of cells", (op, holds) => {
  forSeeds(40, (seed) => {
    const dice = diceOf(seed);
    const sizes = shapeFrom(dice);
    const problem = crews(dice, sizes);
    const cells = subscripts(sizes).filter(() => dice.chance(0.4));
    const value = dice.below(3);
    const meeting = enumerate(problem).filter((all) =>
      holds(
        countWhere(all, (at) => cells.map(String).includes(String(at))),
        value,
      ),
    );
    expectBestOf({ ...problem, constraints: [{ cells, op, value }] }, meeting);
  });
});

test.each([1, 2, 3])("Schell's problem with %i of the two-way margins fixed", (fixed) => {
  const dimensions = [
    [3, 2],
    [2, 3],
    [2, 2, 1],
  ].map((frequencies) => ({ frequencies }));
  forSeeds(15, (seed) => {
    const dice = diceOf(seed);
    const problem = crews(dice, [2, 2, 3], { dimensions });
    const plans = enumerate(problem);
    const lines = [0, 1, 2].slice(0, fixed).flatMap((free) => {
      return subscripts([2, 2, 3].with(free, 1)).map((at) => at.with(free, null));
    });
    const marginsOf = (plan) =>
      lines.map((where) => countWhere(plan, (at) => where.every((i, d) => i === null || i === at[d])));
    const margins = marginsOf(dice.oneOf(plans));
    const constraints = lines.map((where, line) => ({ where, op: "=", value: margins[line] }));
    expectBestOf(
      { ...problem, constraints },
      plans.filter((plan) => String(marginsOf(plan)) === String(margins)),
    );
  });
});

test("with no full assembly, the answer says why and offers the best of the largest partial ones", () => {
  let infeasible = 0;
  forSeeds(80, (seed) => {
    const dice = diceOf(seed);
    const problem = crews(dice, shapeFrom(dice), { forbidden: 0.75 });
    const { status, partial } = expectBestOf(problem, enumerate(problem));
    if (status !== "infeasible") return;
    const subsets = subsetsOf(problem);
    const count = Math.max(...subsets.map(sizeOf));
    expect(partial).toMatchObject({
      count,
      proved: true,
      total: subsets.find((subset) => sizeOf(subset) === count).total,
    });
    checkAssembly(problem, partial, { partial: true });
    infeasible++;
  });
  expect(infeasible).toBeGreaterThan(20);
});

test("solutions lists distinct assemblies in order, ties included", () => {
  forSeeds(30, (seed) => {
    const dice = diceOf(seed);
    const problem = rescored(crews(dice, shapeFrom(dice), { options: { solutions: 12 } }), (score) => score % 3);
    const answer = solve(problem);
    const listed = [answer, ...answer.alternatives];
    const costs = (assemblies) => assemblies.map(({ total }) => signOf(problem) * total + 0);
    expect(costs(listed)).toEqual(costs(enumerate(problem).slice(0, 12)));
    expect(new Set(listed.map((assembly) => String([...countsOf(assembly)]))).size).toBe(listed.length);
  });
});
