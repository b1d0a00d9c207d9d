// The everyday rules, drawn at random over a problem, and judged by enumeration straight from the contract.
import assert from "node:assert/strict";
import { checkAssembly } from "./check-answer.ts";
import { enumerate } from "./enumerate.ts";
import { formulate } from "./formulation.ts";
import { diceOf } from "./random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "./random-rules.ts";
import { isList, sum, tuplesOf } from "./tables.ts";

export const EVERYDAY = ["columns", "otherwise", "unassignedScore", "empty", "even", "worst", "lottery", "solutions"];

function listedCells(problem) {
  const cells = [];
  formulate(problem).eachCell((at, score) => cells.push({ at: at.map((i) => (i < 0 ? null : i)), score }));
  return cells;
}

/** A tiny problem with each of `features`, and some of the older rules besides. */
export function everydayProblem(seed, features, options = {}) {
  const dice = diceOf(seed + 977);
  const has = (feature) => features.includes(feature);
  const older = [...ADDITIONS, ...VARIANTS].filter((rule) => dice.chance(0.15) && (!has("empty") || rule === "groups"));
  const base = randomRuledProblem(seed, older, {
    ks: [2, 2, 3],
    cells: 8,
    kinds: ["ties", "signed", "decimal"],
    ...options,
  });
  const { scores: _, terms: __, ...outline } = base;
  let cells = listedCells(base);
  const draw = () => dice.oneOf([dice.below(7) - 2, dice.oneOf(cells)?.score ?? 1, dice.below(300) / 10]);
  const isListed = has("columns") || has("otherwise") || has("empty");
  const problem = isListed ? { ...outline, cells } : { ...base };
  const { dimensions } = problem;
  const limited = dimensions.filter(({ fill }) => fill !== "any");

  if (has("empty")) {
    dimensions[dice.below(dimensions.length)] = { size: 0 };
    problem.cells = cells = [];
    if (!has("columns") && !has("otherwise")) Object.assign(problem, { cells: undefined, scores: [] });
  }
  if (has("otherwise")) {
    problem.otherwise = draw();
    problem.cells = cells.flatMap((cell) =>
      dice.chance(0.5) && !cell.at.includes(null) ? [] : { ...cell, score: dice.chance(0.2) ? null : cell.score },
    );
  }
  for (const dimension of has("unassignedScore") ? limited : []) {
    if (dimension !== limited[0] && dice.chance(0.5)) continue;
    const each = Array.from({ length: dimension.size }, () => (dice.chance(0.1) ? null : draw()));
    dimension.unassignedScore = dice.chance(0.5) ? draw() : each;
    if (dice.chance(0.5) && dimension === limited.at(-1) && dimension.minimums === undefined) dimension.fill = "exact";
  }
  for (const dimension of has("even") ? dimensions.slice(dice.chance(0.2) ? -2 : -1) : []) {
    dimension.even = true;
    if (isList(dimension.frequencies)) dimension.frequencies = dimension.frequencies.map((f) => f + 1 + dice.below(2));
  }
  if (has("worst")) problem.objective = "worst";
  problem.options = {
    ...problem.options,
    lottery: has("lottery"),
    ...(has("solutions") && { solutions: 2 + dice.below(6) }),
  };
  if (has("columns")) {
    const typed = dice.chance(0.5);
    const at = dimensions.map((_, d) => problem.cells.map((cell) => cell.at[d]));
    const scores = problem.cells.map(({ score }) => score);
    problem.cells = typed
      ? {
          at: at.map((own) => Int32Array.from(own, (i) => i ?? -1)),
          scores: Float64Array.from(scores, (s) => s ?? NaN),
        }
      : { at, scores };
  }
  return problem;
}

const eachOf = (stated, size) => (isList(stated) ? Array.from(stated) : new Array(size).fill(stated));

/** The same assemblies, by a problem with none of the everyday rules. */
function withoutEveryday(problem) {
  const { sizes, frequencies } = formulate({ ...problem, cells: undefined });
  let { cells } = problem;
  if (cells?.at && !Array.isArray(cells)) {
    const { at, scores } = cells;
    cells = Array.from(scores, (score, j) => ({ at: at.map((own) => (own[j] === -1 ? null : own[j])), score }));
  }
  if (sizes.includes(0)) cells ??= [];
  if (problem.otherwise !== undefined) {
    const listed = new Set(cells.map(({ at }) => at.join()));
    cells = [
      ...cells,
      ...tuplesOf(sizes).flatMap((at) => (listed.has(at.join()) ? [] : { at, score: problem.otherwise })),
    ];
  }
  const given = problem.dimensions ?? sizes.map((size) => ({ size }));
  const isPriced = given.some(({ unassignedScore }) => unassignedScore !== undefined);
  const totals = frequencies.map((own, d) => (given[d].fill === "any" ? Infinity : sum(own)));
  const isFree = problem.groups === undefined && !cells?.some(({ at }) => at.includes(null));
  const dimensions = given.map((own, d) => {
    const isShortest = isFree && totals.every((total, e) => e === d || total > totals[d]);
    const fill = own.fill ?? (isPriced || (own.even && !isShortest) ? "atMost" : undefined);
    const needed = eachOf(own.unassignedScore, sizes[d]).map((score) => score === null);
    if (fill === "exact" || !needed.includes(true)) return { ...own, fill };
    const minimums = eachOf(own.minimums ?? 0, sizes[d]).map((least, i) => (needed[i] ? frequencies[d][i] : least));
    return { ...own, fill, minimums };
  });
  return { ...problem, dimensions, cells };
}

const tidy = (value) => Math.round(value * 1e7) / 1e7 + 0;

/** What an assembly is judged by, in order: each the lower the better. The last is the total, as a cost. */
function meritOf(plain, groups, { sign, sizes, frequencies } = formulate(plain)) {
  const uses = sizes.map((size) => new Array(size).fill(0));
  for (const { at, count } of groups) for (const [d, i] of at.entries()) if (i >= 0) uses[d][i] += count;
  const left = plain.dimensions.flatMap(({ unassignedScore: stated }, d) =>
    stated === undefined
      ? []
      : eachOf(stated, sizes[d]).map((score, i) => ({ score, count: frequencies[d][i] - uses[d][i] })),
  );
  const parts = [...groups, ...left.filter(({ count }) => count > 1e-9)];
  const evenness = plain.dimensions.flatMap(({ even }, d) => {
    const own = uses[d].filter((_, i) => frequencies[d][i] > 0);
    return even ? [Math.max(...own), -Math.min(...own)] : [];
  });
  const worst = plain.objective === "worst" ? [Math.max(...parts.map(({ score }) => sign * score))] : [];
  const cost = sum(parts.map(({ score, count }) => sign * score * count));
  return [...evenness, ...worst, cost].map(tidy);
}

const inOrder = (a, b) => a.reduce((found, level, i) => found || (level === b[i] ? 0 : level - b[i]), 0);

/** Throws unless the answer has the best assemblies that there are, in order, with their totals. */
export function checkEveryday(problem, answer) {
  const plain = withoutEveryday(problem);
  const formulation = formulate(plain);
  const { sign } = formulation;
  const best = enumerate(plain)
    .map(({ groups }) => meritOf(plain, groups, formulation))
    .sort(inOrder);
  assert.equal(answer.status, best.length > 0 ? "optimal" : "infeasible");
  if (best.length === 0) return;
  const given = [answer, ...(answer.alternatives ?? [])];
  const merits = given.map(({ groups, total, worst }) => {
    checkAssembly(plain, { groups, total: sum(groups.map(({ score, count }) => score * count)) }, { formulation });
    const merit = meritOf(plain, groups, formulation);
    assert.ok(Math.abs(sign * total - merit.at(-1)) < 1e-6, `the total is ${sign * merit.at(-1)}, not ${total}`);
    const level = problem.objective === "worst" ? merit.at(-2) : undefined;
    assert.equal(worst && tidy(worst), level === -Infinity ? null : level && sign * level);
    return merit;
  });
  assert.deepEqual(merits, best.slice(0, problem.options?.solutions ?? 1));
  assert.equal(
    new Set(given.map(({ groups }) => JSON.stringify(groups))).size,
    given.length,
    "an assembly comes twice",
  );
}
