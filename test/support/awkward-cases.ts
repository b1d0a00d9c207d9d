// Seeded cases for the exact judge: a tiny problem or tour of any form, given awkward scores and frequencies.
import { NUMBERS, withNever } from "./awkward-numbers.ts";
import { diceOf, randomProblem } from "./random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "./random-rules.ts";

const SHAPES = [
  { ks: [2], size: 3 },
  { ks: [2], size: 4, units: 5 },
  { ks: [3], size: 2 },
  { ks: [3], size: 3, units: 3 },
  { ks: [4], size: 2 },
];

/** Unequal sizes leave members out, and with them huge scores that no assembly needs but the constants still feel. */
function drawOblong(dice) {
  const sizes = Array.from({ length: dice.oneOf([2, 3, 3]) }, (_, d) => 1 + dice.below(d === 0 ? 3 : 2));
  sizes[0] = Math.max(2, sizes[0]);
  const forbidden = dice.oneOf([0, 0.3]);
  const scores = Array.from({ length: sizes.reduce((a, b) => a * b) }, () => (dice.chance(forbidden) ? null : 0));
  return { dimensions: sizes.map((size) => ({ size })), scores };
}

function drawOutline(dice, withAdditions) {
  if (!withAdditions && dice.chance(0.3)) return drawOblong(dice);
  const seed = dice.below(2 ** 31);
  if (!withAdditions) return randomProblem(seed, { ...dice.oneOf(SHAPES), plain: dice.chance(0.5) });
  const features = [dice.oneOf(ADDITIONS), ...[...ADDITIONS, ...VARIANTS].filter(() => dice.chance(0.2))];
  return randomRuledProblem(seed, features, { cells: 9 });
}

/**
 * Two terms are kept, so that their sum in doubles does not depend on its order. Only the second holds huge scores,
 * and at a weight of 1, so that the sum is finite.
 */
function rescored(problem, draw, drawModest) {
  const { cells, terms, scores, dimensions } = problem;
  const refill = (table, next, size) =>
    table.map((score, j) => (score === null ? null : next(j < table.length / size)));
  if (cells) return { ...problem, cells: cells.map(({ at }) => ({ at, score: draw(at[0] === 0) })) };
  if (scores) return { ...problem, scores: refill(scores, draw, dimensions[0].size) };
  const rescore = (term, t) => {
    const last = t === 1;
    const table = refill(term.scores, last ? draw : drawModest, dimensions[term.over[0]].size);
    return { ...term, scores: table, ...(last && { weight: 1 }) };
  };
  return { ...problem, terms: terms.slice(-2).map(rescore) };
}

/** Divides every quantity; null if the frequencies stay whole. Limits on weights stay short decimals. */
function divided(problem, divide) {
  const deep = (value, change) =>
    Array.isArray(value) ? value.map((entry) => deep(entry, change)) : value && change(value);
  const dimensions = problem.dimensions.map((own) => ({
    ...own,
    ...(own.fill !== "any" && { frequencies: deep(own.frequencies ?? new Array(own.size).fill(1), divide) }),
    ...(own.minimums && { minimums: deep(own.minimums, divide) }),
  }));
  if (dimensions.flatMap(({ frequencies = [] }) => frequencies).every(Number.isInteger)) return null;
  const shorten = (value) => Math.round(100 * divide(value)) / 100 + 0;
  const constraints = problem.constraints?.map((own) => ({
    ...own,
    value: deep(own.value, own.weights ? shorten : divide),
  }));
  return {
    ...problem,
    dimensions,
    ...(constraints && { constraints }),
    ...(problem.groups && { groups: divide(problem.groups) }),
    ...(problem.maxPerCell && { maxPerCell: divide(problem.maxPerCell) }),
  };
}

function drawTour(dice, sense, draw) {
  const n = 3 + dice.below(5);
  const [symmetric, forbidden] = [dice.chance(0.5), dice.oneOf([0, 0, 0.15, 0.35])];
  const distances = Array.from({ length: n }, () => new Array(n).fill(0));
  for (let from = 0; from < n; from++) {
    for (let to = 0; to < n; to++) {
      if (symmetric && to < from) distances[from][to] = distances[to][from];
      else if (to !== from) distances[from][to] = dice.chance(forbidden) ? null : draw(from === 0);
    }
  }
  return { sense, distances, options: { seed: dice.below(100) } };
}

/**
 * `{ call, input }` for the library, and `tags` that say what was drawn. Without `additions`, the problem uses none of
 * `minimums`, `fill: "any"`, nobody, `each` and `weights`.
 */
export function awkwardCase(seed, { additions = true } = {}) {
  const dice = diceOf(seed);
  const sense = dice.oneOf(["min", "max"]);
  const numbers = dice.oneOf(["nearTies", ...Object.keys(NUMBERS)]);
  const modest = NUMBERS[numbers](dice);
  const never = dice.chance(numbers === "nearTies" || numbers === "ordinary" ? 0.65 : 0.25);
  const draw = never ? withNever(dice, sense === "min" ? 1 : -1, modest) : modest;
  const tags = [numbers, ...(never ? ["never"] : [])];
  const goal = dice.oneOf(["solve", "solve", "solve", "approximate", "relax", "solutions", "tour"]);
  if (goal === "tour") return { call: "solveTour", input: drawTour(dice, sense, draw), tags: [...tags, goal] };

  const ruled = dice.chance(0.45) && additions;
  let problem = rescored({ ...drawOutline(dice, ruled), sense }, draw, modest);
  tags.push(goal, problem.cells ? "cells" : problem.terms ? "terms" : "dense", ...(ruled ? ["additions"] : []));
  if (goal !== "solutions" && dice.chance(0.35)) {
    const [divisor, single] = [dice.oneOf([3, 3, 6, 7, 10]), dice.chance(0.5)];
    const fractional = divided(problem, (value) => (single ? Math.fround(value / divisor) : value / divisor));
    if (fractional) tags.push(single ? "float32" : "fractions");
    problem = fractional ?? problem;
  }
  const options = {
    ...problem.options,
    ...(goal === "relax" && { relax: true }),
    ...(goal === "solutions" && { solutions: 2 + dice.below(4) }),
    ...(goal === "approximate" && {
      method: dice.oneOf(["deviates", "unweighted", "equations"]),
      polish: dice.chance(0.5),
    }),
  };
  return { call: goal === "approximate" ? goal : "solve", input: { ...problem, options }, tags };
}
