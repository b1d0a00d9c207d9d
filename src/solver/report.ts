/** Turns a solver state, finished or not, into the wire answer: costs back into scores, and units into counts. */
import type { Answer, Stats } from "../problem/answer.ts";
import { invariant } from "../problem/errors.ts";
import { atLevels, worstOf } from "../problem/levels.ts";
import { inGivenOrder } from "../problem/lottery.ts";
import { type Model, scaleOf } from "../problem/model.ts";
import { saturated } from "../problem/numbers.ts";
import { byDimension, subscriptsOf } from "../problem/shape.ts";
import { teamsWarning } from "../problem/teams-hint.ts";
import { Budget } from "./budget.ts";
import { longestWork } from "./dealing/crew.ts";
import { groupsOf, identify, leftOver, totalOf } from "./groups.ts";
import { isExhausted, isProved, verdictOf } from "./proof/assemblies.ts";
import { lowEnough } from "./proof/certificate.ts";
import { gapBetween, isExact, type Verdict } from "./proof/gate.ts";
import { NO_WHOLE_ASSEMBLY } from "./proof/infeasibility.ts";
import { sumDown } from "./proof/sums.ts";
import { PRICING_TOLERANCE, ROUNDING } from "./proof/tolerances.ts";
import { Run } from "./run.ts";
import { largestMagnitude, unitsOf } from "./sources/cell-sets.ts";
import { baseCost, creditsOf, offsetRows } from "./sources/credits.ts";
import { reportedStage } from "./stages.ts";
import type { Assembly, Certificate, SolverState, Stages } from "./state/state.ts";

export function answerOf(model: Model, state: SolverState): Answer {
  return inGivenOrder(
    model,
    state.stages ? stagedAnswer(model, state, state.stages) : plainAnswer(model, model, state),
  );
}

/** The answer of the stage that found the best assembly, which is optimal only if every aim was proved too. */
function stagedAnswer(model: Model, state: SolverState, stages: Stages): Answer {
  const stage = reportedStage(stages);
  const plain = stage && atLevels(model, stage.levels);
  invariant(stage !== null && plain !== null, "a stage is under way, or has found an assembly");
  const assemblies = stages.first ? stages.found : stages.best ? [stages.best.assembly] : [];
  const { meter, counts, options, limit, warnings, tuples } = state;
  const answer = plainAnswer(model, plain, {
    ...stage.state,
    meter,
    counts,
    options,
    warnings,
    assemblies,
    limit,
    tuples,
  });
  if (state.phase === "done")
    answer.warnings = [...model.warnings, ...warnings, ...shortcomings(state, assemblies, !limit)];
  if (answer.status !== "optimal" || stages.proved) return answer;
  const { proof: _, tolerance: __, ...stats } = answer.stats;
  return { ...answer, status: "feasible", stats };
}

/** `solved` is the model that `state` is of: `model` itself, or that at some levels of its aims. */
function plainAnswer(model: Model, solved: Model, state: SolverState): Answer {
  const run = new Run(solved, state, new Budget());
  const [best] = state.assemblies;
  const verdict = state.infeasibility && !state.profile ? ({ status: "infeasible" } as const) : verdictOf(run);
  const isOver = state.phase === "done" && best !== undefined;
  const answer: Answer = {
    status: verdict.status,
    total: null,
    ...worstOf(model, best),
    bound: null,
    gap: null,
    efficiency: null,
    mean: null,
    groups: [],
    constants: null,
    unassigned: [],
    warnings: [
      ...model.warnings,
      ...state.warnings,
      ...(isOver ? shortcomings(state, state.assemblies, isExhausted(run)) : []),
    ],
    ...(state.trace && { trace: state.trace }),
    stats: statsOf(run, verdict),
  };
  if (verdict.status === "infeasible") {
    const { reason, members } = state.infeasibility ?? NO_WHOLE_ASSEMBLY;
    return { ...answer, reason, atFault: members.map((member) => identify(model, member)), ...partialOf(state) };
  }
  const asScore = (cost: number): number => toScore({ model, scale: run.scale }, cost);
  const proved = verdict.status === "optimal" || !state.certificate ? null : asScore(lessNoise(run, verdict.bound));
  if (state.certificate) Object.assign(answer, constantsOf(run, state.certificate), { bound: proved });
  if (!best) return answer;

  const { total, exactTotal } = totalOf(model, best, run.profile.decimal);
  if (Math.abs(total) === Number.MAX_VALUE && exactTotal) answer.warnings.push(OVERFLOWED);
  const bound = proved === null ? total : Math[model.sense === "min" ? "min" : "max"](proved, total);
  const meanCost = (run.profile.meanCost ?? 0) * unitsOf(best);
  const covered = Math.max(0, meanCost - best.cost) / (meanCost - state.dualBound);
  answer.total = total;
  if (exactTotal) answer.exactTotal = exactTotal;
  answer.bound = bound;
  answer.gap = gapBetween(total, bound);
  answer.efficiency = answer.status === "optimal" ? 1 : Math.min(1, Math.max(0, covered || 0));
  answer.mean = asScore(meanCost);
  answer.groups = groupsOf(model, best);
  answer.unassigned = leftOver(model, best);
  const hint = state.phase === "done" && teamsWarning(model, answer);
  if (hint) answer.warnings.push(hint);
  if (state.options.solutions === undefined) return answer;
  answer.alternatives = state.assemblies.slice(1).map((other) => ({
    total: totalOf(model, other, run.profile.decimal).total,
    ...worstOf(model, other),
    groups: groupsOf(model, other),
  }));
  return answer;
}

const OVERFLOWED = "The total is beyond every double, so total is the largest; exactTotal has it in full.";

export function relativeGap(run: Run): number {
  const { dualBound, assemblies } = run.state;
  return gapBetween(toScore(run, assemblies[0].cost), toScore(run, Math.min(dualBound, assemblies[0].cost)));
}

/** Taking credits off the costs may have rounded them. */
function lessNoise(run: Run, bound: number): number {
  const mass = creditsOf(run.model, run.scale)?.mass ?? 0;
  if (mass === 0 || isExact(run.grain, { magnitude: Math.abs(bound) + 2 * mass })) return bound;
  return bound - 8 * run.width * ROUNDING * (mass + Math.abs(bound));
}

/** Adding zero turns -0 into 0. */
function toScore({ model, scale }: Pick<Run, "model" | "scale">, cost: number): number {
  const isShifted = scale.offset !== 0 || model.unassignedScores !== null;
  const shifted = isShifted
    ? baseCost(model, scale)
        .add(cost)
        .add(scale.offset, model.units ?? 0).nearest
    : cost;
  return saturated(shifted / (scale.factor * model.unitsPerCount)) + 0;
}

function constantsOf(run: Run, certificate: Certificate): Pick<Answer, "constants" | "multipliers"> {
  const { model, scale, profile } = run;
  const { shape, frequencies, sides } = model;
  const constants = certificate.constants.slice();
  // Scans pass over members of frequency zero. They add nothing to the bound, so any low enough constant will do.
  if (frequencies.includes(0)) {
    const low = lowEnough(model, constants, profile.least);
    for (let member = 0; member < shape.memberCount; member++) if (frequencies[member] === 0) constants[member] = low;
  }
  // Lifting a cell by the width of its rounding error may have had to fall on a member that has no limit to price.
  const noise = PRICING_TOLERANCE * largestMagnitude(certificate.constants);
  model.unlimited.forEach((unlimited, d) => {
    for (let row = shape.starts[d]; unlimited && row < shape.starts[d + 1]; row++)
      if (constants[row] > -noise) constants[row] = Math.max(0, constants[row]);
  });
  const [from, to] = offsetRows(model);
  for (let row = from; row < to && scale.offset !== 0; row++) constants[row] = sumDown(constants[row], scale.offset);

  creditsOf(model, scale)?.byMember.forEach((credit, member) => {
    constants[member] = sumDown(constants[member], credit);
  });

  const own = constants.map((cost) => saturated(cost / scale.factor) + 0);
  const { held } = certificate;
  const multipliers = {
    sides: sides.map((side, s) => ({
      origin: side.origin,
      value: saturated(own[shape.memberCount + s] * scaleOf(model, side)),
    })),
    cells: Array.from(held.cells, (cell, j) => ({
      at: subscriptsOf(shape, cell),
      value: saturated(held.reduced[j] / scale.factor),
    })),
  };
  return { constants: byDimension(shape, own), ...(sides.length + held.cells.length > 0 && { multipliers }) };
}

function partialOf({ partial }: SolverState): Pick<Answer, "partial"> {
  const assembly = (partial?.stage === "best" && partial.state.assemblies[0]) || partial?.count?.assembly;
  if (!partial || !assembly) return {};
  const { model, state } = partial;
  const scored = state.assemblies.length > 0 ? new Run(model, state, new Budget()) : null;
  return {
    partial: {
      total: totalOf(model, assembly, scored?.profile.decimal ?? false).total,
      count: unitsOf(assembly) / model.unitsPerCount,
      proved: partial.count?.proved === true && scored !== null && isProved(scored),
      groups: groupsOf(model, assembly),
      unassigned: leftOver(model, assembly),
    },
  };
}

/** Of a solve that is over. `isComplete` when no assembly is missing from the list. */
function shortcomings({ options, limit }: SolverState, { length }: readonly Assembly[], isComplete: boolean): string[] {
  const warnings: string[] = [];
  const wanted = options.solutions ?? 1;
  if (length === 0) return warnings;
  if (wanted > 1 && !isComplete) warnings.push("A limit came first: better alternatives than these may exist.");
  else if (length < wanted) warnings.push(`There are only ${length} distinct assemblies.`);
  if (limit === "size") warnings.push("The cells that a proof needs do not fit in the memory allowed.");
  return warnings;
}

function statsOf(run: Run, verdict: Verdict): Stats {
  const { state, model } = run;
  const { rounds, roundsToReduce, pivots, nodes } = state.counts;
  const stats: Stats = { work: state.meter.work, rounds, pivots, nodes };
  if (roundsToReduce !== null) stats.roundsToReduce = roundsToReduce;
  if (state.counts.sharedWork) stats.longestWork = longestWork(state);
  if (state.limit) stats.limit = state.limit;
  if (verdict.status !== "optimal") return stats;
  if (verdict.proof === "exact") return { ...stats, proof: "exact" };
  const tolerance = saturated(verdict.tolerance / Math.abs(run.scale.factor * model.unitsPerCount));
  return { ...stats, proof: "tolerance", tolerance };
}
