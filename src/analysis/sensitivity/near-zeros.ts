/**
 * Some possible optimum, sooner than an exact solve (the report's Section VI), by treating near-zeros as zeros.
 *
 * Two plain lists do so throughout their reduction (`solver/direct`). Any other problem is taken to its finally reduced
 * matrix, and no further. There every cell that errors could make zero is made zero, and the others are raised by their
 * errors. That is a scenario, so its optimum is a possible one; and with many zeros, there is seldom a gap left to search.
 */
import type { Answer, Stats } from "../../problem/answer.ts";
import type { Model } from "../../problem/model.ts";
import { atOnce, type Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import { pairOf } from "../../problem/plain.ts";
import { solveTable } from "../../solver/direct/dense.ts";
import type { Host } from "../../solver/index.ts";
import { priced } from "../../solver/proof/assemblies.ts";
import { answerOf } from "../../solver/report.ts";
import { costOf, type Scale } from "../../solver/sources/queries.ts";
import { storeOf } from "../../solver/sources/stores.ts";
import type { SolverState } from "../../solver/state/state.ts";
import { eachCell, lessConstants, roomIn, sumOver } from "../cells.ts";
import { MAX_SUMMED_SCORE } from "../request.ts";
import { type Fallible, readFallible } from "./request.ts";
import type { PossibleOptimum } from "./schema.ts";

/** Whole costs are split into so many parts, to which constants and errors are cut, so that the scenario is whole too. */
const FINENESS = 64;
/** Of visiting a cell; and of charging it for its sides. */
const CELL_WORK = { plain: 20, sides: 40 };

export function possibleOptimum(request: unknown, host: Host = {}): PossibleOptimum {
  return atOnce(pacedPossibleOptimum(request, host));
}

export function* pacedPossibleOptimum(input: unknown, host: Host = {}): Paced<PossibleOptimum> {
  const request = readFallible(input, host, "a possible optimum");
  const found = yield* findPossibleOptimum(request, 1);
  yield request.allowance.budget.lap();
  return { ...found, stats: { ...found.stats, elapsedMs: request.allowance.effort().elapsedMs } };
}

/** Each solve may take `share` of what is left of the limit. */
export function* findPossibleOptimum(request: Fallible, share: number): Paced<PossibleOptimum> {
  const { parsed, allowance } = request;
  const { model, scores } = parsed;
  const { budget } = allowance;
  const given = { model, scores, options: { seed: parsed.options.seed, relax: parsed.options.relax } };
  const before = budget.work;
  const counted = (answer: Answer, possible: boolean, more: Partial<Stats> = {}): PossibleOptimum => ({
    ...answer,
    possible: possible || answer.status === "optimal",
    stats: { ...answer.stats, ...more, work: budget.work - before },
  });
  const least = leastError(request);
  const pair = pairOf(given);
  const direct = pair && "table" in pair && (yield* solveTable(pair, budget, model.maxBytes, least));
  if (direct) return counted(direct, true);
  if (pair) return counted(yield* allowance.answer(given, { share }), false);

  const isFallible = request.errorBound !== 0;
  const until = ({ phase, profile }: SolverState): boolean =>
    isFallible && phase === "search" && (profile?.largest ?? 0) <= MAX_SUMMED_SCORE;
  const { answer, state } = yield* allowance.solve(given, { share, until });
  const { certificate, profile } = state;
  if (state.phase === "done" || answer.status === "optimal" || !certificate || !profile) return counted(answer, false);

  const { scale } = profile;
  const scenario = scenarioOf(request, scale, certificate.constants, least);
  const outcome = yield* allowance.solve(scenario, { share, until: ({ infeasibility }) => infeasibility !== null });
  // No scores would give an assembly. The solve of the given ones says why, and what comes nearest.
  if (outcome.state.infeasibility) return counted(yield* allowance.answer(given, { share }), false);

  const isProved = outcome.answer.status === "optimal";
  const store = storeOf(model.shape, scores);
  const found = outcome.state.assemblies.map((groups) =>
    priced({ model, scale }, { ...groups, scores: store.lookup(groups.cells) }),
  );
  const assemblies = [...found, ...(isProved ? [] : state.assemblies)].sort((a, b) => a.cost - b.cost).slice(0, 1);
  const dualBound = Math.min(state.dualBound, state.assemblies[0]?.cost ?? Infinity);
  const { nodes, limit } = outcome.answer.stats;
  return counted(answerOf(model, { ...state, assemblies, dualBound }), isProved, { nodes, ...(limit && { limit }) });
}

/** Over the cells that can be used. It checks all their bounds. */
function leastError({ parsed, errorBound, errorOf, allowance }: Fallible): number {
  if (typeof errorBound === "number") return errorOf(0);
  let least = MAX_SUMMED_SCORE;
  eachCell(parsed, (cell, _, members) => {
    allowance.budget.spend(CELL_WORK.plain);
    if (roomIn(parsed.model, members) > 0) least = Math.min(least, errorOf(cell));
  });
  return least;
}

/** Is every condition an equation? The reduced costs then have the same optima as the costs. */
function isReducible({ exact, sides }: Model): boolean {
  return exact.every(Boolean) && sides.every(({ lower, upper }) => lower === upper);
}

/** Its scores are costs under `scale`, in parts. `least` is the least error. */
function scenarioOf(
  { parsed, errorOf, allowance }: Fallible,
  scale: Scale,
  given: Float64Array,
  least: number,
): Parsed {
  const { model, scores, options } = parsed;
  const inParts = (cost: number): number => (scale.whole ? Math.floor(cost * FINENESS) : cost);
  const constants = given.map(inParts);
  const factor = Math.abs(scale.factor);
  // Raising the level of zero by the least error lets cells reach it from both sides, and so doubles their range.
  const level = model.units === null ? 0 : inParts(least * factor);
  // In reduced costs the zeros are plain to see, and the solver knows what to do with ties.
  const showsZeros = isReducible(model);

  const listed = scores.kind === "cells" && !scores.otherwise ? scores.cells : null;
  const values = new Float64Array(listed?.length ?? model.shape.cellCount).fill(NaN);
  const sided =
    model.sides.length > 0 && lessConstants(model, listed ?? values.map((_, cell) => cell), constants, () => 0);
  let position = 0;
  eachCell(parsed, (cell, score, members) => {
    if (!listed) position = cell;
    else while (listed[position] !== cell) position++;
    if (roomIn(model, members) === 0) return;
    const cost = inParts(costOf(scale, score));
    const reduced = cost + (sided ? sided[position] : -sumOver(members, constants)) - level;
    const error = inParts(errorOf(cell) * factor);
    values[position] = (showsZeros ? reduced : cost) + (Math.abs(reduced) <= error ? -reduced : error);
  });
  allowance.budget.spend(values.length * (CELL_WORK.plain + (sided ? CELL_WORK.sides : 0)));
  return {
    model: { ...model, sense: "min", warnings: [] },
    scores: listed ? { kind: "cells", cells: listed, values } : { kind: "dense", values },
    options: { seed: options.seed },
  };
}
